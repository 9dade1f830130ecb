use cellkeeper_core::charger::{Key, Property::*};
use cellkeeper_core::chips::tc7734::{Property as Own, Sequence};
use cellkeeper_core::Error;
use cellkeeper_sim::Source;

use crate::{plugged, rig};

#[track_caller]
fn writes(property: impl Key, request: i32, applied: i32, register: u8, expected: u16) {
    let mut rig = rig();
    assert_eq!(rig.charger.set(property, request), Ok(applied));
    assert_eq!(rig.sim().peek(register), expected);
    assert_eq!(rig.charger.get(property), Ok(applied));
}

#[track_caller]
fn refuses(property: impl Key, request: i32, error: Error) {
    let mut rig = rig();
    assert_eq!(rig.charger.set(property, request), Err(error));
    assert_eq!(rig.sim().counters().writes, 0);
}

#[test]
fn charge_limits_round_down() {
    writes(ChargeVoltageUv, 4_199_000, 4_150_000, 0x09, 0x91);
    writes(PrechargeVoltageUv, 3_200_000, 3_200_000, 0x09, 0x9E);
    writes(ChargeCurrentUa, 499_000, 400_000, 0x0A, 0xC6);
    writes(PrechargeCurrentUa, 249_000, 100_000, 0x0A, 0x42);
    writes(TerminationCurrentUa, 80_000, 75_000, 0x0A, 0xC1);
    writes(InputCurrentLimitUa, 900_000, 700_000, 0x0D, 0xE5);
    writes(Own::DcpChargeCurrentUa, 1_300_000, 1_250_000, 0x0D, 0xA0);
    writes(Own::CdpChargeCurrentUa, 1_500_000, 1_500_000, 0x0D, 0xF0);
}

#[test]
fn the_highest_currents_are_written_as_fixed_codes() {
    writes(ChargeCurrentUa, 1_500_000, 1_500_000, 0x0A, 0xF2);
    writes(InputCurrentLimitUa, 1_500_000, 1_500_000, 0x0D, 0xE9);
}

#[test]
fn a_small_current_is_refused_and_never_becomes_automatic() {
    for request in [0, 300_000, 399_999] {
        refuses(ChargeCurrentUa, request, Error::Range);
    }
    refuses(InputCurrentLimitUa, 0, Error::Range);
    refuses(ChargeCurrentUa, 1_600_000, Error::Range);
    refuses(ChargeVoltageUv, 4_350_000, Error::Range);
}

#[test]
fn automatic_currents_read_as_the_most_that_they_give() {
    let mut rig = plugged(Source::DCP);
    assert_eq!(rig.sim().truth().charge_current_ua, 1_500_000);
    assert_eq!(rig.charger.get(ChargeCurrentUa), Ok(1_500_000));
    assert_eq!(rig.charger.get(InputCurrentLimitUa), Ok(1_500_000));
    assert_eq!(rig.charger.get(Own::ChargeCurrentAutoEnable), Ok(1));
}

#[test]
fn leaving_automatic_gives_500_ma_and_keeps_a_fixed_setting() {
    writes(Own::ChargeCurrentAutoEnable, 0, 0, 0x0A, 0xCA);
    writes(Own::InputCurrentAutoEnable, 0, 0, 0x0D, 0xE4);

    let mut rig = rig();
    rig.charger.set(ChargeCurrentUa, 400_000).unwrap();
    rig.charger.set(Own::ChargeCurrentAutoEnable, 0).unwrap();
    assert_eq!(rig.sim().peek(0x0A), 0xC6);
    rig.charger.set(Own::ChargeCurrentAutoEnable, 1).unwrap();
    assert_eq!(rig.sim().peek(0x0A), 0xC2);
}

#[test]
fn undocumented_codes_have_no_value() {
    let mut rig = rig();
    rig.sim().set_frozen(true);
    for (register, value) in [(0x03, 0x76), (0x04, 0xFB), (0x0A, 0xF6), (0x0D, 0xEA), (0x0E, 0x06)] {
        rig.sim().poke(register, value);
    }
    for property in [ChargeCurrentUa, InputCurrentLimitUa, HotLimitMdegc] {
        assert_eq!(rig.charger.get(property), Err(Error::Undocumented));
    }
    for property in [Own::Ldo2VoltageUv, Own::Dcdc1VoltageUv, Own::Dcdc2VoltageUv] {
        assert_eq!(rig.charger.get(property), Err(Error::Undocumented));
    }
}

#[test]
fn the_charge_cycle_is_configured() {
    writes(ChargeEnable, 0, 0, 0x02, 0x05);
    writes(Own::StandbyCdpChargeEnable, 1, 1, 0x02, 0x0F);
    writes(RechargeOffsetUv, 300_000, 300_000, 0x0B, 0xDC);
    writes(Own::RechargeEnable, 0, 0, 0x0B, 0x1C);
    writes(InputVoltageLimitUv, 4_400_000, 4_250_000, 0x0B, 0x6C);
    writes(Own::OverVoltageOffsetUv, 99_000, 50_000, 0x0B, 0x5E);
    writes(Own::OverVoltageOffsetUv, 200_000, 200_000, 0x0B, 0x58);
    writes(TerminationEnable, 0, 0, 0x0B, 0x5D);
}

#[test]
fn the_safety_timer_switch_covers_both_timers() {
    let mut rig = rig();
    rig.charger.set(PrechargeTimerS, 3599).unwrap();
    assert_eq!(rig.charger.set(SafetyTimerS, 25_000), Ok(21_600));
    assert_eq!(rig.sim().peek(0x0C), 0x16);
    rig.charger.set(Own::PrechargeTimerEnable, 0).unwrap();
    assert_eq!(rig.sim().peek(0x0C), 0x12);
    assert_eq!(rig.charger.get(SafetyTimerEnable), Ok(0));
    rig.charger.set(SafetyTimerEnable, 0).unwrap();
    assert_eq!(rig.sim().peek(0x0C), 0x10);
    rig.charger.set(SafetyTimerEnable, 1).unwrap();
    assert_eq!(rig.sim().peek(0x0C), 0x16);
}

#[test]
fn temperature_limits_round_inwards_though_their_codes_are_out_of_order() {
    writes(HotLimitMdegc, 49_000, 45_000, 0x0E, 0x00);
    writes(HotLimitMdegc, 59_000, 50_000, 0x0E, 0x04);
    writes(HotLimitMdegc, 60_000, 60_000, 0x0E, 0x02);
    writes(ColdLimitMdegc, 1, 10_000, 0x0E, 0x0A);
    writes(Own::ThermistorOhm, 100_000, 100_000, 0x0E, 0x03);
    writes(Own::HotDischargeEnable, 1, 1, 0x0E, 0x12);
    refuses(Own::ThermistorOhm, 47_000, Error::Range);
}

#[test]
fn rails_are_set_in_volts() {
    writes(Own::Dcdc4Enable, 0, 0, 0x00, 0x3B);
    writes(Own::Ldo2Enable, 0, 0, 0x00, 0x79);
    writes(Own::Ldo1VoltageUv, 1_250_000, 1_200_000, 0x03, 0x60);
    writes(Own::Ldo2VoltageUv, 2_400_000, 2_300_000, 0x03, 0x46);
    writes(Own::Dcdc1VoltageUv, 1_400_000, 1_400_000, 0x04, 0xAA);
    writes(Own::Dcdc2VoltageUv, 1_800_000, 1_800_000, 0x04, 0xD2);
    writes(Own::Dcdc3VoltageUv, 3_000_000, 3_000_000, 0x05, 0x0B);
    writes(Own::Dcdc3AntiphaseEnable, 0, 0, 0x05, 0x06);
    writes(Own::Dcdc4AntiphaseEnable, 1, 1, 0x05, 0x8E);
    writes(Own::Dcdc2OverCurrentInterruptEnable, 0, 0, 0x12, 0x10);
    writes(Own::Dcdc3PowerGoodPinEnable, 0, 0, 0x14, 0x20);
    refuses(Own::Dcdc1VoltageUv, 1_450_000, Error::Range);
}

#[test]
fn the_sequence_is_set_in_milliseconds() {
    writes(Own::ExternalDelayMs, 8, 8, 0x06, 0x07);
    writes(Own::Dcdc2DelayMs, 7, 4, 0x06, 0x08);
    writes(Own::Dcdc4DelayMs, 2, 2, 0x06, 0x14);
    writes(Own::Sequence, Sequence::Dcdc2First.into(), 1, 0x07, 0x86);
    writes(Own::OffSequenceEnable, 0, 0, 0x07, 0x46);
    writes(Own::ExternalDelayEnable, 1, 1, 0x07, 0x07);
    writes(Own::PowerGoodDelayMs, 99, 20, 0x0F, 0x68);
}

#[test]
fn the_backlight_has_32_steps_and_saturates() {
    writes(Own::BacklightEnable, 1, 1, 0x00, 0xFB);
    writes(Own::BacklightMpct, 52_000, 50_000, 0x08, 0x90);
    writes(Own::BacklightMpct, 100_000, 100_000, 0x08, 0xA0);
    writes(Own::Led1UnusedInterruptEnable, 1, 1, 0x13, 0x04);

    let mut rig = rig();
    rig.sim().poke(0x08, 0xBF);
    assert_eq!(rig.charger.get(Own::BacklightMpct), Ok(100_000));
}

#[test]
fn the_lockout_stays_below_the_warning() {
    writes(Own::SystemLowVoltageUv, 3_500_000, 3_550_000, 0x0F, 0xAA);
    writes(Own::SystemOffVoltageUv, 2_601_000, 2_900_000, 0x0F, 0x66);
    refuses(Own::SystemLowVoltageUv, 3_000_000, Error::Interlock);
    refuses(Own::SystemOffVoltageUv, 3_350_000, Error::Interlock);

    let mut rig = rig();
    rig.charger.set(Own::SystemOffVoltageUv, 2_900_000).unwrap();
    assert_eq!(rig.charger.set(Own::SystemLowVoltageUv, 2_900_000), Err(Error::Interlock));
}

#[test]
fn what_the_chip_lacks_is_unsupported() {
    let mut rig = rig();
    for property in [BatteryVoltageUv, BatteryCurrentUa, BatteryTemperatureMdegc, ThermistorEnable, WatchdogMs] {
        assert_eq!(rig.charger.get(property), Err(Error::Unsupported));
    }
    assert_eq!(rig.charger.enter_ship_mode(), Err(Error::Unsupported));
}
