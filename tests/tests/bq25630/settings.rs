use cellkeeper_core::charger::{Charger, Key, Property::*};
use cellkeeper_core::chips::bq25630::{self, BatfetMode, Cc, DataLine, Property as Own, Role, ZoneCurrent};
use cellkeeper_core::{Error, HalBus};
use cellkeeper_sim::{chips, Handle, Simulator, Source};

use crate::rig;

#[track_caller]
fn writes(property: impl Key, request: i32, applied: i32, register: u8, expected: u16) {
    let mut rig = rig();
    rig.sim().set_frozen(true);
    assert_eq!(rig.charger.set(property, request), Ok(applied));
    assert_eq!(rig.sim().peek(register), expected);
    assert_eq!(rig.charger.get(property), Ok(applied));
}

#[test]
fn limits_land_in_their_little_endian_words() {
    writes(ChargeCurrentUa, 5_040_000, 5_040_000, 0x02, 0x0FC0);
    writes(ChargeCurrentUa, 619_999, 600_000, 0x02, 0x01E0);
    writes(ChargeVoltageUv, 4_359_000, 4_350_000, 0x04, 0x0D98);
    writes(ChargeVoltageUv, 3_500_000, 3_500_000, 0x04, 0x0AF0);
    writes(InputCurrentLimitUa, 500_000, 500_000, 0x06, 0x0190);
    writes(InputVoltageLimitUv, 16_800_000, 16_800_000, 0x08, 0x3480);
    writes(BoostCurrentLimitUa, 3_200_000, 3_200_000, 0x0A, 0x0A00);
    writes(BoostVoltageUv, 9_000_000, 9_000_000, 0x0C, 0x1C20);
    writes(SystemMinVoltageUv, 2_600_000, 2_560_000, 0x0E, 0x0800);
    writes(PrechargeCurrentUa, 1_000_000, 1_000_000, 0x10, 0x0320);
    writes(TerminationCurrentUa, 39_000, 30_000, 0x12, 0x0018);
}

#[test]
fn timers_and_switches_keep_the_reserved_ones() {
    writes(SafetyTimerS, 86_400, 86_400, 0x14, 0x9D);
    writes(PrechargeTimerS, 3600, 1800, 0x14, 0x9E);
    writes(SafetyTimerEnable, 0, 0, 0x14, 0x98);
    writes(Own::TopOffTimerS, 2700, 2700, 0x15, 0x3E);
    writes(Own::TrickleCurrentUa, 79_000, 20_000, 0x15, 0x06);
    writes(RechargeOffsetUv, 200_000, 200_000, 0x15, 0x27);
    writes(ChargeEnable, 0, 0, 0x16, 0x81);
    writes(InputEnable, 0, 0, 0x16, 0xB1);
    writes(WatchdogMs, 100_000, 80_000, 0x16, 0xA2);
    writes(ThermalRegulationMdegc, 100_000, 60_000, 0x17, 0x0F);
    writes(Own::InputOverVoltageUv, 6_500_000, 6_500_000, 0x17, 0x4E);
    writes(BoostEnable, 1, 1, 0x18, 0x44);
    writes(Own::BatfetMode, BatfetMode::Standby.into(), 3, 0x18, 0x07);
    writes(Own::BatteryOverCurrentUa, 6_000_000, 6_000_000, 0x19, 0x41);
    writes(Own::BoostMinBatteryUv, 2_600_000, 2_600_000, 0x19, 0x91);
    writes(Own::PowerGoodVoltageUv, 10_400_000, 10_400_000, 0x1A, 0x60);
    writes(PrechargeVoltageUv, 2_600_000, 2_700_000, 0x1A, 0x02);
}

#[test]
fn the_jeita_profile_rounds_to_the_safe_side() {
    writes(Own::ColdThresholdMdegc, -5000, -5000, 0x1B, 0x0D);
    writes(Own::BoostHotLimitMdegc, 0, 0, 0x1B, 0x1F);
    writes(Own::ChargeRate, 4, 4, 0x1B, 0x4F);
    writes(Own::CoolThresholdMdegc, 6000, 7500, 0x1C, 0x45);
    writes(Own::PrewarmThresholdMdegc, 39_000, 37_500, 0x1C, 0x89);
    writes(Own::WarmVoltageDropUv, 250_000, 300_000, 0x1D, 0x3F);
    writes(Own::PrecoolCurrent, ZoneCurrent::FortyPercent.into(), 2, 0x1E, 0xDE);
}

#[test]
fn the_floors_that_guard_the_cell_round_up() {
    writes(Own::BatteryUnderVoltageUv, 2_100_000, 2_200_000, 0x19, 0x81);
    writes(Own::BatteryUnderVoltageUv, 1_800_000, 1_800_000, 0x19, 0xA1);
    writes(Own::BoostMinBatteryUv, 2_601_000, 2_800_000, 0x19, 0x89);
}

#[test]
fn pull_downs() {
    writes(Own::BatteryAutoPullDownEnable, 0, 0, 0x16, 0x21);
    writes(Own::BatteryPullDownEnable, 1, 1, 0x16, 0xE1);
    writes(Own::PmidPullDownEnable, 1, 1, 0x16, 0xA9);
    writes(Own::SystemPullDownEnable, 1, 1, 0x1A, 0x04);
}

#[test]
fn port_settings() {
    writes(Own::TypeCRole, Role::Dual.into(), 2, 0x44, 0x88);
    writes(Own::TypeCSourceCurrentUa, 2_000_000, 1_500_000, 0x44, 0x18);
    writes(Own::TypeCEnable, 0, 0, 0x45, 0x96);
    writes(Own::LiquidHiccupCount, 4, 4, 0x46, 0x24);
    writes(Own::LiquidThresholdUv, 1_000_000, 1_000_000, 0x47, 0x96);
    writes(Own::DataPlusDrive, DataLine::Mv3300.into(), 6, 0x4A, 0xC0);
    writes(Own::HvdcpNineVoltEnable, 1, 1, 0x4A, 0x02);
    writes(Own::LowPowerInputCurrentUa, 100_000, 100_000, 0x4C, 0x28);
    assert_eq!(rig().charger.set(Own::Cc1Drive, Cc::Open.into()), Err(Error::Range));
}

#[test]
fn power_good_follows_its_threshold_and_does_not_stop_the_charge() {
    let mut rig = rig();
    rig.sim().plug(Source::DCP);
    rig.sim().advance_ms(3000);
    assert_eq!(rig.charger.get(Own::PowerGood), Ok(1));
    rig.charger.set(Own::PowerGoodVoltageUv, 7_400_000).unwrap();
    assert_eq!((rig.charger.get(Own::PowerGood), rig.sim().peek(0x1F) & 0x80), (Ok(0), 0));
    assert!(rig.sim().truth().cell_current_ua > 0);
}

#[test]
fn a_short_watchdog_period_does_not_switch_it_off() {
    assert_eq!(rig().charger.set(WatchdogMs, 39_999), Err(Error::Range));
}

#[test]
fn a_hot_limit_below_55_degrees_suspends_the_warm_zone_and_a_higher_one_lifts_that() {
    let mut rig = rig();
    assert_eq!(rig.charger.set(HotLimitMdegc, 48_000), Ok(47_500));
    assert_eq!([0x1C, 0x1D].map(|register| rig.sim().peek(register)), [0x86, 0x4F]);
    assert_eq!(rig.charger.set(HotLimitMdegc, 55_000), Ok(55_000));
    assert_eq!([0x1B, 0x1D].map(|register| rig.sim().peek(register)), [0x0E, 0x7F]);
    assert_eq!(rig.charger.set(ColdLimitMdegc, 1000), Ok(5000));
    assert_eq!([0x1C, 0x1E].map(|register| rig.sim().peek(register)), [0x06, 0xCF]);
}

#[test]
fn the_low_resistance_battery_switch_cannot_raise_a_small_current() {
    let mut rig = rig();
    assert_eq!(rig.charger.set(Own::BatfetFullOnEnable, 1), Err(Error::Interlock));
    rig.charger.set(PrechargeCurrentUa, 320_000).unwrap();
    rig.charger.set(TerminationCurrentUa, 240_000).unwrap();
    assert_eq!(rig.charger.set(Own::BatfetFullOnEnable, 1), Ok(1));
    assert_eq!(rig.charger.set(ChargeCurrentUa, 300_000), Err(Error::Interlock));
    assert_eq!(rig.sim().peek(0x02), 0x0640);
}

#[test]
fn the_low_resistance_battery_switch_shows_in_the_trickle_current() {
    let mut rig = rig();
    rig.sim().poke(0x15, 0x46);
    assert_eq!(rig.charger.get(Own::TrickleCurrentUa), Ok(80_000));
    assert_eq!(rig.charger.set(Own::TrickleCurrentUa, 80_000), Ok(80_000));
    assert_eq!(rig.charger.set(Own::TrickleCurrentUa, 20_000), Err(Error::Interlock));
    assert_eq!(rig.sim().peek(0x15), 0x66);
}

#[test]
fn currents_that_the_chip_lowers_below_the_battery_switchs_floor_read_as_that_floor() {
    let mut rig = rig();
    rig.charger.set(ChargeCurrentUa, 400_000).unwrap();
    rig.charger.set(PrechargeCurrentUa, 320_000).unwrap();
    rig.charger.set(TerminationCurrentUa, 240_000).unwrap();
    rig.charger.set(Own::BatfetFullOnEnable, 1).unwrap();
    assert!(rig.sim().expire_watchdog());
    assert_eq!(rig.sim().peek(0x02), 0x00A0);
    assert_eq!(rig.charger.get(ChargeCurrentUa), Ok(320_000));
    bq25630::reset_registers(&mut rig.charger).unwrap();
    assert_eq!([0x10, 0x12, 0x15].map(|register| rig.sim().peek(register)), [0x00A0, 0x00A0, 0x66]);
    assert_eq!(rig.charger.get(PrechargeCurrentUa), Ok(320_000));
    assert_eq!(rig.charger.get(TerminationCurrentUa), Ok(240_000));
}

#[test]
fn an_input_without_power_good_also_blocks_a_system_reset() {
    for (status, vbus, faults) in [(0x00, 0x30, 0x00), (0x00, 0x00, 0x80)] {
        let mut rig = rig();
        rig.sim().set_frozen(true);
        for (register, byte) in [(0x1F, status), (0x21, vbus), (0x22, faults)] {
            rig.sim().poke(register, byte);
        }
        assert_eq!(bq25630::reset_system(&mut rig.charger), Err(Error::Interlock));
    }
}

#[test]
fn feeding_the_watchdog_keeps_the_charge_current() {
    let mut rig = rig();
    rig.charger.set(ChargeCurrentUa, 1_000_000).unwrap();
    for _ in 0..5 {
        rig.sim().advance_ms(30_000);
        rig.charger.feed_watchdog().unwrap();
    }
    assert_eq!(rig.charger.get(ChargeCurrentUa), Ok(1_000_000));
    rig.sim().advance_ms(41_000);
    assert_eq!(rig.charger.get(ChargeCurrentUa), Ok(500_000));
}

#[test]
fn ship_mode_isolates_the_cell_after_its_delay() {
    let mut rig = rig();
    rig.charger.enter_ship_mode().unwrap();
    assert_eq!(rig.sim().peek(0x18), 0x06);
    rig.sim().advance_ms(13_000);
    assert!(rig.sim().truth().battery_isolated);
}

#[test]
fn resets_restore_the_defaults_and_a_system_reset_that_would_be_ignored_is_refused() {
    let mut rig = rig();
    rig.charger.set(ChargeVoltageUv, 4_100_000).unwrap();
    bq25630::reset_registers(&mut rig.charger).unwrap();
    assert_eq!(rig.sim().peek(0x04), 0x0D20);

    rig.sim().plug(Source::DCP);
    rig.sim().advance_ms(3000);
    rig.charger.set(ChargeVoltageUv, 4_100_000).unwrap();
    assert_eq!(bq25630::reset_system(&mut rig.charger), Err(Error::Interlock));
    rig.charger.set(Own::BatfetWithInputEnable, 1).unwrap();
    bq25630::reset_system(&mut rig.charger).unwrap();
    rig.sim().advance_ms(15_000);
    assert_eq!(rig.sim().peek(0x04), 0x0D20);
}

#[test]
fn another_part_number_is_the_wrong_chip() {
    let sim = std::cell::RefCell::new(Simulator::new(&chips::BQ25630));
    sim.borrow_mut().poke(0x4D, 0x05);
    let mut charger = Charger::new(&bq25630::CHIP, HalBus::new(Handle(&sim), Handle(&sim)));
    assert_eq!(charger.init(), Err(Error::WrongChip));
    assert_eq!(charger.set(ChargeEnable, 1), Err(Error::Argument));
    assert_eq!(sim.borrow().counters().writes, 0);
}
