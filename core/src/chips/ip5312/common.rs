//! The common properties.

use super::registers::*;
use super::{adc, charge, thermistor};
use crate::charger::driver::scale::SWITCH;
use crate::charger::driver::table::{common_properties, CommonTable};

pub(super) const COMMON: CommonTable = common_properties! {
    ChargeEnable: EN_CHG, charge::ENABLE;
    ChargeVoltageUv: BATSET_SEL.read_only(), charge::VOLTAGE;
    ChargeCurrentUa: CHG_IS_5, charge::ANY_CURRENT;
    BatteryVoltageUv: BATVADC_HIGH, adc::BATTERY_VOLTAGE;
    BatteryCurrentUa: BATIADC_HIGH, adc::BATTERY_CURRENT;
    InputCurrentUa: SYSIADC_HIGH, adc::INPUT_CURRENT;
    SystemVoltageUv: SYSVADC_HIGH, adc::SYSTEM_VOLTAGE;
    ThermistorEnable: EN_NTC_CHG, thermistor::ENABLE;
    BoostEnable: EN_BST, SWITCH;
    StrapVoltageUv: BATSET_SEL, charge::STRAP_VOLTAGE;
};
