//! What the supervisor enforces through an enable pin, and what it says where there is none.

use cellkeeper_core::supervisor::{Config, ConfigField, Limit, Reason, State, Supervisor};
use cellkeeper_core::Error;

use crate::pin_board::*;
use crate::{HOUR_S, MINUTE_S};

const EIGHTY: Limit = Limit::Gauge { stop_mpct: 80_000, resume_mpct: 75_000 };

/// With a warm zone from 40 to 50 °C.
fn zoned(wiring: Wiring) -> PinBoard {
    let mut config = config();
    (config.warm_mdegc, config.hot_mdegc) = (40_000, 50_000);
    let mut board = PinBoard::new(wiring, plugged(20.0), &config);
    board.run_s(MINUTE_S);
    board
}

const ZONES: [(i32, Reason); 4] =
    [(-5000, Reason::Cold), (5000, Reason::Cool), (45_000, Reason::Warm), (55_000, Reason::Hot)];

#[test]
fn a_zone_that_needs_less_pauses() {
    for mut board in Wiring::usual(true).map(zoned) {
        for (temperature_mdegc, reason) in ZONES {
            board.sim().set_temperature_mdegc(temperature_mdegc);
            board.run_s(15);
            board.expect(State::Paused, reason);
            board.hold(10 * MINUTE_S, |board| board.truth().cell_current_ua == 0 && board.state() == State::Paused);
            board.sim().set_temperature_mdegc(25_000);
            board.run_s(25);
            board.expect(State::Fast, Reason::None);
        }
    }
}

#[test]
fn with_no_enable_pin_it_reports_what_it_would_have_stopped() {
    for mut board in Wiring::usual(false).map(zoned) {
        for (temperature_mdegc, reason) in ZONES {
            board.sim().set_temperature_mdegc(temperature_mdegc);
            board.hold(MINUTE_S, |board| board.state().is_charging());
            board.expect(State::Fast, reason);
        }
        board.sim().set_temperature_mdegc(25_000);
        board.supervisor.set_charge_enable(false);
        board.run_s(MINUTE_S);
        board.expect(State::Fast, Reason::Disabled);
        assert_eq!(board.supervisor.set_limit(EIGHTY), Err(Error::Unsupported));
    }
}

#[test]
fn the_charge_limit_holds_and_resumes() {
    for mut board in Wiring::usual(true).map(PinBoard::charging) {
        board.supervisor.set_limit(EIGHTY).unwrap();
        board.run_to(State::Holding, 2 * HOUR_S);
        board.sim().set_load_ua(30_000);
        board.hold(12 * HOUR_S, |board| (65.0..88.0).contains(&board.truth().soc_pct));
        assert!(board.events.iter().filter(|event| event.state == State::Fast).count() >= 2, "{}", board.describe());
    }
}

#[test]
fn an_unplug_during_a_pause_is_noticed_at_the_latest_when_it_ends() {
    for mut board in Wiring::usual(true).map(PinBoard::charging) {
        board.sim().set_temperature_mdegc(55_000);
        board.run_s(MINUTE_S);
        board.sim().unplug();
        board.sim().set_temperature_mdegc(25_000);
        board.run_to(State::NoInput, 30);
    }
}

#[test]
fn a_reboot_with_nothing_stored_does_not_top_up() {
    for wiring in Wiring::all_with(CHARGING | INPUT).filter(|wiring| wiring.has_enable) {
        let mut board = PinBoard::new(wiring, plugged(90.0), &config());
        board.run_to(State::Full, 2 * HOUR_S);
        board.run_s(10 * MINUTE_S);
        let charged_uah = board.truth().charged_uah;
        board.supervisor = Supervisor::new(&board.charger, &config()).unwrap();
        board.reboot();
        board.run_s(MINUTE_S);
        board.expect(State::Full, Reason::None);
        assert_eq!(board.truth().charged_uah, charged_uah, "{wiring:?}");
    }
}

#[test]
fn a_configuration_below_the_fixed_limits_is_refused() {
    let board = PinBoard::charging(Wiring::tp4056(CHARGING, true));
    let check = |uv, ua, input_ua| Supervisor::check(&board.charger, &Config::new(uv, ua, input_ua));
    assert_eq!(check(4_100_000, 500_000, 500_000), Err(ConfigField::ChargeVoltageUv));
    assert_eq!(check(4_200_000, 499_000, 500_000), Err(ConfigField::ChargeCurrentUa));
    assert_eq!(check(4_200_000, 500_000, 400_000), Err(ConfigField::InputCurrentLimitUa));
    assert_eq!(check(4_350_000, 1_000_000, 1_500_000), Ok(()));
}
