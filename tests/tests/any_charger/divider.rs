//! The calibration of the board's divider.

use cellkeeper_core::any_charger::Divider;
use cellkeeper_core::supervisor::{Reason, State};
use cellkeeper_core::Error;

use crate::pin_board::*;
use crate::HOUR_S;

fn with_divider(error_mpct: i32) -> PinBoard {
    let mut off = plugged(50.0);
    (off.divider_error_mpct, off.noise.voltage_uv) = (error_mpct, 10_000);
    let mut board = PinBoard::new(Wiring::tp4056(CHARGING | DONE, true), off, &config());
    board.divider = Some(Divider::new());
    board
}

fn charge(board: &mut PinBoard) {
    board.sim().set_soc_pct(60.0);
    board.run_to(State::Fast, 120);
    board.run_to(State::Full, 3 * HOUR_S);
    board.run_s(60);
}

#[test]
fn two_charges_calibrate_it_once() {
    for error_mpct in [-8000, -4000, 0, 2000] {
        let mut board = with_divider(error_mpct);
        charge(&mut board);
        assert_eq!(board.divider.as_ref().unwrap().correct(3_700_000), 3_700_000);
        (0..2).for_each(|_| charge(&mut board));
        let corrected_uv = board.divider.as_ref().unwrap().correct(3_700_000 + 37 * error_mpct);
        assert!(corrected_uv.abs_diff(3_700_000) < 5000, "{corrected_uv} at {error_mpct}");
        assert_eq!(board.divider_saves, 2);
    }
}

#[test]
fn charges_that_disagree_teach_nothing() {
    let mut board = with_divider(0);
    for error_mpct in [-4000, -2000, -5000] {
        board.sim().change_board(|board| board.divider_error_mpct = error_mpct);
        charge(&mut board);
    }
    assert!(!board.divider.unwrap().is_calibrated());
}

/// A part that ends its charges at 4.28 V teaches a correction of -2 %. At 4.32 V, that would give 4.24 V.
#[test]
fn what_was_learned_hides_no_over_voltage() {
    for (error_mpct, learned_at_uv) in [(0, 4_280_000), (-4000, 4_200_000)] {
        let mut board = with_divider(error_mpct);
        board.sim().change_board(|board| board.pin_charger.voltage_uv = learned_at_uv);
        (0..2).for_each(|_| charge(&mut board));
        assert!(board.divider.as_ref().unwrap().is_calibrated());

        board.sim().change_board(|board| board.pin_charger.voltage_uv = 4_320_000);
        board.sim().set_soc_pct(60.0);
        board.run_to(State::Fault, 3 * HOUR_S);
        board.expect(State::Fault, Reason::OverVoltage);
    }
}

#[test]
fn a_given_voltage_calibrates_at_once_and_within_bounds() {
    let mut divider = Divider::new();
    for (reading_uv, true_uv) in
        [(3_700_000, 4_200_000), (4_700_000, 4_200_000), (0, 4_200_000), (-1, 4_200_000), (4200, 4200)]
    {
        assert_eq!(divider.calibrate(reading_uv, true_uv), Err(Error::Range));
    }
    assert!(!divider.is_calibrated());
    divider.calibrate(4_000_000, 4_200_000).unwrap();
    assert!(divider.correct(3_000_000).abs_diff(3_150_000) < 100);
    assert_eq!(divider.correct(i32::MAX), i32::MAX);
}

/// Version 1: a given gain of 68812 / 65536.
const STORED: [u8; 16] = [b'C', b'K', b'D', 1, 3, 0, 0, 0, 0xCC, 0x0C, 1, 0, 0x25, 0x10, 0x7E, 0xEB];

#[test]
fn stored_state_opens_and_damage_is_refused() {
    let mut divider = Divider::new();
    for place in 0..STORED.len() {
        let mut damaged = STORED;
        damaged[place] ^= 4;
        assert_eq!(divider.restore(&damaged), Err(Error::StateDamaged));
    }
    assert_eq!(divider.restore(&STORED[..15]), Err(Error::StateTruncated));
    assert!(!divider.is_calibrated());

    divider.restore(&STORED).unwrap();
    assert_eq!((divider.correct(4_000_000), divider.save()), (4_199_951, STORED));
}
