//! The interrupt flags.

use super::registers::*;
use crate::charger::bits::flags::{flags, Bank, ClearedBy};
use crate::charger::{Events, Faults};

flags! {
    /// The BQ25630's interrupt flags.
    "BQ25630_FLAG", ClearedBy::Reading, [
        Bank::new(PG_FLAG, 0xFF).masked_by(PG_MASK, 0xFF),
        Bank::new(VBUS_FLAG, 0xFF).masked_by(VBUS_MASK, !LOW_PWR_ADAP_MASK.mask() as u8),
        Bank::new(TS_FLAG, 0xFF).masked_by(TS_MASK, 0xFF),
    ];
    /// The watchdog expired, or the chip powered on.
    WATCHDOG = WD_FLAG => Faults::WATCHDOG;
    /// A safety timer expired.
    SAFETY_TIMER = SAFETY_TMR_FLAG => Faults::SAFETY_TIMER;
    /// The input or boost voltage loop took hold.
    INPUT_VOLTAGE_LIMIT = VINDPM_FLAG => Events::REGULATION_CHANGED;
    /// The input or boost current loop took hold.
    INPUT_CURRENT_LIMIT = IINDPM_FLAG => Events::REGULATION_CHANGED;
    /// Regulation at the minimum system voltage began or ended.
    SYSTEM_MIN_VOLTAGE = VSYS_FLAG => Events::REGULATION_CHANGED;
    /// Thermal regulation began.
    THERMAL_REGULATION = TREG_FLAG => Events::REGULATION_CHANGED;
    /// A one-shot conversion finished.
    ADC_DONE = ADC_DONE_FLAG => Events::MEASUREMENT_READY;
    /// The input crossed the power-good threshold.
    POWER_GOOD = PG_FLAG => Events::INPUT_CHANGED;
    /// The cell fell too low for the boost.
    BOOST_BATTERY_LOW = VBAT_OTG_FLAG;
    /// The state of CC1 changed.
    CC1 = CC1_FLAG;
    /// The state of CC2 changed.
    CC2 = CC2_FLAG;
    /// The charge phase changed.
    PHASE = CHG_FLAG => Events::PHASE_CHANGED;
    /// The plug's orientation was detected.
    ORIENTATION = CC_ORIENT_FLAG;
    /// A weak source was detected. It never interrupts.
    WEAK_SOURCE = LOW_PWR_ADAP_FLAG;
    /// The input current optimiser changed state.
    ICO = ICO_FLAG;
    /// The kind of source changed.
    VBUS = VBUS_FLAG => Events::INPUT_CHANGED;
    /// The cell entered a temperature zone other than normal.
    ZONE = TS_FLAG => Events::TEMPERATURE_CHANGED;
    /// Liquid was detected.
    LIQUID = LQD_FLAG => Faults::PORT;
    /// A CC pin was shorted to VBUS.
    CC_FAULT = CC_FAULT_FLAG => Faults::PORT;
    /// The die overheated.
    THERMAL_SHUTDOWN = TSHUT_FLAG => Faults::DIE_HOT;
    /// The boost stopped on a wrong output voltage.
    BOOST_FAULT = OTG_FAULT_FLAG => Faults::BOOST;
    /// The system rail was shorted or too high.
    SYSTEM_FAULT = VSYS_FAULT_FLAG => Faults::SYSTEM;
    /// The cell's voltage or discharge current was too high, or it fell too low for a running boost.
    BATTERY_FAULT = BAT_FAULT_FLAG => Faults::BATTERY;
    /// The input voltage was too high.
    INPUT_FAULT = VBUS_FAULT_FLAG => Faults::INPUT_OVER_VOLTAGE;
}
