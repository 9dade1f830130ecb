//! Bad cells, bad sources and bad pins.

use cellkeeper_core::supervisor::{EventKind, Reason, State};
use cellkeeper_sim::{CellFault, Corruption, Failure, PinPart, Source};

use crate::pin_board::*;
use crate::{HOUR_S, MINUTE_S};

fn stuck_at(wiring: Wiring, voltage_uv: i32) -> PinBoard {
    let mut bad = plugged(40.0);
    bad.cell.fault = Some(CellFault::OverVoltage { ocv_uv: voltage_uv });
    PinBoard::new(wiring, bad, &config())
}

#[test]
fn a_bad_cell_gets_a_bounded_charge_through_dropouts_and_reboots() {
    for wiring in Wiring::usual(true) {
        for (voltage_uv, reason) in [(2_000_000, Reason::PrechargeTimeout), (3_600_000, Reason::NotRising)] {
            let mut board = stuck_at(wiring, voltage_uv);
            for half_hour in 0..24 {
                board.run_s(30 * MINUTE_S);
                if half_hour % 2 == 0 {
                    board.sim().unplug();
                    board.run_s(1);
                    board.sim().plug(Source::DCP);
                } else {
                    board.reboot();
                }
            }
            board.run_s(MINUTE_S);
            board.expect(State::Fault, reason);
            assert!(board.truth().charged_uah < 1_500_000, "{}", board.describe());
        }
    }
}

#[test]
fn a_replug_clears_a_fault() {
    for wiring in [CHARGING | INPUT, CHARGING | DONE | INPUT].map(|wired| Wiring::tp4056(wired, true)) {
        let mut board = stuck_at(wiring, 2_000_000);
        board.run_to(State::Fault, 2 * HOUR_S);
        board.sim().unplug();
        board.sim().change_board(|board| board.cell.fault = None);
        board.run_s(30 * MINUTE_S);
        board.expect(State::NoInput, Reason::None);
        board.sim().plug(Source::DCP);
        board.run_to(State::Fast, 12);
    }
}

#[test]
fn a_flickering_source_is_neither_a_missing_cell_nor_a_fault() {
    for wiring in Wiring::all_with(CHARGING).filter(|wiring| wiring.has_enable) {
        for (on_ms, off_ms) in [(300, 200), (2900, 1300)] {
            let mut board = PinBoard::charging(wiring);
            board.sim().flicker(on_ms, off_ms);
            board.hold(10 * MINUTE_S, |board| !matches!(board.state(), State::NoBattery | State::Fault | State::Full));
            assert!(board.events.len() <= 70, "{} events: {wiring:?}", board.events.len());
        }
    }
}

#[test]
fn a_solar_panel_is_followed_over_two_days() {
    for wiring in Wiring::all_with(CHARGING).filter(|wiring| wiring.part == PinPart::Cn3065 && wiring.has_enable) {
        let mut dim = plugged(20.0);
        dim.source = Some(Source::new(cellkeeper_sim::SourceKind::Unknown, 75_000));
        dim.load_ua = 5000;
        let mut board = PinBoard::new(wiring, dim, &config());
        board.sim().follow_sun(0);
        board.hold(48 * HOUR_S, |board| match board.state() {
            State::Full => board.truth().soc_pct > 90.0,
            state => state != State::NoBattery,
        });
        assert!(board.truth().soc_pct > 85.0, "{}", board.describe());
    }
}

#[test]
fn one_wrong_read_changes_nothing() {
    for mut board in Wiring::usual(true).map(PinBoard::charging) {
        for (skip, bits) in (0..4).flat_map(|skip| (1..8).map(move |bits| (skip, bits))) {
            board.sim().corrupt_reads(skip, 1, None, Corruption::Flip(bits));
            board.hold(40, |board| board.state() == State::Fast);
        }
        assert!(board.events.iter().all(|event| event.kind == EventKind::SaveNeeded), "{:?}", board.events);
    }
}

#[test]
fn pins_that_cannot_be_read_are_a_bus_fault_that_passes() {
    let mut board = PinBoard::charging(Wiring::tp4056(CHARGING | DONE, true));
    board.sim().fail_transfers(0, 3, Failure::Before);
    board.step();
    board.expect(State::Fault, Reason::Bus);
    assert_eq!(board.charger.bus_error().map(|error| error.code), Some(-70));
    board.run_to(State::Fast, 10);
}

#[test]
fn an_enable_pin_that_does_nothing_is_a_fault_and_never_a_pause() {
    for mut board in Wiring::usual(true).map(PinBoard::charging) {
        board.sim().drop_writes(0, u32::MAX, None);
        board.supervisor.set_charge_enable(false);
        board.run_to(State::Fault, 12);
        board.hold(10 * MINUTE_S, |board| board.state() == State::Fault);
        board.sim().heal_bus();
        board.run_s(5);
        board.expect(State::Paused, Reason::Disabled);
    }
}

#[test]
fn an_enable_pin_that_is_reset_is_set_again() {
    let mut board = PinBoard::charging(Wiring::tp4056(CHARGING | DONE, true));
    board.supervisor.set_charge_enable(false);
    board.run_s(MINUTE_S);
    board.sim().power_on_reset();
    board.step();
    board.expect(State::Paused, Reason::Disabled);
    assert_eq!(board.count(EventKind::SettingsRestored), 1);
}
