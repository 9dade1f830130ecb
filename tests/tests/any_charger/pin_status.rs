//! What is inferred from each part and each subset of its pins.

use cellkeeper_core::any_charger::PinSet;
use cellkeeper_core::charger::{Events, Faults, Phase};
use cellkeeper_core::supervisor::{EventKind, Reason, State};
use cellkeeper_sim::{Cell, PinPart, Source};

use crate::pin_board::*;
use crate::{HOUR_S, MINUTE_S};

#[test]
fn a_cycle_is_followed_with_any_pins() {
    for wiring in Wiring::all_with(PinSet::NONE) {
        let mut board = PinBoard::new(wiring, plugged(30.0), &config());
        board.sim().unplug();
        board.hold(10 * MINUTE_S, |board| board.state() == State::NoInput);

        board.sim().plug(Source::DCP);
        let is_told = wiring.wired.intersects(CHARGING | INPUT);
        board.run_to(State::Fast, if is_told { 12 } else { 20 * MINUTE_S });
        board.run_to(State::Full, 4 * HOUR_S);
        assert!(board.truth().soc_pct > 98.0, "{}", board.describe());
        board.hold(HOUR_S, |board| board.state() == State::Full);
        assert_eq!(board.display_mpct(), 100_000, "{}", board.describe());

        board.sim().unplug();
        board.sim().set_load_ua(200_000);
        board.run_to(State::NoInput, if wiring.wired.intersects(DONE | INPUT) { 12 } else { HOUR_S + 20 * MINUTE_S });
        board.hold(30 * MINUTE_S, |board| board.state() == State::NoInput);
        assert_eq!((board.count(EventKind::Plugged), board.count(EventKind::Unplugged)), (1, 1), "{wiring:?}");
        assert_eq!(board.count(EventKind::BatteryRemoved), 0, "{wiring:?}");
    }
}

#[test]
fn an_unplug_is_not_taken_for_full() {
    for wiring in Wiring::all_with(CHARGING).filter(|wiring| wiring.part == PinPart::Tp4056) {
        for (soc_pct, divider_error_mpct) in [(45.0, 0), (80.0, 0), (80.0, -4000), (60.0, 2000)] {
            let mut board = PinBoard::charging(wiring);
            board.sim().change_board(|board| board.divider_error_mpct = divider_error_mpct);
            board.run_until(2 * HOUR_S, |board| board.truth().soc_pct >= soc_pct);
            board.sim().unplug();
            board.run_to(State::NoInput, 20);
            board.hold(10 * MINUTE_S, |board| board.state() == State::NoInput);
            assert!(board.events.iter().all(|event| event.state != State::Full), "{}", board.describe());
        }
    }
}

#[test]
fn full_is_found_through_a_divider_that_is_off_and_noisy() {
    for wired in [CHARGING, CHARGING | INPUT, INPUT] {
        for divider_error_mpct in [-4000, 0, 1500] {
            let mut noisy = plugged(30.0);
            (noisy.divider_error_mpct, noisy.noise.voltage_uv) = (divider_error_mpct, 15_000);
            let mut board = PinBoard::new(Wiring::tp4056(wired, true), noisy, &config());
            board.run_to(State::Full, 4 * HOUR_S);
            assert!(board.truth().soc_pct > 98.0, "{}", board.describe());
            board.events.clear();
            board.run_s(12 * HOUR_S);
            assert!(board.count(EventKind::StateChanged) <= 2, "{:?} {}", board.events, board.describe());
        }
    }
}

#[test]
fn a_missing_cell_is_found_and_a_new_one_is_charged() {
    for wiring in Wiring::all_with(CHARGING) {
        for is_missing_at_boot in [true, false] {
            let mut board = match is_missing_at_boot {
                true => PinBoard::new(wiring, plugged(40.0), &config()),
                false => PinBoard::charging(wiring),
            };
            board.sim().change_board(|board| board.cell_present = false);
            board.run_to(State::NoBattery, 3 * MINUTE_S);
            board.hold(5 * MINUTE_S, |board| board.state() == State::NoBattery);
            assert!(board.events.iter().all(|event| event.state != State::Full), "{}", board.describe());

            board.sim().change_board(|board| (board.cell, board.cell_present) = (Cell::new(1_000_000, 20.0), true));
            // The BQ24074 may leave CHG dark for this charge, and then only PGOOD and the rise can show it.
            match wiring.part {
                PinPart::Bq24074 if !wiring.wired.contains(INPUT) => continue,
                PinPart::Bq24074 => board.run_to(State::Fast, 15 * MINUTE_S),
                _ => board.run_to(State::Fast, 20),
            }
            board.run_s(MINUTE_S);
            board.expect(State::Fast, Reason::None);
            assert_eq!(board.count(EventKind::BatteryInserted), 1, "{wiring:?} {:?}", board.events);
        }
    }
}

#[test]
fn the_bq24074s_flashing_is_a_timer_fault() {
    for has_enable in [true, false] {
        let wiring = Wiring { part: PinPart::Bq24074, wired: CHARGING | INPUT, has_enable };
        let mut large = plugged(10.0);
        large.cell = Cell::new(5_000_000, 10.0);
        let mut board = PinBoard::new(wiring, large, &config());
        board.run_to(State::Fault, 5 * HOUR_S + MINUTE_S);
        board.expect(State::Fault, Reason::ChipTimeout);
    }
}

#[test]
fn a_part_that_suspends_its_charge_is_a_fault_of_the_chip() {
    for wired in [CHARGING | INPUT, CHARGING | DONE | INPUT] {
        let mut wide = config();
        (wide.warm_mdegc, wide.hot_mdegc) = (55_000, 55_000);
        let mut guarded = plugged(40.0);
        (guarded.pin_charger.has_thermistor, guarded.temperature_mdegc) = (true, 50_000);
        let mut board = PinBoard::new(Wiring::tp4056(wired, true), guarded, &wide);
        board.run_s(30);
        board.expect(State::Paused, Reason::Chip);
        assert_eq!(board.supervisor.report().faults, Faults::CHARGER);
        board.sim().set_temperature_mdegc(25_000);
        board.run_to(State::Fast, 12);
    }
}

#[test]
fn a_load_that_prevents_termination_does_not_hide_full() {
    for has_enable in [true, false] {
        let mut board = PinBoard::charging(Wiring::tp4056(CHARGING | DONE | INPUT, has_enable));
        board.sim().set_load_ua(80_000);
        board.run_to(State::Full, 5 * HOUR_S);
        board.hold(24 * HOUR_S, |board| board.state() != State::Fault && board.truth().soc_pct > 75.0);
    }
}

#[test]
fn with_no_supervisor_the_pins_are_taken_at_their_word() {
    let mut board = PinBoard::new(Wiring::tp4056(CHARGING | DONE, false), plugged(95.0), &config());
    board.sim().advance_ms(1000);
    assert_eq!(board.charger.status().unwrap().phase, Phase::Charging);
    assert!(board.charger.take_events().unwrap().events.contains(Events::INPUT_CHANGED));
    board.sim().advance_ms(3_600_000);
    assert_eq!(board.charger.take_events().unwrap().events, Events::PHASE_CHANGED | Events::CHARGE_DONE);
    board.sim().unplug();
    assert!(!board.charger.status().unwrap().input_present);
}
