//! A charge with nothing wrong.

use cellkeeper_core::charger::Features;
use cellkeeper_core::supervisor::{EventKind, Reason, State};
use cellkeeper_core::Error;
use cellkeeper_sim::{Failure, Source};
use cellkeeper_tests::{usual_config, Product, CHIPS};

use crate::*;

#[test]
fn a_flat_cell_goes_through_every_phase_to_full() {
    for chip in CHIPS {
        let mut product = product(chip, plugged(-0.4));
        product.run_to(State::Full, 4 * HOUR_S);
        let mut states: Vec<State> = product.events.iter().map(|event| event.state).collect();
        states.retain(|state| !matches!(state, State::Paused | State::NoInput));
        states.dedup();
        assert_eq!(states, [State::Precharge, State::Fast, State::Taper, State::Full], "{chip}");
        product.expect(State::Full, Reason::None);
        assert_eq!(product.count(EventKind::SettingsRestored), 0, "{chip}");
        assert!(product.truth().soc_pct > 96.0, "{}", product.describe());
    }
}

#[test]
fn the_first_poll_programs_the_limits_and_enables_charging() {
    // Voltage, current, precharge, termination and input limit, in mV and mA.
    let expected = [
        [4200, 600, 60, 60, 500],
        [4192, 576, 64, 64, 500],
        [4200, 600, 75, 50, 500],
        [4200, 600, 60, 62, 500],
        [4228, 400, 100, 100, i32::MAX / 1000],
    ];
    for (chip, expected) in CHIPS.into_iter().zip(expected) {
        let mut config = usual_config(chip);
        config.input_current_limit_ua = 500_000;
        let mut product = Product::new(chip, plugged(40.0), &config);
        product.sim().advance_ms(2000);
        product.supervisor.set_temperature_mdegc(25_000);
        assert!(product.poll().is_ok_and(|next_ms| next_ms <= 1000));
        let t = product.truth();
        let limits = [
            t.charge_voltage_uv,
            t.charge_current_ua,
            t.precharge_current_ua,
            t.termination_current_ua,
            t.input_current_limit_ua,
        ];
        assert_eq!(limits.map(|micro| micro / 1000), expected, "{chip}");
        assert!(t.charge_enabled && t.cell_current_ua > 0, "{chip}");
    }
}

#[test]
fn the_report_gives_the_readings_and_the_limits_in_force() {
    for product in each_charging() {
        let (report, truth) = (product.report(), product.truth());
        assert!((report.voltage_uv.unwrap() - truth.cell_voltage_uv).abs() < 10_000, "{}", product.describe());
        assert!((report.current_ua.unwrap() - truth.cell_current_ua).abs() < 10_000, "{}", product.describe());
        assert!((report.temperature_mdegc.unwrap() - 25_000).abs() < 500, "{}", product.describe());
        assert_eq!(report.charge_voltage_uv, Some(truth.charge_voltage_uv));
        assert_eq!(report.charge_current_ua, Some(truth.charge_current_ua));
        // The IP6301 has a second loop, a step below the limit.
        let slack_ua = report.input_current_limit_ua.unwrap_or(i32::MAX) - truth.input_current_limit_ua;
        assert_eq!(slack_ua, if product.chip() == "ip6301" { 200_000 } else { 0 });
    }
}

#[test]
fn a_full_cell_rests_and_is_charged_again_once_it_has_sagged() {
    for chip in CHIPS {
        let mut product = product(chip, plugged(95.0));
        product.run_to(State::Full, HOUR_S);
        product.watch_s(HOUR_S, |product| product.expect(State::Full, Reason::None));
        product.sim().set_soc_pct(78.0);
        product.run_to(State::Fast, 30);
        product.run_to(State::Full, 2 * HOUR_S);
    }
}

#[test]
fn a_chip_with_no_voltage_reading_ends_and_restarts_the_charge_itself() {
    let mut product = product("tc7734", plugged(90.0));
    product.gives_voltage = false;
    product.run_to(State::Full, HOUR_S);
    product.watch_s(600, |product| product.expect(State::Full, Reason::None));
    product.sim().set_soc_pct(60.0);
    product.run_to(State::Fast, 30);
}

#[test]
fn the_input_limit_follows_the_source_under_the_cap() {
    for mut product in each_charging().filter(|product| product.has(Features::SOURCE_DETECTION)) {
        product.configure(|config| config.input_current_limit_ua = 1_200_000);
        for (source, limit_ua) in [
            (Source::SDP, 500_000),
            (Source::DCP, 1_200_000),
            (Source::TYPE_C_DEFAULT, 500_000),
            (Source::CDP, 1_200_000),
            (Source::UNKNOWN, 500_000),
            (Source::TYPE_C_3A, 1_200_000),
        ] {
            product.sim().plug(source);
            product.run_s(15);
            assert_eq!(product.truth().input_current_limit_ua, limit_ua, "{source:?} {}", product.describe());
        }
    }
}

#[test]
fn the_board_can_say_what_the_source_offers_until_the_unplug() {
    for mut product in each_charging() {
        product.configure(|config| config.charge_current_ua = 1_000_000);
        assert_eq!(product.supervisor.set_source_current_ua(-1), Err(Error::Range));
        product.supervisor.set_source_current_ua(500_000).unwrap();
        product.run_s(15);
        assert!((300_000..=500_000).contains(&product.truth().input_current_ua), "{}", product.describe());
        product.supervisor.set_source_current_ua(2500).unwrap();
        product.step();
        product.expect(State::Paused, Reason::Source);
        product.sim().unplug();
        product.step();
        product.sim().plug(Source::DCP);
        product.run_s(15);
        assert!(product.truth().input_current_ua > 700_000, "{}", product.describe());
    }
}

#[test]
fn slow_mode_and_new_limits_apply_at_the_next_poll() {
    for mut product in each_charging() {
        product.configure(|config| config.charge_current_ua = 1_024_000);
        product.poll().unwrap();
        assert!((1_000_000..=1_024_000).contains(&product.truth().charge_current_ua), "{}", product.describe());
        product.supervisor.set_slow_mode(true);
        product.poll().unwrap();
        product.expect(State::Fast, Reason::Slow);
        assert!((400_000..=512_000).contains(&product.truth().charge_current_ua), "{}", product.describe());
        product.supervisor.set_slow_mode(false);
        product.poll().unwrap();
        assert!(product.truth().charge_current_ua >= 1_000_000);
    }
}

#[test]
fn a_steady_poll_writes_nothing_but_the_watchdog() {
    for mut product in each_charging() {
        product.sim().reset_counters();
        product.step();
        let counters = product.sim().counters();
        assert_eq!((counters.writes, counters.total_delay_us), (u32::from(product.chip() == "bq25630"), 0));
    }
}

#[test]
fn the_clock_may_wrap_or_step_back() {
    for chip in CHIPS {
        let mut product = product(chip, plugged(20.0));
        product.clock_start_ms = u32::MAX - 100_000;
        product.run_to(State::Fast, 30);
        product.watch_s(200, |product| product.expect(State::Fast, Reason::None));
        product.clock_start_ms -= 60_000;
        product.watch_s(200, |product| product.expect(State::Fast, Reason::None));
    }
}

#[test]
fn ship_mode_isolates_the_cell_and_a_plug_ends_it() {
    for mut product in each_charging() {
        product.sim().unplug();
        product.run_s(15);
        product.sim().fail_transfers(0, 1, Failure::Before);
        let result = product.supervisor.enter_ship_mode(&mut product.rig.charger);
        if !product.has(Features::SHIP_MODE) {
            assert_eq!(result, Err(Error::Unsupported));
            continue;
        }
        result.unwrap();
        product.watch_s(60, |product| product.expect(State::NoInput, Reason::ShipMode));
        assert!(product.truth().battery_isolated, "{}", product.describe());
        product.sim().plug(Source::DCP);
        product.run_to(State::Fast, 30);
        assert_eq!(product.count(EventKind::Plugged), 1);
    }
}

#[test]
fn an_axp2585_charges_after_the_button_has_ended_ship_mode() {
    let mut product = charging("axp2585");
    product.sim().unplug();
    product.step();
    product.supervisor.enter_ship_mode(&mut product.rig.charger).unwrap();
    product.sim().advance_ms(60_000);
    product.sim().press_button(3000);
    product.reboot().unwrap();
    product.sim().plug(Source::DCP);
    product.run_to(State::Fast, 30);
}
