//! The part as the board has it, and what a voltage means on it.

use crate::constants::bits;

bits! {
    /// The status pins of a charger that has no bus. A pin is active when it says this, whatever level that is.
    pub struct PinSet: "PIN" {
        /// It is charging: CHRG, CHG, or STAT low.
        CHARGING = 0,
        /// The charge has ended: STDBY, DONE, or STAT high.
        DONE = 1,
        /// There is a source: PGOOD, or the board's own sensing of it.
        INPUT = 2,
    }
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Part {
    pub wired: PinSet,
    pub voltage_uv: i32,
    pub current_ua: i32,
}

impl Part {
    pub fn has(&self, pin: PinSet) -> bool {
        self.wired.contains(pin)
    }

    /// So many thousandths of the charge voltage.
    pub fn share_uv(&self, permille: i32) -> i32 {
        self.voltage_uv / 1000 * permille
    }

    /// Whether this is the charge voltage, within the 1.5 % that such parts promise.
    pub fn is_at_top(&self, voltage_uv: i32) -> bool {
        (self.share_uv(985)..=self.share_uv(1015)).contains(&voltage_uv)
    }

    /// Whether it could be the charge voltage, seen through a divider that reads low.
    pub fn may_be_at_top(&self, voltage_uv: i32) -> bool {
        voltage_uv >= self.share_uv(940)
    }
}
