//! The common properties.

use super::limits;
use super::registers::*;
use crate::charger::driver::scale::{Rounding, Scale, INVERTED, SWITCH};
use crate::charger::driver::table::{common_properties, CommonTable};

pub(super) const COMMON: CommonTable = common_properties! {
    ChargeEnable: CHG_EN, SWITCH;
    ChargeVoltageUv: FLTV, Scale::linear(4_100_000, 50_000, 0, 3);
    ChargeCurrentUa: CCI, limits::CHARGE_CURRENT;
    PrechargeCurrentUa: PCI, Scale::table(&[75_000, 100_000, 250_000, 400_000]);
    TerminationCurrentUa: CEI, Scale::table(&[50_000, 75_000, 100_000, 200_000]);
    InputCurrentLimitUa: USBILMT, limits::INPUT_CURRENT;
    InputVoltageLimitUv: ATLMTTH, Scale::linear(3_750_000, 250_000, 0, 3);
    PrechargeVoltageUv: CCVTH, Scale::linear(2_500_000, 100_000, 0, 7).rounding(Rounding::Up);
    TerminationEnable: CT, INVERTED;
    RechargeOffsetUv: ATRCHGTH, Scale::linear(150_000, 150_000, 0, 1);
    // On only if both timers are.
    SafetyTimerEnable: PCGTM_EN.down_to(CGTM_EN), Scale::choice(&[0, 0, 0, 1]);
    SafetyTimerS: CGTMS, Scale::table(&[14_400, 18_000, 21_600, 28_800]);
    PrechargeTimerS: PRCHGTMS, Scale::linear(1800, 1800, 0, 1);
    ColdLimitMdegc: COLDTEMP, Scale::linear(0, 10_000, 0, 1).rounding(Rounding::Up);
    HotLimitMdegc: HOTTEMP, Scale::table(&[45_000, 60_000, 50_000]);
};
