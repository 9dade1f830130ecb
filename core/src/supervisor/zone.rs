//! The JEITA temperature zones.

use core::ops::RangeInclusive;

use super::config::Config;
use super::names::Reason;
use crate::charger::control::Reading;

/// A reading outside this comes from a broken sensor.
const PLAUSIBLE_MDEGC: RangeInclusive<i32> = -45_000..=125_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Zone {
    /// There is no reading.
    Unknown,
    /// The sensor is open or shorted.
    Broken,
    Cold,
    Cool,
    Normal,
    Warm,
    Hot,
}

/// A zone's restrictions apply from its first sample, and end once two samples agree on another zone.
#[derive(Debug)]
pub(super) struct Zones {
    confirmed: Zone,
    latest: Zone,
}

impl Zones {
    pub const NEW: Self = Self { confirmed: Zone::Unknown, latest: Zone::Unknown };

    pub fn follow(&mut self, temperature_mdegc: Reading, config: &Config) {
        let sampled = match temperature_mdegc {
            Reading::Pending => return,
            Reading::Absent => return *self = Self::NEW,
            Reading::Value(mdegc) if PLAUSIBLE_MDEGC.contains(&mdegc) => self.zone_at(mdegc, config),
            _ => Zone::Broken,
        };
        if sampled == self.latest || self.confirmed == Zone::Unknown {
            self.confirmed = sampled;
        }
        self.latest = sampled;
    }

    /// A zone is entered at its threshold, and left only once the temperature has come back further.
    fn zone_at(&self, mdegc: i32, config: &Config) -> Zone {
        let margin = |zones: &[Zone]| if zones.contains(&self.confirmed) { config.hysteresis_mdegc } else { 0 };
        if mdegc < config.cold_mdegc + margin(&[Zone::Cold]) {
            Zone::Cold
        } else if mdegc > config.hot_mdegc - margin(&[Zone::Hot]) {
            Zone::Hot
        } else if mdegc < config.cool_mdegc + margin(&[Zone::Cold, Zone::Cool]) {
            Zone::Cool
        } else if mdegc > config.warm_mdegc - margin(&[Zone::Warm, Zone::Hot]) {
            Zone::Warm
        } else {
            Zone::Normal
        }
    }

    pub fn is_unknown(&self) -> bool {
        self.confirmed == Zone::Unknown
    }

    pub fn is_unconfirmed(&self) -> bool {
        self.latest != self.confirmed
    }

    /// The cool zone's limits apply. They do in the cold too, where a chip may be left armed.
    pub fn is_cool(&self) -> bool {
        self.is_in(Zone::Cool) || self.is_in(Zone::Cold)
    }

    pub fn is_warm(&self) -> bool {
        self.is_in(Zone::Warm) || self.is_in(Zone::Hot)
    }

    /// Why the temperature forbids charging, if it does.
    pub fn obstacle(&self) -> Reason {
        if self.is_in(Zone::Broken) {
            Reason::Sensor
        } else if self.is_in(Zone::Cold) {
            Reason::Cold
        } else if self.is_in(Zone::Hot) {
            Reason::Hot
        } else {
            Reason::None
        }
    }

    fn is_in(&self, zone: Zone) -> bool {
        self.confirmed == zone || self.latest == zone
    }
}
