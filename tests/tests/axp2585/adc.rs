use cellkeeper_core::charger::Property::*;
use cellkeeper_core::chips::axp2585::Property as Own;
use cellkeeper_core::Error;
use cellkeeper_sim::{Source, Thermistor};

use crate::{peek, plugged, rig, showing};

#[test]
fn results_join_the_high_byte_and_the_low_nibble() {
    assert_eq!(showing(&[(0x78, 0xDA), (0x79, 0xFC)]).charger.get(BatteryVoltageUv), Ok(4_200_000));
    assert_eq!(showing(&[(0x56, 0xAF), (0x57, 0x00)]).charger.get(DieTemperatureMdegc), Ok(29_800));
    assert_eq!(showing(&[(0x58, 0x2E), (0x59, 0x0E)]).charger.get(Own::ThermistorVoltageUv), Ok(600_000));
    assert_eq!(showing(&[(0x58, 0x2E), (0x59, 0x0E)]).charger.get(BatteryTemperatureMdegc), Ok(25_000));
    assert_eq!(showing(&[(0x80, 0xF3), (0x5A, 0xFF), (0x5B, 0x0F)]).charger.get(Own::GpadcVoltageUv), Ok(3_276_000));
    let current =
        |[a, b, c, d]: [u16; 4]| showing(&[(0x7A, a), (0x7B, b), (0x7C, c), (0x7D, d)]).charger.get(BatteryCurrentUa);
    assert_eq!(current([0x1F, 0x04, 0x00, 0x00]), Ok(1_000_000));
    assert_eq!(current([0x00, 0x00, 0xFF, 0x0F]), Ok(-8_190_000));
}

#[test]
fn a_register_at_its_reset_value_is_no_sample() {
    assert_eq!(showing(&[(0x78, 0), (0x79, 0)]).charger.get(BatteryVoltageUv), Err(Error::NotReady));
    assert_eq!(showing(&[(0x56, 0), (0x57, 0)]).charger.get(DieTemperatureMdegc), Err(Error::NotReady));
}

#[test]
fn a_channel_that_was_off_never_gives_its_old_result_however_fast_it_is_asked() {
    let mut rig = rig();
    rig.measure(DieTemperatureMdegc).unwrap();
    rig.charger.set(Own::AdcDieTemperatureEnable, 0).unwrap();
    rig.sim().change_board(|board| board.die_temperature_mdegc = 70_000);
    for _ in 0..4 {
        rig.sim().reset_counters();
        assert_eq!(rig.charger.get(DieTemperatureMdegc), Err(Error::NotReady));
        assert!(rig.sim().counters().total_delay_us <= 10_000);
    }
    assert!((rig.charger.get(DieTemperatureMdegc).unwrap() - 70_000).abs() < 200);
    assert_eq!(peek(&rig, [0x80]), [0xF2]);
}

#[test]
fn the_current_switches_on_both_directions() {
    let mut rig = showing(&[(0x80, 0x00)]);
    assert_eq!(rig.charger.get(BatteryCurrentUa), Err(Error::NotReady));
    assert_eq!(peek(&rig, [0x80]), [0x42]);
}

#[test]
fn charge_is_positive_and_discharge_negative() {
    let mut rig = plugged(Source::DCP);
    assert!((rig.measure(BatteryCurrentUa).unwrap() - 1_024_000).abs() <= 2000);
    rig.sim().unplug();
    rig.sim().set_load_ua(400_000);
    rig.sim().advance_ms(1000);
    assert!((rig.measure(BatteryCurrentUa).unwrap() + 400_000).abs() <= 2000);
}

#[test]
fn the_temperature_is_right_at_each_bias_and_at_once_after_a_change() {
    let mut rig = rig();
    for (mdegc, bias_ua) in [(-10_000, 20), (0, 40), (45_000, 60), (60_000, 80)] {
        rig.sim().set_temperature_mdegc(mdegc);
        rig.charger.set(Own::ThermistorBiasUa, bias_ua).unwrap();
        let measured = rig.charger.get(BatteryTemperatureMdegc).unwrap();
        assert!((measured - mdegc).abs() < 800, "{measured} at {bias_ua} µA");
    }
}

#[test]
fn a_broken_or_unbiased_thermistor_is_no_temperature() {
    for wiring in [Thermistor::Open, Thermistor::Shorted] {
        let mut rig = rig();
        rig.sim().change_board(|board| board.thermistor = wiring);
        rig.sim().advance_ms(100);
        assert_eq!(rig.measure(BatteryTemperatureMdegc), Err(Error::Sensor));
    }
    assert_eq!(showing(&[(0x81, 0x04)]).charger.get(BatteryTemperatureMdegc), Err(Error::Interlock));
    assert_eq!(showing(&[(0x81, 0x0D)]).charger.get(Own::GpadcTemperatureMdegc), Err(Error::Interlock));
}
