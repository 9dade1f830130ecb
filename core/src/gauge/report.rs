//! What the gauge tells the caller.

/// The gauge's estimates. `_mpct` is thousandths of a percent, so 100,000 is 100 %.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub struct Report {
    /// The state of charge, whatever the load and temperature. It may be corrected in either direction.
    pub soc_mpct: i32,
    /// One standard deviation of the error in `soc_mpct`.
    pub soc_uncertainty_mpct: i32,
    /// The number to show: the share left of what is usable at this load and temperature.
    pub display_mpct: i32,
    /// What the cell can still give at this load and temperature: `display_mpct` of `full_uah`.
    pub remaining_uah: i32,
    /// What a complete charge gives at this load and temperature, down to the cut-off voltage.
    pub full_uah: i32,
    /// The learned charge from 0 to 100 % state of charge.
    pub capacity_uah: i32,
    /// `capacity_uah` as a share of the capacity when new, at most 100 %.
    pub health_mpct: i32,
    /// The charge drawn so far, in thousandths of the capacity when new.
    pub millicycles: u32,
    /// The last current, measured or else estimated. Positive charges the cell.
    pub current_ua: i32,
    /// The current, averaged over the last minutes of a discharge, or the last seconds of a charge.
    pub average_current_ua: i32,
    /// The time until the cut-off voltage at the average load, while discharging.
    pub time_to_empty_s: Option<u32>,
    /// The time until the charger terminates, while charging. Zero once it has.
    pub time_to_full_s: Option<u32>,
    /// Where the estimates started from.
    pub origin: Origin,
}

crate::constants::values! {
    /// Where a gauge's estimates started from.
    pub enum Origin: "ORIGIN" {
        /// From the first sample alone.
        Fresh = 0,
        /// From saved state.
        Restored = 1,
        /// From saved state, but for the level, which the first voltage contradicted.
        Contradicted = 2,
    }
}
