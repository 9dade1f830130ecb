//! What the keeper needs of a charger, and how often it tries.

use crate::charger::control::{Capable, Targets};
use crate::charger::terms::property::Property;
use crate::Result;

/// How often a step of a poll is tried.
const ATTEMPTS: u32 = 3;
/// The time for a change to show in a charger's status and measurements.
pub(crate) const SETTLE_MS: u16 = 500;

/// A charger's settings, as properties.
pub(crate) trait Settings: Capable {
    /// Begins a pass over the settings. A charger that fetches them all at once does so here.
    fn refresh(&mut self) -> Result {
        Ok(())
    }

    /// Reads a property. Any error but [`Error::Bus`](crate::Error::Bus) means that it holds no proper value.
    fn get(&mut self, property: Property) -> Result<i32>;

    /// Writes a value that [`Capable::settings_near`] has offered. It gives the value that the charger takes for it,
    /// which is lower if the charger has coarser steps than it tells.
    fn set(&mut self, property: Property, value: i32) -> Result<i32>;

    /// What the charger holds once it is given this setting, as far as that is known.
    fn result_of(&self, _property: Property, setting: i32) -> i32 {
        setting
    }

    /// Restarts the period of a running watchdog.
    fn feed_watchdog(&mut self) -> Result;

    /// The time since the last feed, if the charger keeps track. It saturates.
    fn unfed_ms(&self) -> u16 {
        u16::MAX
    }

    /// Corrects what no property covers, and tells whether it had to.
    fn keep_quirks(&mut self, _stage: Stage, _targets: &Targets) -> Result<bool> {
        Ok(false)
    }
}

/// A point in a pass. Charging is switched on after both.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Stage {
    BeforeLimits,
    AfterLimits,
}

/// Tries a step until it succeeds, or has failed too often.
pub(crate) fn retry<T>(mut step: impl FnMut() -> Result<T>) -> Result<T> {
    let mut attempts_left = ATTEMPTS;
    loop {
        attempts_left -= 1;
        match step() {
            Err(_) if attempts_left > 0 => {}
            result => return result,
        }
    }
}
