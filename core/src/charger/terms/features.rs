//! What a charger can do.

use crate::constants::bits;

bits! {
    /// What a chip can do, beyond what its properties tell.
    pub struct Features: "FEATURE" {
        /// It has an interrupt pin.
        INTERRUPT = 0,
        /// It has a watchdog to feed.
        WATCHDOG = 1,
        /// It can cut the system off from the cell.
        SHIP_MODE = 2,
        /// It has a boost (OTG) output.
        BOOST = 3,
        /// It tells kinds of source apart.
        SOURCE_DETECTION = 4,
        /// It tells whether a battery is present.
        BATTERY_DETECTION = 5,
        /// It may sleep, and then answers no transfer and forgets its settings.
        SLEEP = 6,
    }
}
