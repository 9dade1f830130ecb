use cellkeeper_core::charger::{Faults, Property::*};
use cellkeeper_core::chips::tc7734::{self, flag, Property as Own};
use cellkeeper_core::Error;
use cellkeeper_tests::Rig;

use crate::rig;

#[test]
fn a_rail_that_is_switched_off_is_not_good() {
    let mut rig = rig();
    rig.sim().advance_ms(500);
    assert_eq!(rig.charger.get(Own::Dcdc2PowerGood), Ok(1));
    rig.charger.set(Own::Dcdc2Enable, 0).unwrap();
    rig.sim().advance_ms(100);
    assert_eq!(rig.sim().output("DCDC2"), Some(0));
    assert_eq!(rig.charger.get(Own::Dcdc2PowerGood), Ok(0));
    assert_eq!(rig.charger.get(Own::Dcdc1PowerGood), Ok(1));
}

#[test]
fn a_shorted_rail_is_named() {
    let mut rig = rig();
    rig.sim().change_board(|board| board.shorted_outputs = 0x20);
    assert_eq!(rig.charger.take_events().unwrap().faults, Faults::OUTPUT);
    assert_eq!(rig.charger.get(Own::Dcdc3OverCurrent), Ok(1));
    assert_eq!(rig.charger.get(Own::Dcdc4OverCurrent), Ok(0));
}

fn with_backlight(shorted: u16, open: u16) -> Rig {
    let mut rig = rig();
    rig.sim().change_board(|board| (board.shorted_outputs, board.open_outputs) = (shorted, open));
    rig.charger.set(Own::BacklightEnable, 1).unwrap();
    rig.sim().advance_ms(100);
    rig
}

#[test]
fn open_and_shorted_strings_are_named() {
    let mut rig = with_backlight(1 << 8, 1 << 9);
    let causes = [Own::Led1Short, Own::Led1Open, Own::Led2Short, Own::Led2Open];
    assert_eq!(causes.map(|cause| rig.charger.get(cause).unwrap()), [1, 0, 0, 1]);
    assert_eq!(rig.charger.take_flags(), Ok(flag::OUTPUT_FAULT));
}

#[test]
fn an_unused_string_is_no_fault() {
    let mut rig = with_backlight(1 << 11, 0);
    assert_eq!(rig.charger.get(Own::Led2Unused), Ok(1));
    assert_eq!(rig.charger.take_events().unwrap().faults, Faults::NONE);
}

#[test]
fn the_charger_resets_without_the_rails() {
    let mut rig = rig();
    rig.charger.set(ChargeEnable, 0).unwrap();
    rig.charger.set(ChargeCurrentUa, 400_000).unwrap();
    rig.charger.set(Own::Dcdc3VoltageUv, 3_000_000).unwrap();
    tc7734::reset_charger(&mut rig.charger).unwrap();
    assert_eq!([0x02, 0x0A, 0x05].map(|register| rig.sim().peek(register)), [0x0D, 0xC2, 0x0B]);
}

#[test]
fn standby_drops_the_rails_and_loses_the_settings() {
    let mut rig = rig();
    rig.charger.set(ChargeVoltageUv, 4_100_000).unwrap();
    tc7734::enter_standby(&mut rig.charger).unwrap();
    rig.sim().advance_ms(100);
    assert_eq!(rig.sim().output("DCDC1"), Some(0));
    assert_eq!(rig.charger.get(ChargeVoltageUv), Ok(4_200_000));
    tc7734::leave_standby(&mut rig.charger).unwrap();
    assert!(rig.sim().counters().total_delay_us > 40);
    rig.sim().advance_ms(100);
    assert_eq!(rig.sim().output("DCDC1"), Some(1_000_000));
}

#[test]
fn off_keeps_ldo3_and_ends_with_the_button() {
    let mut rig = rig();
    tc7734::power_off(&mut rig.charger).unwrap();
    rig.sim().advance_ms(100);
    assert_eq!(rig.sim().output("DCDC1"), Some(0));
    assert_eq!(rig.sim().output("LDO3"), Some(1_800_000));
    rig.sim().press_button(200);
    rig.sim().advance_ms(100);
    assert_eq!(rig.charger.get(Own::Dcdc1PowerGood), Ok(1));
}

#[test]
fn its_functions_refuse_another_chip() {
    let mut rig = Rig::new("bq25630");
    assert_eq!(tc7734::power_off(&mut rig.charger), Err(Error::WrongChip));
    assert_eq!(rig.sim().counters().writes, 0);
}
