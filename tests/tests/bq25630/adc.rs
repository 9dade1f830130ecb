use cellkeeper_core::charger::{Key, Property::*, Thermistor};
use cellkeeper_core::chips::bq25630::Property as Own;
use cellkeeper_core::{Error, Result};
use cellkeeper_sim::Source;
use cellkeeper_tests::Rig;

use crate::rig;

/// Plugged in and converting, with the result registers left as poked.
fn converting() -> Rig {
    let rig = rig();
    rig.sim().set_frozen(true);
    rig.sim().poke(0x1F, 0x80);
    rig.sim().poke(0x2B, 0xB0);
    rig
}

fn reads(property: impl Key, register: u8, word: u16) -> Result<i32> {
    let mut rig = converting();
    rig.sim().poke(register, word);
    rig.charger.get(property)
}

#[test]
fn every_channel_converts_its_word() {
    assert_eq!(reads(Own::Cc1VoltageUv, 0x2E, 0x0A00), Ok(1_600_000));
    assert_eq!(reads(Own::Cc2VoltageUv, 0x30, 0x1F40), Ok(5_000_000));
    assert_eq!(reads(InputCurrentUa, 0x32, 0x0FA0), Ok(5_000_000));
    assert_eq!(reads(InputCurrentUa, 0x32, 0xF060), Ok(-5_000_000));
    assert_eq!(reads(BatteryCurrentUa, 0x34, 0x1F68), Ok(5_025_000));
    assert_eq!(reads(BatteryCurrentUa, 0x34, 0xC180), Ok(-10_000_000));
    assert_eq!(reads(BatteryCurrentUa, 0x34, 0xFFF8), Ok(-5000));
    assert_eq!(reads(InputVoltageUv, 0x36, 0x3E80), Ok(20_000_000));
    assert_eq!(reads(Own::PmidVoltageUv, 0x38, 0x0FA0), Ok(5_000_000));
    assert_eq!(reads(BatteryVoltageUv, 0x3A, 0x1720), Ok(3_700_000));
    assert_eq!(reads(SystemVoltageUv, 0x3C, 0x1A40), Ok(4_200_000));
    assert_eq!(reads(Own::ThermistorMpct, 0x3E, 0x0200), Ok(50_000));
    assert_eq!(reads(DieTemperatureMdegc, 0x40, 0xFFB0), Ok(-40_000));
}

#[test]
fn an_aborted_current_conversion_is_no_sample() {
    assert_eq!(reads(BatteryCurrentUa, 0x34, 0x8000), Err(Error::NotReady));
}

#[test]
fn the_temperature_follows_the_declared_network() {
    let mut rig = converting();
    rig.sim().poke(0x3E, 0x0200);
    rig.charger.set_thermistor(Thermistor::new(100_000, 4250).in_divider(100_000, 0)).unwrap();
    assert_eq!(rig.charger.get(BatteryTemperatureMdegc), Ok(25_000));
    assert_eq!(rig.charger.set_thermistor(Thermistor::new(100_000, 4250)), Err(Error::Range));
}

#[test]
fn nothing_is_handed_out_until_the_first_conversion_is_done_and_then_it_runs_on() {
    let mut rig = rig();
    rig.sim().poke(0x2C, 0x10);
    for _ in 0..3 {
        assert_eq!(rig.charger.get(BatteryVoltageUv), Err(Error::NotReady));
    }
    assert_eq!(rig.sim().peek(0x2C) & 0x10, 0);
    assert!(rig.measure(BatteryVoltageUv).unwrap() > 3_500_000);
    assert_eq!(rig.sim().peek(0x2B), 0xB0);
}

#[test]
fn a_sample_from_before_the_watchdog_stopped_the_adc_is_not_reused() {
    let mut rig = rig();
    rig.measure(BatteryVoltageUv).unwrap();
    assert!(rig.sim().expire_watchdog());
    rig.sim().force_measurement(4_100_000, 0, 25_000);
    assert!((rig.measure(BatteryVoltageUv).unwrap() - 4_100_000).abs() < 25_000);
}

#[test]
fn one_shot_mode_hands_each_result_out_once_and_rests() {
    let mut rig = rig();
    rig.sim().plug(Source::DCP);
    rig.sim().advance_ms(3000);
    rig.charger.set(Own::AdcOneShotEnable, 1).unwrap();
    rig.measure(BatteryVoltageUv).unwrap();
    assert!(rig.charger.get(InputVoltageUv).unwrap() > 4_500_000);
    assert_eq!(rig.sim().peek(0x2B), 0x70);
    assert_eq!(rig.charger.get(BatteryVoltageUv), Err(Error::NotReady));
    assert_eq!(rig.sim().peek(0x2B), 0xF0);
}

#[test]
fn the_thermistor_channel_does_not_freeze_the_adc_on_a_low_cell() {
    let mut rig = rig();
    rig.charger.set(WatchdogMs, 0).unwrap();
    rig.measure(BatteryTemperatureMdegc).unwrap();
    for voltage_uv in (2_900_000..=3_700_000).rev().step_by(100_000) {
        rig.sim().force_measurement(voltage_uv, -100_000, 25_000);
        rig.sim().advance_ms(1000);
        assert!((rig.measure(BatteryVoltageUv).unwrap() - voltage_uv).abs() < 25_000, "at {voltage_uv}");
        let _ = rig.charger.get(BatteryTemperatureMdegc);
    }
    assert_eq!(rig.measure(BatteryTemperatureMdegc), Err(Error::NotReady));
}

#[test]
fn a_start_on_a_low_cell_still_gives_its_voltage() {
    let mut rig = rig();
    rig.sim().force_measurement(3_000_000, -100_000, 25_000);
    assert!((rig.measure(BatteryVoltageUv).unwrap() - 3_000_000).abs() < 25_000);
}

#[test]
fn the_zeros_that_a_change_of_the_battery_switch_leaves_are_no_sample() {
    let mut rig = rig();
    rig.charger.set(PrechargeCurrentUa, 320_000).unwrap();
    rig.charger.set(TerminationCurrentUa, 240_000).unwrap();
    rig.measure(BatteryTemperatureMdegc).unwrap();
    rig.charger.set(Own::BatfetFullOnEnable, 1).unwrap();
    assert_eq!(rig.sim().peek(0x3A), 0x0000);
    assert!(rig.measure(BatteryVoltageUv).unwrap() > 3_500_000);
}

#[test]
fn a_channel_that_the_caller_turns_back_on_gives_no_old_result() {
    let mut rig = rig();
    rig.measure(BatteryTemperatureMdegc).unwrap();
    rig.charger.set(Own::AdcBatteryVoltageEnable, 0).unwrap();
    rig.sim().force_measurement(4_100_000, 0, 25_000);
    rig.sim().advance_ms(1000);
    rig.charger.set(Own::AdcBatteryVoltageEnable, 1).unwrap();
    assert_eq!(rig.measure(BatteryVoltageUv), Ok(4_100_000));
}

#[test]
fn the_thermistor_channel_that_a_plug_in_turns_back_on_gives_no_old_result() {
    let mut rig = rig();
    rig.sim().force_measurement(3_300_000, 0, 25_000);
    rig.measure(BatteryVoltageUv).unwrap();
    assert_eq!(rig.sim().peek(0x2C), 0x04);
    rig.sim().plug(Source::DCP);
    assert_eq!([0x2C, 0x3E].map(|register| rig.sim().peek(register)), [0x00, 0x0000]);
    assert!((rig.measure(BatteryTemperatureMdegc).unwrap() - 25_000).abs() < 1000);
}

#[test]
fn a_sudden_fall_below_the_freezing_voltage_shows_within_ten_reads() {
    let mut rig = rig();
    rig.charger.set(WatchdogMs, 0).unwrap();
    rig.measure(BatteryTemperatureMdegc).unwrap();
    rig.sim().force_measurement(3_000_000, -2_000_000, 25_000);
    for _ in 0..9 {
        rig.sim().advance_ms(1000);
        let _ = (rig.charger.get(BatteryVoltageUv), rig.charger.get(BatteryTemperatureMdegc));
    }
    rig.sim().advance_ms(1000);
    assert_eq!(rig.charger.get(BatteryVoltageUv), Ok(3_000_000));
}

#[test]
fn a_voltage_that_is_merely_steady_gets_its_temperature_back() {
    let mut rig = rig();
    rig.charger.set(WatchdogMs, 0).unwrap();
    for _ in 0..30 {
        rig.measure(BatteryVoltageUv).unwrap();
        assert!((rig.measure(BatteryTemperatureMdegc).unwrap() - 25_000).abs() < 1000);
    }
}
