//! The interrupt flags. The three error flags each stand for several causes, which the status and properties name.

use super::registers::*;
use crate::charger::bits::flags::{flags, Bank, ClearedBy};
use crate::charger::{Events, Faults};

flags! {
    /// The TC7734's interrupt flags. Those of errors come back for as long as their cause lasts. The chip drops the
    /// others after a few milliseconds, read or not.
    "TC7734_FLAG", ClearedBy::Reading, [Bank::new(INTPWFAULT, 0xFF).masked_by(INTPWFAULT_MK, 0xFF)];
    /// A rail or the backlight has an error.
    OUTPUT_FAULT = INTPWFAULT => Faults::OUTPUT;
    /// A source was plugged in or pulled out.
    INPUT = INTUSBAC => Events::INPUT_CHANGED;
    /// The button was pressed or released.
    BUTTON = INTPB => Events::BUTTON;
    /// The system rail is low, or the die is at its shutdown temperature.
    SYSTEM_FAULT = INTSYSFAULT => Events::FAULT;
    /// A charge completed.
    CHARGE_DONE = INTCHGCMP => Events::CHARGE_DONE;
    /// The charger has an error.
    CHARGER_FAULT = INTCHGER => Events::FAULT;
    /// A full cell fell to the recharge threshold.
    RECHARGE = INTRCHG => Events::PHASE_CHANGED;
    /// The input sagged to its voltage limit. The chip draws 100 mA until the flags are read.
    INPUT_VOLTAGE_LIMIT = INTATIL => Events::REGULATION_CHANGED;
}
