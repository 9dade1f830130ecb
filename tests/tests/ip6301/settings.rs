use cellkeeper_core::charger::Property::*;
use cellkeeper_core::charger::{Key, Property};
use cellkeeper_core::chips::ip6301::Property as Own;
use cellkeeper_core::Error;
use cellkeeper_sim::Failure;

use crate::{charging, rig};

#[track_caller]
fn check(property: impl Key, request: i32, applied: i32, bytes: &[(u8, u16)]) {
    let mut rig = rig();
    assert_eq!(rig.charger.set(property, request), Ok(applied));
    assert_eq!(rig.charger.get(property), Ok(applied));
    for &(register, byte) in bytes {
        assert_eq!(rig.sim().peek(register), byte, "register {register:#04X}");
    }
}

#[test]
fn the_charge_voltage_counts_the_hidden_offset() {
    assert_eq!(rig().charger.get(ChargeVoltageUv), Ok(4_228_000));
    check(ChargeVoltageUv, 4_200_000, 4_200_000, &[(0x50, 0x0D)]);
    check(ChargeVoltageUv, 4_299_999, 4_242_000, &[(0x50, 0x3D)]);
    check(ChargeVoltageUv, 4_350_000, 4_350_000, &[(0x50, 0x8D)]);
    check(ChargeVoltageUv, 4_442_000, 4_442_000, &[(0x50, 0xFD)]);
}

#[test]
fn the_charge_current_has_two_slopes() {
    check(ChargeCurrentUa, 25_000, 25_000, &[(0x53, 0xC0)]);
    check(ChargeCurrentUa, 649_999, 600_000, &[(0x53, 0xD7)]);
    check(ChargeCurrentUa, 650_000, 650_000, &[(0x53, 0xD8)]);
    check(ChargeCurrentUa, 1_000_000, 1_000_000, &[(0x53, 0xDF)]);
}

#[test]
fn precharge_is_a_tenth_and_cannot_be_set() {
    let mut rig = rig();
    rig.charger.set(ChargeCurrentUa, 700_000).unwrap();
    assert_eq!(rig.charger.get(PrechargeCurrentUa), Ok(70_000));
    assert_eq!(rig.charger.set(PrechargeCurrentUa, 70_000), Err(Error::Unsupported));
}

#[test]
fn an_input_limit_sets_the_clamp_and_the_loop_at_or_below_the_request() {
    check(InputCurrentLimitUa, 100_000, 100_000, &[(0x0A, 0x84), (0x51, 0x06)]);
    check(InputCurrentLimitUa, 899_999, 500_000, &[(0x0A, 0x8C), (0x51, 0x16)]);
    check(InputCurrentLimitUa, 1_200_000, 1_200_000, &[(0x0A, 0x9C), (0x51, 0x26)]);
    check(InputCurrentLimitUa, 1_500_000, 1_500_000, &[(0x0A, 0xA4), (0x51, 0x36)]);
    check(InputCurrentLimitUa, 2_000_000, 2_000_000, &[(0x0A, 0xB4), (0x51, 0x46)]);
    check(InputVoltageLimitUv, 4_650_000, 4_650_000, &[(0x0A, 0x64), (0x51, 0x22)]);
    check(InputVoltageLimitUv, 4_799_999, 4_750_000, &[(0x0A, 0xA4), (0x51, 0x2A)]);
    check(InputVoltageLimitUv, 4_800_000, 4_800_000, &[(0x0A, 0xE4), (0x51, 0x2E)]);
}

#[test]
fn an_input_limit_switches_its_loop_on() {
    let mut rig = rig();
    rig.sim().poke(0x50, 0x21);
    rig.charger.set(InputCurrentLimitUa, 500_000).unwrap();
    assert_eq!(rig.sim().peek(0x50), 0x25);
    rig.charger.set(InputVoltageLimitUv, 4_700_000).unwrap();
    assert_eq!(rig.sim().peek(0x50), 0x2D);
}

#[test]
fn only_its_own_switch_lifts_the_clamp() {
    let mut rig = rig();
    rig.charger.set(Own::InputCurrentClampEnable, 0).unwrap();
    assert_eq!(rig.sim().peek(0x0A), 0xBC);
    assert_eq!(rig.charger.get(InputCurrentLimitUa), Ok(i32::MAX));
    rig.charger.set(Own::InputCurrentClampEnable, 1).unwrap();
    assert_eq!(rig.sim().peek(0x0A), 0x8C);
}

#[test]
fn other_settings_keep_the_undocumented_bits() {
    check(TerminationCurrentUa, 99_999, 62_000, &[(0x51, 0x25)]);
    check(SafetyTimerEnable, 0, 0, &[(0x53, 0x17)]);
    check(Own::TaperTimerEnable, 0, 0, &[(0x53, 0x97)]);
    check(Own::InputCurrentLoopUa, 2_500_000, 2_500_000, &[(0x51, 0x66)]);
    check(Own::LdoVoltageUv, 3_300_000, 3_300_000, &[(0x4D, 0x27)]);
    check(Own::BatteryUnderVoltageUv, 3_100_001, 3_300_000, &[(0x02, 0xAD)]);
    check(Own::BatteryLowUv, 3_400_001, 3_500_000, &[(0x02, 0xAB)]);
    check(Own::ThermalShutdownMdegc, 134_000, 120_000, &[(0x08, 0x05)]);
    check(Own::PowerOffByHeatEnable, 1, 1, &[(0x97, 0x5D)]);
    check(Own::PowerOffMinMs, 3999, 2000, &[(0x04, 0x24)]);
    check(Own::BatteryCurrentClampEnable, 1, 1, &[(0x05, 0x7B)]);
    check(Own::LedMode, 1, 1, &[(0x58, 0x04)]);
    check(WatchdogMs, 7999, 2000, &[(0x1A, 0x09)]);
    check(WatchdogMs, 0, 0, &[(0x1A, 0x02)]);
}

#[test]
fn a_request_out_of_range_writes_nothing() {
    let mut rig = rig();
    rig.sim().reset_counters();
    let requests: [(Property, i32); 6] = [
        (ChargeVoltageUv, 4_199_999),
        (ChargeVoltageUv, 4_442_001),
        (ChargeCurrentUa, 24_999),
        (ChargeCurrentUa, 1_000_001),
        (InputCurrentLimitUa, i32::MAX),
        (WatchdogMs, 499),
    ];
    for (property, request) in requests {
        assert_eq!(rig.charger.set(property, request), Err(Error::Range), "{property:?}");
    }
    assert_eq!(rig.charger.set(Own::InputCurrentLoopUa, 2_900_000), Err(Error::Range));
    assert_eq!(rig.sim().counters().writes, 0);
}

#[test]
fn charging_stops_around_a_change_and_not_for_the_same_value() {
    let mut rig = charging();
    for (property, value) in [(ChargeVoltageUv, 4_200_000), (ChargeCurrentUa, 300_000), (TerminationCurrentUa, 62_000)]
    {
        for writes in [3, 0] {
            rig.sim().reset_counters();
            rig.charger.set(property, value).unwrap();
            assert_eq!(rig.sim().counters().writes, writes);
            assert_eq!(rig.sim().peek(0x58), 0x02);
        }
    }
}

#[test]
fn a_change_that_fails_leaves_charging_stopped() {
    let mut rig = charging();
    rig.sim().fail_transfers(10, 1, Failure::Before);
    assert_eq!(rig.charger.set(ChargeVoltageUv, 4_200_000), Err(Error::Bus));
    assert_eq!(rig.charger.bus_error().unwrap().register, 0x50);
    assert_eq!(rig.sim().peek(0x58), 0x00);
}
