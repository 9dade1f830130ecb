use cellkeeper_core::charger::Property::*;
use cellkeeper_core::chips::ip6301::{PinFunction, Property as Own};
use cellkeeper_core::Error;
use cellkeeper_tests::Rig;

use crate::{charging, rig};

fn showing(bytes: &[(u8, u16)]) -> Rig {
    let rig = rig();
    rig.sim().set_frozen(true);
    for &(register, byte) in [(0x60, 0x4F), (0x75, 0x00)].iter().chain(bytes) {
        rig.sim().poke(register, byte);
    }
    rig
}

#[test]
fn results_follow_the_formulas() {
    assert_eq!(showing(&[(0x64, 0xE0)]).charger.get(BatteryVoltageUv), Ok(4_007_812));
    assert_eq!(showing(&[(0x65, 60), (0x66, 255)]).charger.get(BatteryCurrentUa), Ok(1_080_729));
    assert_eq!(showing(&[(0x65, 100), (0x66, 40)]).charger.get(BatteryCurrentUa), Ok(-950_126));
    assert_eq!(showing(&[(0x65, 69), (0x66, 47)]).charger.get(BatteryCurrentUa), Ok(0));
    assert_eq!(showing(&[(0x67, 0x80)]).charger.get(Own::Gpio1VoltageUv), Ok(1_507_812));
    assert_eq!(showing(&[(0x67, 0x80)]).charger.get(Own::Gpio1AdcCount), Ok(128));
}

#[test]
fn a_register_at_its_reset_value_is_no_sample() {
    assert_eq!(showing(&[]).charger.get(BatteryVoltageUv), Err(Error::NotReady));
    assert_eq!(showing(&[]).charger.get(BatteryCurrentUa), Err(Error::NotReady));
}

#[test]
fn a_measurement_switches_on_only_its_channels() {
    let mut rig = rig();
    assert_eq!(rig.charger.get(BatteryVoltageUv), Err(Error::NotReady));
    assert_eq!(rig.sim().peek(0x60), 0x41);
    assert_eq!(rig.charger.get(BatteryCurrentUa), Err(Error::NotReady));
    assert_eq!(rig.sim().peek(0x60), 0x47);
}

#[test]
fn a_channel_that_was_off_never_gives_its_old_result() {
    let mut rig = rig();
    rig.measure(BatteryVoltageUv).unwrap();
    rig.charger.set(Own::AdcBatteryVoltageEnable, 0).unwrap();
    rig.sim().set_soc_pct(95.0);
    assert_eq!(rig.charger.get(BatteryVoltageUv), Err(Error::NotReady));
    let measured = rig.charger.get(BatteryVoltageUv).unwrap();
    assert!((measured - rig.sim().truth().cell_voltage_uv).abs() < 16_000, "{measured}");
}

#[test]
fn charge_is_positive_and_discharge_negative() {
    let mut rig = charging();
    assert!((rig.measure(BatteryCurrentUa).unwrap() - 600_000).abs() < 10_000);
    rig.sim().unplug();
    rig.sim().set_load_ua(400_000);
    rig.sim().advance_ms(1000);
    assert!((rig.measure(BatteryCurrentUa).unwrap() + 400_000).abs() < 32_000);
}

#[test]
fn gpio1_is_measured_only_with_the_adc_function() {
    let mut rig = rig();
    rig.sim().change_board(|board| board.pins_uv = [1_200_000; 6]);
    assert_eq!(rig.charger.get(Own::Gpio1VoltageUv), Err(Error::Interlock));
    rig.charger.set(Own::Gpio1Function, PinFunction::Adc.into()).unwrap();
    assert_eq!(rig.sim().peek(0x75), 0x00);
    assert!((rig.measure(Own::Gpio1VoltageUv).unwrap() - 1_200_000).abs() < 16_000);
}
