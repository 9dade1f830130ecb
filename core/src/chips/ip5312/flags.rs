//! The flags. Only the button has any.

use super::registers::*;
use crate::charger::bits::flags::{flags, Bank, ClearedBy};
use crate::charger::Events;

flags! {
    /// The IP5312's flags. They raise no interrupt, so poll them.
    "IP5312_FLAG", ClearedBy::WritingOne, [Bank::new(SHORT_FLAG, SHORT2_FLAG.down_to(SHORT_FLAG).mask() as u8)];
    /// The button was pressed briefly.
    BUTTON_SHORT = SHORT_FLAG => Events::BUTTON;
    /// The button was held for a long press.
    BUTTON_LONG = LONG_FLAG => Events::BUTTON;
    /// The button was pressed twice within a second.
    BUTTON_DOUBLE = SHORT2_FLAG => Events::BUTTON;
}
