//! The flags. The package has no interrupt pin, so they are polled and their masks do nothing.

use super::registers::*;
use crate::charger::bits::flags::{flags, Bank, ClearedBy};
use crate::charger::{Events, Faults};

pub(super) const PLUG_BANK: Bank = Bank::new(LB_PENDING, 0x38);

flags! {
    /// The IP6301's flags.
    "IP6301_FLAG", ClearedBy::WritingOne, [
        PLUG_BANK,
        Bank::new(HT_PENDING, 0x03),
        Bank::new(BATOC_PENDING, 0x07),
    ];
    /// A source was plugged in.
    INPUT_INSERTED = VBUSPLUG_PENDING => Events::INPUT_CHANGED;
    /// The source was pulled out.
    INPUT_REMOVED = VBUSOUT_PENDING => Events::INPUT_CHANGED;
    /// The cell fell to the low battery voltage.
    BATTERY_LOW = LB_PENDING => Events::BATTERY_LOW;
    /// The die overheated.
    DIE_HOT = HT_PENDING => Faults::DIE_HOT;
    /// The level of a key ladder on the ADC changed.
    ADC_KEY = ADCKEY_PENDING => Events::BUTTON;
    /// The input current passed the over-current threshold, which may lie below the input current limit.
    INPUT_OVER_CURRENT = VBUSOC_PENDING;
    /// The input voltage was too low.
    INPUT_UNDER_VOLTAGE = VBUSUV_PENDING => Faults::INPUT;
    /// The discharge current was too high.
    BATTERY_OVER_CURRENT = BATOC_PENDING => Faults::BATTERY;
}
