//! The common properties.

use super::registers::*;
use super::{adc, limits};
use crate::charger::driver::scale::{Rounding, Scale, INVERTED, SWITCH};
use crate::charger::driver::table::{common_properties, CommonTable};

pub(super) const COMMON: CommonTable = common_properties! {
    ChargeEnable: EN_CHG, SWITCH;
    ChargeVoltageUv: VREG, Scale::linear(0, 10_000, 350, 480);
    ChargeCurrentUa: ICHG, Scale::linear(0, 20_000, 4, 252).with(limits::current);
    PrechargeCurrentUa: IPRECHG, Scale::linear(0, 20_000, 2, 50).with(limits::current);
    TerminationCurrentUa: ITERM, Scale::linear(0, 10_000, 3, 100).with(limits::current);
    InputCurrentLimitUa: IINDPM, Scale::linear(0, 10_000, 10, 320);
    BatteryVoltageUv: VBAT_ADC, adc::LOW_VOLTAGE;
    BatteryCurrentUa: IBAT_ADC, Scale::linear(0, 5000, -2000, 1005).with(adc::sample);
    BatteryTemperatureMdegc: TS_ADC, adc::TEMPERATURE;
    InputVoltageUv: VBUS_ADC, adc::HIGH_VOLTAGE;
    InputCurrentUa: IBUS_ADC, Scale::linear(0, 2500, -2000, 2000).with(adc::sample);
    SystemVoltageUv: VSYS_ADC, adc::LOW_VOLTAGE;
    DieTemperatureMdegc: TDIE_ADC, Scale::linear(0, 500, -80, 300).with(adc::sample);
    InputEnable: EN_HIZ, INVERTED;
    InputVoltageLimitUv: VINDPM, Scale::linear(0, 40_000, 95, 420);
    SystemMinVoltageUv: VSYSMIN, Scale::linear(0, 80_000, 32, 50);
    PrechargeVoltageUv: BATLOWV, Scale::table(&[3_000_000, 2_800_000, 2_700_000, 2_200_000]).rounding(Rounding::Up);
    TerminationEnable: EN_TERM, SWITCH;
    RechargeOffsetUv: VRECHG, Scale::linear(100_000, 100_000, 0, 1);
    SafetyTimerEnable: EN_SAFETY_TMRS, SWITCH;
    SafetyTimerS: CHG_TMR, Scale::linear(43_200, 43_200, 0, 1);
    PrechargeTimerS: PRECHG_TMR, Scale::linear(7200, -5400, 0, 1);
    WatchdogMs: WATCHDOG, Scale::table(&[0, 40_000, 80_000, 160_000]).rounding(Rounding::Timer);
    ThermalRegulationMdegc: TREG, Scale::linear(60_000, 60_000, 0, 1);
    ThermistorEnable: TS_IGNORE, INVERTED;
    ColdLimitMdegc: TS_TH1, limits::COLD;
    HotLimitMdegc: TS_TH6, limits::HOT;
    BoostEnable: EN_OTG, SWITCH;
    BoostVoltageUv: VOTG, Scale::linear(0, 20_000, 192, 480);
    BoostCurrentLimitUa: IOTG, Scale::linear(0, 10_000, 10, 320);
};
