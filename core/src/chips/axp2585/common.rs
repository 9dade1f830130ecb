//! The common properties.

use super::registers::*;
use super::{adc, temperature};
use crate::charger::driver::scale::{plain, Rounding, Scale, INVERTED, SWITCH};
use crate::charger::driver::table::{common_properties, CommonTable};

/// The code in IBOOST for no limit.
pub(super) const UNLIMITED: i32 = 3;

const BOOST_CURRENT: Scale = Scale::table(&[500_000, 900_000, 1_500_000, i32::MAX]).up_to(UNLIMITED as i16 - 1);

const BOTH_TIMERS: Scale =
    SWITCH.with(|device, timer2, request| plain(device, timer2, request) & plain(device, TIMER1_EN, request));

pub(super) const COMMON: CommonTable = common_properties! {
    ChargeEnable: CHG_EN, SWITCH;
    ChargeVoltageUv: VREG, Scale::linear(3_840_000, 16_000, 0, 48);
    ChargeCurrentUa: ICHG, Scale::linear(0, 64_000, 0, 47);
    PrechargeCurrentUa: IPRECHG, Scale::linear(64_000, 64_000, 0, 15);
    TerminationCurrentUa: ITERM, Scale::linear(64_000, 64_000, 0, 15);
    InputCurrentLimitUa: IINLIM, Scale::linear(100_000, 50_000, 0, 63);
    BatteryVoltageUv: VBAT_H, adc::BATTERY_VOLTAGE;
    BatteryCurrentUa: ICHG_H, adc::BATTERY_CURRENT;
    BatteryTemperatureMdegc: TS_H, temperature::MEASURED;
    DieTemperatureMdegc: TDIE_H, adc::DIE_TEMPERATURE;
    InputEnable: OTG_PATH, INVERTED;
    InputVoltageLimitUv: VINDPM, Scale::linear(3_880_000, 80_000, 0, 15);
    SystemMinVoltageUv: VSYS_MIN, Scale::linear(3_000_000, 100_000, 0, 7);
    PrechargeVoltageUv: BATLOWV, Scale::linear(2_800_000, 200_000, 0, 1).rounding(Rounding::Up);
    TerminationEnable: TERM_EN, SWITCH;
    RechargeOffsetUv: VRECHG, Scale::linear(100_000, 100_000, 0, 1);
    SafetyTimerEnable: TIMER2_EN, BOTH_TIMERS;
    SafetyTimerS: TIMER2, Scale::table(&[18_000, 28_800, 43_200, 72_000]);
    PrechargeTimerS: TIMER1, Scale::linear(2400, 600, 0, 3);
    WatchdogMs: WD_TIME, Scale::table(&[0, 1000, 2000, 4000, 8000, 40_000, 80_000]).rounding(Rounding::Timer);
    ThermalRegulationMdegc: TREG, Scale::linear(60_000, 20_000, 0, 3);
    ThermistorEnable: TS_IGNORE, temperature::PROTECTION;
    ColdLimitMdegc: VLTF_CHG, temperature::COLD_LIMIT;
    HotLimitMdegc: VHTF_CHG, temperature::HOT_LIMIT;
    BoostEnable: BOOST_EN, SWITCH;
    BoostVoltageUv: VBOOST, Scale::linear(4_550_000, 64_000, 0, 15);
    BoostCurrentLimitUa: IBOOST, BOOST_CURRENT;
};
