//! The temperature zones and the sensors.

use cellkeeper_core::supervisor::{Reason, Sensor, State};
use cellkeeper_sim::Thermistor;
use cellkeeper_tests::{Product, CHIPS};

use crate::*;

fn settle_at(product: &mut Product, degc: f32) {
    product.sim().set_temperature_mdegc((degc * 1000.0) as i32);
    product.run_s(25);
}

#[test]
fn the_zones_and_their_hysteresis_are_the_same_on_every_chip() {
    for mut product in each_charging() {
        product.configure(|config| config.charge_current_ua = 850_000);
        for (degc, state, reason) in [
            (11.0, State::Fast, Reason::None),
            (9.0, State::Fast, Reason::Cool),
            (1.0, State::Fast, Reason::Cool),
            (-1.0, State::Paused, Reason::Cold),
            (1.0, State::Paused, Reason::Cold),
            (3.0, State::Fast, Reason::Cool),
            (11.0, State::Fast, Reason::Cool),
            (13.0, State::Fast, Reason::None),
            (44.0, State::Fast, Reason::None),
            (46.0, State::Paused, Reason::Hot),
            (44.0, State::Paused, Reason::Hot),
            (42.0, State::Fast, Reason::None),
        ] {
            product.sim().set_soc_pct(5.0);
            settle_at(&mut product, degc);
            product.expect(state, reason);
            let expected_ua = if reason == Reason::Cool { 380_000..=425_000 } else { 800_000..=850_000 };
            let current_ua = product.truth().cell_current_ua;
            assert!(state == State::Paused || expected_ua.contains(&current_ua), "{degc} °C: {}", product.describe());
        }
    }
}

#[test]
fn the_warm_zone_lowers_the_voltage_or_pauses_where_the_chip_cannot() {
    for chip in CHIPS {
        let mut product = product(chip, plugged(80.0));
        product.configure(|config| (config.warm_mdegc, config.hot_mdegc) = (40_000, 50_000));
        settle_at(&mut product, 43.0);
        if chip.starts_with("ip") {
            product.expect(State::Paused, Reason::Warm);
        } else {
            product.run_until(HOUR_S, |product| {
                assert!(product.truth().cell_voltage_uv <= 4_100_000 && product.truth().cell_current_ua <= 400_000);
                product.report().state == State::Full
            });
            product.expect(State::Full, Reason::Warm);
        }
        settle_at(&mut product, 30.0);
        product.run_to(State::Full, HOUR_S);
        assert!(product.truth().soc_pct > 96.0, "{}", product.describe());
    }
}

#[test]
fn the_chips_own_thresholds_keep_the_window_after_the_polls_stop() {
    for chip in ["bq25630", "axp2585", "tc7734"] {
        for mdegc in [-2000, 46_000] {
            let product = charging(chip);
            product.sim().set_temperature_mdegc(mdegc);
            product.sim().advance_ms(1000);
            let before_uah = product.truth().charged_uah;
            product.sim().advance_ms(3_600_000);
            assert_eq!(product.truth().charged_uah, before_uah, "{chip} at {mdegc}");
        }
    }
}

#[test]
fn an_open_or_shorted_sensor_stops_the_charge_until_it_is_mended() {
    for wiring in [Thermistor::Open, Thermistor::Shorted] {
        for mut product in each_charging() {
            product.sim().change_board(|board| board.thermistor = wiring);
            product.step();
            product.expect(State::Paused, Reason::Sensor);
            product.sim().change_board(|board| board.thermistor = Thermistor::Connected);
            product.run_to(State::Fast, 60);
        }
    }
}

#[test]
fn the_boards_reading_overrides_the_chips_and_stops_the_charge_when_stale() {
    for mut product in each_charging() {
        product.gives_temperature = false;
        product.supervisor.set_temperature_mdegc(50_000);
        product.step();
        product.expect(State::Paused, Reason::Hot);
        product.supervisor.set_temperature_mdegc(25_000);
        product.run_to(State::Fast, 15);
        assert!(product.run_to(State::Paused, 75) >= 55);
        product.expect(State::Paused, Reason::NoTemperature);
        product.gives_temperature = true;
        product.run_to(State::Fast, 15);
    }
}

#[test]
fn a_board_with_no_sensor_has_to_say_so() {
    for chip in ["ip6301", "ip5312"] {
        let mut product = product(chip, plugged(40.0));
        product.gives_temperature = false;
        product.run_s(30);
        product.expect(State::Paused, Reason::NoTemperature);
    }
    // The TC7734 cannot ignore its pin, so such a board fits a resistor.
    for chip in ["bq25630", "axp2585", "ip6301", "ip5312"] {
        for sensor in [Sensor::None, Sensor::Board] {
            let mut product = product(chip, plugged(40.0));
            product.sim().change_board(|board| board.thermistor = Thermistor::Open);
            product.gives_temperature = false;
            product.configure(|config| config.sensor = sensor);
            if sensor == Sensor::Board {
                product.run_s(30);
                product.expect(State::Paused, Reason::NoTemperature);
                product.supervisor.set_temperature_mdegc(25_000);
            }
            product.run_to(State::Fast, 30);
        }
    }
}

#[test]
fn comparators_stand_in_for_a_temperature_where_they_are_known_or_trusted() {
    for (chip, sensor, hot_degc) in [("tc7734", Sensor::Auto, 47.0), ("ip5312", Sensor::ChipThresholds, 57.0)] {
        let mut product = product(chip, plugged(20.0));
        product.gives_temperature = false;
        product.configure(|config| config.sensor = sensor);
        for (degc, state, reason) in [
            (hot_degc, State::Paused, Reason::Hot),
            (-2.0, State::Paused, Reason::Cold),
            (25.0, State::Fast, Reason::None),
        ] {
            settle_at(&mut product, degc);
            product.expect(state, reason);
        }
    }
    let mut product = product("tc7734", plugged(20.0));
    product.gives_temperature = false;
    product.configure(|config| config.hot_mdegc = 40_000);
    product.run_s(30);
    product.expect(State::Paused, Reason::NoTemperature);
}
