//! The common properties.

use super::registers::*;
use super::{adc, limits, power};
use crate::charger::driver::scale::{Scale, SWITCH};
use crate::charger::driver::table::{common_properties, CommonTable};

/// Four voltages, each with 0, 14, 28 or 42 mV on top.
const VOLTAGE: Scale = Scale::table(&[
    4_200_000, 4_214_000, 4_228_000, 4_242_000, 4_300_000, 4_314_000, 4_328_000, 4_342_000, //
    4_350_000, 4_364_000, 4_378_000, 4_392_000, 4_400_000, 4_414_000, 4_428_000, 4_442_000,
]);

/// The charge current in units of 25 mA. The steps double above 600 mA.
fn current_units(code: i32) -> i32 {
    code + 1 + (code - 23).max(0)
}

pub(super) const COMMON: CommonTable = common_properties! {
    ChargeEnable: CHG_EN, SWITCH;
    ChargeVoltageUv: R_VCHG_SET.down_to(R_CV), VOLTAGE.with(limits::paused);
    ChargeCurrentUa: R_CHGIS, Scale::computed(|_, code| 25_000 * current_units(code), 0, 31).with(limits::paused);
    PrechargeCurrentUa: R_CHGIS.read_only(), Scale::computed(|_, code| 2500 * current_units(code), 0, 31);
    TerminationCurrentUa: R_ISTOP, Scale::table(&[21_000, 62_000, 100_000, 150_000]).with(limits::paused);
    InputCurrentLimitUa: VBUSOCH_SET, limits::INPUT_CURRENT;
    BatteryVoltageUv: ADC_DATA_VBAT, adc::BATTERY_VOLTAGE;
    BatteryCurrentUa: ADC_DATA_ICHG, adc::BATTERY_CURRENT;
    InputVoltageLimitUv: R_VIL, limits::INPUT_VOLTAGE;
    TerminationEnable: EN_ISTOP, SWITCH.with(limits::paused);
    SafetyTimerEnable: EN_CHGTIME.down_to(EN_CVTIME), Scale::choice(&[0, 0, 0, 1]).with(limits::paused);
    WatchdogMs: WDOG_TIM, power::WATCHDOG;
};
