use cellkeeper_core::charger::Property::*;
use cellkeeper_core::charger::{Faults, Key, Thermistor};
use cellkeeper_core::chips::axp2585::{LedMode, Preference, Property as Own, Role};
use cellkeeper_core::Error;
use cellkeeper_sim::Source;

use crate::{peek, plugged, rig};

#[track_caller]
fn check(property: impl Key, request: i32, applied: i32, register: u8, byte: u16) {
    let mut rig = rig();
    assert_eq!(rig.charger.set(property, request), Ok(applied));
    assert_eq!(rig.charger.get(property), Ok(applied));
    assert_eq!(rig.sim().peek(register), byte);
}

#[test]
fn it_starts_charging_to_4256_mv() {
    let mut rig = rig();
    assert_eq!((rig.charger.get(ChargeEnable), rig.charger.get(ChargeVoltageUv)), (Ok(1), Ok(4_256_000)));
}

#[test]
fn common_settings_round_down_to_their_bytes() {
    check(ChargeEnable, 0, 0, 0x8A, 0x02);
    check(ChargeVoltageUv, 4_200_000, 4_192_000, 0x8C, 0x5A);
    check(ChargeVoltageUv, 4_608_000, 4_608_000, 0x8C, 0xC2);
    check(ChargeCurrentUa, 600_000, 576_000, 0x8B, 0x09);
    check(ChargeCurrentUa, 3_008_000, 3_008_000, 0x8B, 0x2F);
    check(PrechargeCurrentUa, 1_024_000, 1_024_000, 0x8A, 0x9E);
    check(TerminationCurrentUa, 127_999, 64_000, 0x8D, 0x85);
    check(InputCurrentLimitUa, 3_250_000, 3_250_000, 0x10, 0x7F);
    check(InputCurrentLimitUa, 149_999, 100_000, 0x10, 0x40);
    check(InputVoltageLimitUv, 4_700_000, 4_680_000, 0x11, 0x0A);
    check(SystemMinVoltageUv, 3_700_000, 3_700_000, 0x12, 0x2F);
    check(PrechargeVoltageUv, 2_800_000, 2_800_000, 0x8C, 0x68);
    check(RechargeOffsetUv, 200_000, 200_000, 0x8C, 0x6B);
    check(SafetyTimerS, 36_000, 28_800, 0x8D, 0x8B);
    check(PrechargeTimerS, 4200, 4200, 0x8E, 0xF8);
    check(WatchdogMs, 60_000, 40_000, 0x14, 0x51);
    check(ThermalRegulationMdegc, 99_999, 80_000, 0x18, 0x49);
    check(BoostVoltageUv, 5_000_000, 4_998_000, 0x13, 0x74);
    check(BoostCurrentLimitUa, 1_499_999, 900_000, 0x13, 0x95);
}

#[test]
fn its_own_settings_reach_their_bytes() {
    check(Own::SwitchingFrequencyHz, 2_400_000, 2_000_000, 0x8A, 0xE2);
    check(Own::ButtonResetMs, 16_000, 16_000, 0x15, 0x79);
    check(Own::PowerOffPulseMs, 10_499, 8500, 0x15, 0x6A);
    check(Own::BatfetDelayMs, 32, 32, 0x16, 0x30);
    check(Own::TypeCRole, Role::Dual.into(), 2, 0x33, 0x13);
    check(Own::TypeCPreference, Preference::Source.into(), 1, 0x33, 0x21);
    check(Own::TypeCSourceCurrentUa, 1_500_000, 1_500_000, 0x33, 0x19);
    check(Own::AudioAccessoryEnable, 1, 1, 0x31, 0x29);
    check(Own::AdcRateHz, 799, 400, 0x81, 0x4C);
    check(Own::ColdHysteresisUv, 100_000, 89_600, 0x82, 0x07);
    check(Own::LedMode, LedMode::Manual.into(), 6, 0x90, 0x06);
    check(Own::GaugeLowMpct, 20_000, 20_000, 0xE6, 0xF0);
    check(Own::GaugeCurveUv, 4_350_000, 4_350_000, 0xE7, 0x04);
    check(Own::GaugeSocIntervalS, 4, 0, 0xE8, 0x04);
    check(Own::GaugeResistanceChargeWaitS, 100, 90, 0xE9, 0x30);
    check(Own::GaugeSocFallMpct, 1000, 1000, 0xEB, 0x50);
    check(Own::GaugeResistanceMinVoltageUv, 3_400_000, 3_400_000, 0xEC, 0x18);
}

#[test]
fn unknown_and_clamped_codes_are_never_written() {
    let mut rig = rig();
    rig.sim().reset_counters();
    for (property, request) in [
        (ChargeVoltageUv, 4_608_001),
        (ChargeCurrentUa, 3_072_000),
        (WatchdogMs, 80_001),
        (WatchdogMs, 999),
        (BoostCurrentLimitUa, i32::MAX),
    ] {
        assert_eq!(rig.charger.set(property, request), Err(Error::Range), "{property:?}");
    }
    assert_eq!(rig.sim().counters().writes, 0);
}

#[test]
fn the_safety_timer_switch_covers_both_timers() {
    let mut rig = rig();
    rig.charger.set(SafetyTimerEnable, 0).unwrap();
    assert_eq!(peek(&rig, [0x8D, 0x8E]), [0x8C, 0x38]);
    rig.charger.set(Own::ChargeTimerEnable, 1).unwrap();
    assert_eq!(rig.charger.get(SafetyTimerEnable), Ok(0));
    rig.charger.set(SafetyTimerEnable, 1).unwrap();
    assert_eq!(peek(&rig, [0x8D, 0x8E]), [0x8D, 0xB8]);
}

#[test]
fn only_its_own_switch_lifts_the_boost_limit() {
    let mut rig = rig();
    rig.charger.set(Own::BoostCurrentLimitEnable, 0).unwrap();
    assert_eq!(peek(&rig, [0x13]), [0x97]);
    assert_eq!(rig.charger.get(BoostCurrentLimitUa), Ok(i32::MAX));
    rig.charger.set(Own::BoostCurrentLimitEnable, 1).unwrap();
    assert_eq!(peek(&rig, [0x13]), [0x94]);
}

/// At 60 µA a code is 213.3 Ω. A 103AT has 27.28 kΩ at 0 °C (code 127.9), and 4.16 kΩ at 50 °C (code 19.5).
#[test]
fn temperature_limits_round_towards_the_inside() {
    let mut rig = rig();
    assert!((0..300).contains(&rig.charger.set(ColdLimitMdegc, 0).unwrap()));
    assert!((48_500..=50_000).contains(&rig.charger.set(HotLimitMdegc, 50_000).unwrap()));
    assert_eq!(peek(&rig, [0x84, 0x85]), [0x7F, 0x14]);
    rig.charger.set(Own::BoostColdLimitMdegc, 0).unwrap();
    rig.charger.set(Own::GpadcHotLimitMdegc, 50_000).unwrap();
    assert_eq!(peek(&rig, [0x86, 0x89]), [0x7F, 0x14]);
}

/// At 20 µA a code is 640 Ω. With 47 kΩ and B = 4000, 45 °C is 20.2 kΩ (code 31.6).
#[test]
fn temperature_limits_follow_the_thermistor_and_the_bias() {
    let mut rig = rig();
    rig.charger.set_thermistor(Thermistor::new(47_000, 4000)).unwrap();
    rig.charger.set(Own::ThermistorBiasUa, 20).unwrap();
    rig.charger.set(HotLimitMdegc, 45_000).unwrap();
    assert_eq!(peek(&rig, [0x81, 0x85]), [0x08, 0x20]);
}

#[test]
fn a_limit_is_not_written_for_a_bias_that_a_reset_has_changed() {
    let mut rig = rig();
    rig.charger.set(Own::ThermistorBiasUa, 20).unwrap();
    rig.sim().poke(0x81, 0x0C);
    assert_eq!(rig.charger.set(HotLimitMdegc, 50_000), Err(Error::NotReady));
    assert_eq!(peek(&rig, [0x85]), [0x17]);
    rig.charger.set(HotLimitMdegc, 50_000).unwrap();
    assert_eq!(peek(&rig, [0x85]), [0x14]);
}

#[test]
fn the_chip_stops_at_the_limit_that_was_set() {
    let mut rig = plugged(Source::DCP);
    rig.charger.set(HotLimitMdegc, 40_000).unwrap();
    for (mdegc, faults) in [(38_000, Faults::NONE), (40_500, Faults::BATTERY_HOT)] {
        rig.sim().set_temperature_mdegc(mdegc);
        rig.sim().advance_ms(1000);
        assert_eq!(rig.charger.status().unwrap().faults, faults);
    }
}

#[test]
fn the_thermistor_counts_as_enabled_only_when_biased_and_converted() {
    for (register, byte) in [(0x80, 0xD2), (0x81, 0x04), (0x81, 0x8C)] {
        let mut rig = rig();
        rig.sim().poke(register, byte);
        assert_eq!(rig.charger.get(ThermistorEnable), Ok(0));
        rig.charger.set(ThermistorEnable, 1).unwrap();
        assert_eq!(peek(&rig, [0x80, 0x81]), [0xF2, 0x0C]);
    }
}

#[test]
fn the_boosts_cut_off_rounds_up() {
    let mut rig = rig();
    assert_eq!(rig.charger.set(Own::BoostMinBatteryUv, 2_600_001), Ok(2_800_000));
    assert_eq!(rig.sim().peek(0x13), 0x98);
}
