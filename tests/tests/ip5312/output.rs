use cellkeeper_core::charger::Property::*;
use cellkeeper_core::chips::ip5312::{self, Guard, PinMode, Property as Own};
use cellkeeper_core::Error;
use cellkeeper_sim::{Board, Failure, VoltageRequest};
use cellkeeper_tests::Rig;

use crate::{bits, frozen, plugged, rig};

#[test]
fn the_boost_can_be_stopped_and_started_again_and_again() {
    let mut rig = rig();
    rig.charger.set(Own::SleepI2cEnable, 1).unwrap();
    rig.charger.set(Own::SleepClockEnable, 1).unwrap();
    for _ in 0..2 {
        rig.charger.set(BoostEnable, 0).unwrap();
        rig.sim().advance_ms(100);
        assert!(!rig.charger.status().unwrap().boosting);
        assert_eq!(ip5312::start_boost(&mut rig.charger), Err(Error::Interlock));
        rig.charger.set(BoostEnable, 1).unwrap();
        ip5312::start_boost(&mut rig.charger).unwrap();
        rig.sim().advance_ms(100);
        assert!(rig.charger.status().unwrap().boosting);
        assert_eq!(bits(&rig, 0x05, 0xFF), 0x00);
    }
}

#[test]
fn trims_move_from_each_parts_own_code() {
    for trim_offset in [-2, 3] {
        let mut board = Board::default();
        board.trim_offset = trim_offset;
        let mut rig = Rig::with_board("ip5312", board);
        let (voltage, current) = (bits(&rig, 0xB2, 0x1F), bits(&rig, 0x30, 0x3F));
        assert_eq!(ip5312::adjust_boost_voltage(&mut rig.charger, 150_000), Ok(133_400));
        assert_eq!(ip5312::adjust_boost_current_limit(&mut rig.charger, -120_000), Ok(-150_000));
        assert_eq!((bits(&rig, 0xB2, 0x1F), bits(&rig, 0x30, 0x3F)), (voltage + 2, current - 3));
    }
}

#[test]
fn a_trim_does_not_wrap() {
    let mut rig = frozen(&[(0xB2, 0x1E), (0x30, 0x01)]);
    for change in [133_400, i32::MAX, i32::MIN] {
        assert_eq!(ip5312::adjust_boost_voltage(&mut rig.charger, change), Err(Error::Range));
    }
    assert_eq!(ip5312::adjust_boost_current_limit(&mut rig.charger, -50_001), Err(Error::Range));
    assert_eq!(rig.sim().counters().writes, 0);
}

#[test]
fn a_protocol_raises_the_output_only_while_it_is_enabled() {
    for (enabled, voltage) in [(1, 9_000_000), (0, 5_000_000)] {
        let mut rig = rig();
        rig.charger.set(Own::Qc2Enable, enabled).unwrap();
        rig.sim().change_board(|board| {
            (board.accessory_ua, board.accessory_request) = (Some(500_000), Some(VoltageRequest::Qc2(9_000_000)));
        });
        rig.sim().advance_ms(3000);
        assert_eq!(rig.charger.get(Own::BoostNominalVoltageUv), Ok(voltage));
    }
}

#[test]
fn pass_through_follows_the_recipe_of_its_guard() {
    for (guard, expected) in [
        (Guard::Caller, [0x00, 0x00, 0x00, 0x02]),
        (Guard::RsetPin, [0x08, 0xC1, 0x08, 0x00]),
        (Guard::L4Pin, [0x02, 0xC1, 0x02, 0x02]),
    ] {
        let mut rig = plugged();
        ip5312::enable_pass_through(&mut rig.charger, guard).unwrap();
        let fields = [(0x5A, 0xFF), (0x5B, 0xFF), (0x52, 0xEF), (0xC4, 0x02)];
        assert_eq!(fields.map(|(register, mask)| bits(&rig, register, mask)), expected);
        assert_eq!(bits(&rig, 0x0A, 0x10), 0x10);
        assert_eq!(rig.charger.get(Own::PassThrough), Ok(1));
    }
}

#[test]
fn pass_through_never_comes_on_ahead_of_its_guard() {
    assert_eq!(rig().charger.set(Own::PassThrough, 1), Err(Error::Unsupported));
    for step in 0..8 {
        let mut rig = plugged();
        rig.sim().fail_transfers(step, 1, Failure::After);
        assert_eq!(ip5312::enable_pass_through(&mut rig.charger, Guard::RsetPin), Err(Error::Bus));
        assert_eq!(bits(&rig, 0x0A, 0x10), 0x00);
    }
}

#[test]
fn a_guard_pin_stops_driving_its_old_level() {
    let mut rig = plugged();
    rig.charger.set(Own::Gpio1Mode, PinMode::Low.into()).unwrap();
    ip5312::enable_pass_through(&mut rig.charger, Guard::L4Pin).unwrap();
    assert_eq!([bits(&rig, 0x56, 0x3F), bits(&rig, 0x5A, 0xFF)], [0x00, 0x02]);
}

#[test]
fn the_guard_pin_is_held_until_pass_through_ends() {
    let mut rig = plugged();
    ip5312::enable_pass_through(&mut rig.charger, Guard::L4Pin).unwrap();
    assert_eq!(rig.charger.set(Own::Gpio1Mode, PinMode::Native.into()), Err(Error::Interlock));
    assert_eq!(rig.charger.set(Own::Gpio2Mode, PinMode::Input.into()), Ok(2));
    ip5312::disable_pass_through(&mut rig.charger).unwrap();
    assert_eq!(bits(&rig, 0x0A, 0x10), 0x00);
    assert_eq!(rig.charger.set(Own::Gpio1Mode, PinMode::Native.into()), Ok(0));
    assert_eq!(bits(&rig, 0x5A, 0xFF), 0x00);
}

#[test]
fn the_torch_is_lit_and_put_out() {
    let mut rig = rig();
    for (on, byte) in [(true, 0x44), (false, 0x00)] {
        ip5312::set_torch(&mut rig.charger, on).unwrap();
        assert_eq!(bits(&rig, 0x05, 0xFF), byte);
        assert_eq!(rig.sim().output("LIGHT"), Some(on.into()));
    }
    rig.charger.set(Own::TorchEnable, 0).unwrap();
    assert_eq!(ip5312::set_torch(&mut rig.charger, true), Err(Error::Interlock));
}
