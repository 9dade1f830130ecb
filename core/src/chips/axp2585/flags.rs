//! The interrupt flags.

use super::registers::*;
use crate::charger::bits::flags::{flags, Bank, ClearedBy};
use crate::charger::{Events, Faults};

flags! {
    /// The AXP2585's interrupt flags. A flag is raised only while its interrupt is on, and the chip drops many of them
    /// again at the opposite event.
    "AXP2585_FLAG", ClearedBy::WritingOne, [
        Bank::new(WL1_IRQ, 0xFE).enabled_by(WL1_IE, 0xFE),
        Bank::new(BCOT_IRQ, 0xFF).enabled_by(BCOT_IE, 0xFF),
        Bank::new(VBUS_IN_IRQ, 0xFF).enabled_by(VBUS_IN_IE, 0xFF),
        Bank::new(KEY_UP_IRQ, 0xFF).enabled_by(KEY_UP_IE, 0xFF),
        Bank::new(CHG_DONE_IRQ, 0xFC).enabled_by(CHG_DONE_IE, 0xFC),
        Bank::new(CC_IN_IRQ, 0xC6).enabled_by(CC_IN_IE, 0xC6),
    ];
    /// The boost's current was too high.
    BOOST_OVER_CURRENT = BOOST_OC_IRQ => Faults::BOOST;
    /// The boost's voltage was too high.
    BOOST_OVER_VOLTAGE = BOOST_OV_IRQ => Faults::BOOST;
    /// Battery detection finished.
    BATTERY_DETECTION_DONE = BAT_DET_IRQ;
    /// The gauge finished a calculation.
    GAUGE_DONE = GAUGE_IRQ;
    /// The gauge's state of charge changed.
    GAUGE_SOC = SOC_IRQ;
    /// The state of charge fell to the low level.
    GAUGE_LOW = WL1_IRQ => Events::BATTERY_LOW;
    /// The state of charge fell to the critical level.
    GAUGE_CRITICAL = WL2_IRQ => Events::BATTERY_LOW;
    /// The cell is no longer too cold for the boost.
    BOOST_COLD_END = QBWUT_IRQ => Events::TEMPERATURE_CHANGED;
    /// The cell became too cold for the boost.
    BOOST_COLD = BWUT_IRQ => Events::TEMPERATURE_CHANGED;
    /// The cell is no longer too hot for the boost.
    BOOST_HOT_END = QBWOT_IRQ => Events::TEMPERATURE_CHANGED;
    /// The cell became too hot for the boost.
    BOOST_HOT = BWOT_IRQ => Events::TEMPERATURE_CHANGED;
    /// The cell is no longer too cold to charge.
    COLD_END = QBCUT_IRQ => Events::TEMPERATURE_CHANGED;
    /// The cell became too cold to charge.
    COLD = BCUT_IRQ => Events::TEMPERATURE_CHANGED, Faults::BATTERY_COLD;
    /// The cell is no longer too hot to charge.
    HOT_END = QBCOT_IRQ => Events::TEMPERATURE_CHANGED;
    /// The cell became too hot to charge.
    HOT = BCOT_IRQ => Events::TEMPERATURE_CHANGED, Faults::BATTERY_HOT;
    /// The input voltage was too high.
    INPUT_OVER_VOLTAGE = VBUS_OV_IRQ => Faults::INPUT_OVER_VOLTAGE;
    /// A safety timer expired.
    SAFETY_TIMER = TIMER_IRQ => Faults::SAFETY_TIMER;
    /// The die overheated.
    THERMAL_SHUTDOWN = DIE_OT_IRQ => Faults::DIE_HOT;
    /// A flat cell rose to the minimum system voltage.
    BATTERY_RECOVERED = BAT_NORMAL_IRQ;
    /// The battery was removed.
    BATTERY_REMOVED = BAT_OUT_IRQ => Events::BATTERY_CHANGED;
    /// A battery was inserted.
    BATTERY_INSERTED = BAT_IN_IRQ => Events::BATTERY_CHANGED;
    /// The source was pulled out.
    INPUT_REMOVED = VBUS_OUT_IRQ => Events::INPUT_CHANGED;
    /// A source was plugged in.
    INPUT_INSERTED = VBUS_IN_IRQ => Events::INPUT_CHANGED;
    /// The GPADC pin is no longer below its cold limit.
    GPADC_COLD_END = QGPUT_IRQ;
    /// The GPADC pin fell below its cold limit.
    GPADC_COLD = GPUT_IRQ;
    /// The GPADC pin is no longer above its hot limit.
    GPADC_HOT_END = QGPOT_IRQ;
    /// The GPADC pin rose above its hot limit.
    GPADC_HOT = GPOT_IRQ;
    /// The button was released.
    BUTTON_RELEASED = KEY_UP_IRQ => Events::BUTTON;
    /// The button was pressed.
    BUTTON_PRESSED = KEY_DOWN_IRQ => Events::BUTTON;
    /// The button was held for a long press.
    BUTTON_LONG = KEY_LONG_IRQ => Events::BUTTON;
    /// The button was let go before a long press.
    BUTTON_SHORT = KEY_SHORT_IRQ => Events::BUTTON;
    /// The cell's voltage was too high.
    BATTERY_OVER_VOLTAGE = BAT_OV_IRQ => Faults::BATTERY_OVER_VOLTAGE;
    /// The resistance on the ID pin changed.
    RID = RID_IRQ;
    /// The result of BC1.2 detection changed.
    BC12_CHANGED = BC_CHANGE_IRQ => Events::INPUT_CHANGED;
    /// BC1.2 detection finished.
    BC12_DONE = BC_DONE_IRQ => Events::INPUT_CHANGED;
    /// A charge completed.
    CHARGE_DONE = CHG_DONE_IRQ => Events::PHASE_CHANGED, Events::CHARGE_DONE;
    /// A charge began.
    CHARGE_STARTED = CHG_START_IRQ => Events::PHASE_CHANGED;
    /// The current that a Type-C source offers changed.
    TYPE_C_POWER = CC_POWER_IRQ => Events::INPUT_CHANGED;
    /// The Type-C logic met an error.
    TYPE_C_ERROR = CC_ERROR_IRQ;
    /// A Type-C partner was attached and identified.
    TYPE_C_ATTACHED = CC_IN_IRQ => Events::INPUT_CHANGED;
    /// The Type-C partner was detached.
    TYPE_C_DETACHED = CC_OUT_IRQ => Events::INPUT_CHANGED;
}
