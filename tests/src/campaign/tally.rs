//! The counts that show how hard a campaign was.

/// What trials have been through.
#[derive(Clone, Copy, Debug, Default)]
pub struct Tally {
    /// Polls.
    pub polls: u64,
    /// Those that returned an error.
    pub failed_polls: u64,
    /// Those that met a corrupted or dropped transfer, or a wrong reading.
    pub misled_polls: u64,
    /// Those after which current flowed into the cell.
    pub charging_polls: u64,
    /// Plugs, temperatures, loads, resets, bus faults, late polls and so on.
    pub disturbances: u64,
    /// Reboots of the firmware.
    pub reboots: u64,
    /// Simulated time.
    pub time_ms: u64,
}
