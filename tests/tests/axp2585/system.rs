use cellkeeper_core::charger::Faults;
use cellkeeper_core::charger::Property::*;
use cellkeeper_core::chips::axp2585::{self, Property as Own, TypeCState};
use cellkeeper_core::Error;
use cellkeeper_sim::Source;
use cellkeeper_tests::Rig;

use crate::{peek, plugged, rig, showing};

#[test]
fn init_accepts_both_part_numbers_of_either_revision() {
    for (id, result) in [(0x46, Ok(())), (0x79, Ok(())), (0x00, Err(Error::WrongChip)), (0x4A, Err(Error::WrongChip))] {
        assert_eq!(showing(&[(0x03, id)]).charger.init(), result);
    }
}

fn shipped_and_woken() -> Rig {
    let mut rig = rig();
    rig.charger.enter_ship_mode().unwrap();
    rig.sim().advance_ms(100);
    assert!(rig.sim().truth().battery_isolated);
    rig.sim().press_button(1100);
    assert!(!rig.sim().truth().battery_isolated);
    assert_eq!(peek(&rig, [0x10]), [0xC8]);
    rig
}

#[test]
fn init_ends_ship_mode_so_that_the_cell_can_charge() {
    let mut rig = shipped_and_woken();
    rig.charger.init().unwrap();
    assert_eq!(peek(&rig, [0x10]), [0x48]);
    rig.sim().plug(Source::DCP);
    rig.sim().advance_ms(5000);
    assert!(rig.sim().truth().cell_current_ua > 0);
}

#[test]
fn ship_mode_works_again_after_a_wake() {
    let mut rig = shipped_and_woken();
    rig.charger.enter_ship_mode().unwrap();
    rig.sim().advance_ms(100);
    assert!(rig.sim().truth().battery_isolated);
}

#[test]
fn ship_mode_is_refused_with_an_input() {
    let mut rig = plugged(Source::SDP);
    assert_eq!(rig.charger.enter_ship_mode(), Err(Error::Interlock));
    assert_eq!(rig.charger.get(Own::BatfetForceOffEnable), Ok(0));
}

#[test]
fn an_unfed_watchdog_enables_charging_again() {
    let mut rig = plugged(Source::DCP);
    rig.charger.set(ChargeEnable, 0).unwrap();
    rig.charger.set(WatchdogMs, 2000).unwrap();
    for _ in 0..4 {
        rig.sim().advance_ms(1500);
        rig.charger.feed_watchdog().unwrap();
    }
    assert_eq!(rig.charger.get(ChargeEnable), Ok(0));
    rig.sim().advance_ms(2500);
    assert_eq!(rig.charger.get(ChargeEnable), Ok(1));
    assert!(rig.charger.take_events().unwrap().faults.contains(Faults::WATCHDOG));
}

#[test]
fn a_register_reset_enables_charging_and_keeps_the_voltage() {
    let mut rig = rig();
    rig.charger.set(ChargeEnable, 0).unwrap();
    rig.charger.set(ChargeVoltageUv, 4_192_000).unwrap();
    axp2585::reset_registers(&mut rig.charger).unwrap();
    assert_eq!(peek(&rig, [0x8A, 0x8C]), [0x82, 0x5A]);
}

#[test]
fn power_off_leaves_its_reason_until_that_is_cleared() {
    let mut rig = rig();
    axp2585::power_off(&mut rig.charger).unwrap();
    rig.sim().advance_ms(11_000);
    assert_eq!((rig.charger.get(Own::SystemOn), rig.charger.get(Own::PoweredOffByRequest)), (Ok(0), Ok(1)));
    axp2585::clear_power_off_reasons(&mut rig.charger).unwrap();
    assert_eq!(peek(&rig, [0x06]), [0x00]);
}

#[test]
fn a_type_c_reset_ends_with_the_logic_running() {
    let mut rig = plugged(Source::TYPE_C_3A);
    rig.charger.set(Own::TypeCEnable, 1).unwrap();
    rig.sim().advance_ms(1000);
    axp2585::reset_type_c(&mut rig.charger).unwrap();
    assert_eq!(peek(&rig, [0x31]), [0x09]);
    assert_ne!(rig.charger.get(Own::TypeCState), Ok(TypeCState::AttachedSink.into()));
    rig.sim().advance_ms(1000);
    assert_eq!(rig.charger.get(Own::TypeCState), Ok(TypeCState::AttachedSink.into()));
    assert_eq!(rig.charger.get(Own::TypeCOfferedCurrentUa), Ok(3_000_000));
}

#[test]
fn the_switch_to_rsb_leaves_the_charger_uninitialised() {
    let mut rig = rig();
    axp2585::switch_to_rsb(&mut rig.charger).unwrap();
    assert_eq!(peek(&rig, [0x3E]), [0x7C]);
    assert_eq!(rig.charger.status(), Err(Error::Argument));
}

#[test]
fn a_raw_write_goes_out_one_register_at_a_time() {
    let mut rig = rig();
    rig.sim().reset_counters();
    rig.charger.write_registers(0x84, &[0x70, 0x18]).unwrap();
    assert_eq!(peek(&rig, [0x84, 0x85]), [0x70, 0x18]);
    assert_eq!(rig.sim().counters().writes, 2);
}
