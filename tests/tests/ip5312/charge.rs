use cellkeeper_core::charger::Property::*;
use cellkeeper_core::chips::ip5312::{PinMode, Property as Own};
use cellkeeper_core::Error;
use cellkeeper_sim::{Board, Failure, Vset};
use cellkeeper_tests::Rig;

use crate::{bits, frozen, plugged, rig};

fn current_fields(rig: &Rig) -> [u16; 3] {
    [bits(rig, 0x28, 0x1F), bits(rig, 0x51, 0xF8), bits(rig, 0x2B, 0x1F)]
}

#[test]
fn one_current_caps_all_three_fields() {
    let mut rig = plugged();
    assert_eq!(rig.charger.set(ChargeCurrentUa, 1_199_000), Ok(1_000_000));
    assert_eq!(current_fields(&rig), [0x04, 0x20, 0x04]);
    assert_eq!(rig.sim().truth().charge_current_ua, 1_000_000);
    assert_eq!(rig.charger.set(ChargeCurrentUa, 199_000), Err(Error::Range));
}

#[test]
fn the_current_reads_as_the_highest_field() {
    assert_eq!(rig().charger.get(ChargeCurrentUa), Ok(4_000_000));
    for bytes in [[0x09, 0x00, 0x00], [0x00, 0x48, 0x00], [0x00, 0x00, 0x09]] {
        let mut rig = frozen(&[(0x28, bytes[0]), (0x51, bytes[1]), (0x2B, bytes[2])]);
        assert_eq!(rig.charger.get(ChargeCurrentUa), Ok(2_000_000));
    }
}

#[test]
fn each_input_voltage_can_have_its_own_current() {
    let mut rig = rig();
    assert_eq!(rig.charger.get(Own::FiveVoltChargeCurrentUa), Ok(2_200_000));
    rig.charger.set(Own::FiveVoltChargeCurrentUa, 600_000).unwrap();
    assert_eq!(current_fields(&rig), [0x02, 0x10, 0x13]);
    rig.charger.set(Own::HighVoltageChargeCurrentUa, 3_000_000).unwrap();
    assert_eq!(current_fields(&rig), [0x02, 0x10, 0x0E]);
}

#[test]
fn a_charge_never_starts_with_the_5_v_fields_apart() {
    for (request, expected) in [(600_000, [0x02, 0x10, 0x13]), (3_000_000, [0x0A, 0x50, 0x13])] {
        let mut rig = plugged();
        rig.charger.set(ChargeEnable, 0).unwrap();
        rig.sim().fail_transfers(3, 1, Failure::Before);
        assert_eq!(rig.charger.set(ChargeCurrentUa, request), Err(Error::Bus));
        rig.charger.set(ChargeEnable, 1).unwrap();
        assert_eq!(current_fields(&rig), expected);
    }
}

#[test]
fn the_voltage_is_the_declared_strap_plus_28_mv() {
    for (vset, strap, voltage) in [
        (Vset::V4200, 4_200_000, 4_228_000),
        (Vset::V4300, 4_300_000, 4_328_000),
        (Vset::V4350, 4_350_000, 4_378_000),
        (Vset::V4400, 4_400_000, 4_428_000),
    ] {
        let mut board = Board::default();
        board.vset = vset;
        let mut rig = Rig::with_board("ip5312", board);
        assert_eq!(rig.charger.get(ChargeVoltageUv), Err(Error::NotReady));
        assert_eq!(rig.charger.get(StrapVoltageUv), Err(Error::NotReady));
        assert_eq!(rig.charger.set(StrapVoltageUv, strap), Ok(strap));
        assert_eq!(rig.charger.get(ChargeVoltageUv), Ok(voltage));
        assert_eq!(rig.sim().truth().charge_voltage_uv, voltage);
        assert_eq!(rig.sim().counters().writes, 0);
    }
}

#[test]
fn the_voltage_cannot_be_set_or_taken_from_the_strap() {
    let mut rig = rig();
    assert_eq!(rig.charger.set(ChargeVoltageUv, 4_228_000), Err(Error::Unsupported));
    assert_eq!(rig.charger.set(StrapVoltageUv, 4_250_000), Err(Error::Range));
    assert_eq!(rig.charger.set(Own::StrapEnable, 0), Err(Error::Range));
    assert_eq!(rig.sim().counters().writes, 0);
}

#[test]
fn the_voltage_is_unknown_while_the_strap_does_not_rule() {
    let mut rig = rig();
    rig.charger.set(StrapVoltageUv, 4_200_000).unwrap();
    let strap_off = bits(&rig, 0x29, !0x40);
    rig.sim().poke(0x29, strap_off);
    assert_eq!(rig.charger.get(ChargeVoltageUv), Err(Error::Undocumented));
    rig.charger.set(Own::StrapEnable, 1).unwrap();
    assert_eq!(rig.charger.get(ChargeVoltageUv), Ok(4_228_000));
    rig.charger.set(ChargeEnable, 0).unwrap();
    rig.charger.set(Own::Gpio4Mode, PinMode::Input.into()).unwrap();
    assert_eq!(rig.charger.get(ChargeVoltageUv), Err(Error::Undocumented));
}

#[test]
fn temperature_protection_needs_the_sensing_and_its_pin() {
    let mut rig = rig();
    rig.charger.set(Own::ThermistorSenseEnable, 0).unwrap();
    assert_eq!(rig.charger.get(ThermistorEnable), Ok(0));
    rig.charger.set(ThermistorEnable, 1).unwrap();
    assert_eq!(bits(&rig, 0x04, 0x1F), 0x1F);
    rig.charger.set(Own::Gpio5Mode, PinMode::Input.into()).unwrap();
    assert_eq!(rig.charger.get(ThermistorEnable), Ok(0));
    assert_eq!(rig.charger.set(ThermistorEnable, 1), Err(Error::Interlock));
}

#[test]
fn charging_stays_off_while_vset_has_another_job() {
    let mut rig = plugged();
    rig.charger.set(ChargeEnable, 0).unwrap();
    rig.charger.set(Own::Gpio4Mode, PinMode::High.into()).unwrap();
    assert_eq!(rig.charger.set(ChargeEnable, 1), Err(Error::Interlock));
    assert_eq!(bits(&rig, 0x01, 0xAE), 0xAC);
}
