//! The JEITA temperature zones.

use super::sense::{NOT_READY, TEMPERATURE};
use super::{Reason, Sensor, Supervisor, UNKNOWN};
use crate::charger::thermistor::{MAX_MDEGC, MIN_MDEGC};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Zone {
    Cold = -2,
    Cool,
    Normal,
    Warm,
    Hot,
}

impl Supervisor {
    pub(super) fn chip_watches_thermistor(&self) -> bool {
        matches!(self.config.sensor, Sensor::Auto | Sensor::ChipThresholds)
    }

    pub(super) fn uses_chip_thermistor(&self) -> bool {
        self.chip_watches_thermistor() && !self.board_gives_temperature
    }

    /// Finds the zone, and says why the temperature forbids charging, if it does.
    pub(super) fn follow_temperature(&mut self) -> Reason {
        let mdegc = self.channels[TEMPERATURE].value;
        let config = &self.config;
        let unwatched = config.sensor == Sensor::None || self.reach.thresholds_suffice;
        match mdegc {
            UNKNOWN if unwatched && !self.board_gives_temperature => return Reason::None,
            UNKNOWN => return Reason::NoTemperature,
            NOT_READY => return Reason::Starting,
            MIN_MDEGC..=MAX_MDEGC => {}
            _ => return Reason::Sensor,
        }
        // A zone is entered at its threshold, and left only once the temperature has come back further.
        let margin = |inside: bool| if inside { config.hysteresis_mdegc } else { 0 };
        self.zone = if mdegc < config.cold_mdegc + margin(self.zone == Zone::Cold) {
            Zone::Cold
        } else if mdegc > config.hot_mdegc - margin(self.zone == Zone::Hot) {
            Zone::Hot
        } else if mdegc < config.cool_mdegc + margin(self.zone <= Zone::Cool) {
            Zone::Cool
        } else if mdegc > config.warm_mdegc - margin(self.zone >= Zone::Warm) {
            Zone::Warm
        } else {
            Zone::Normal
        };
        match self.zone {
            Zone::Cold => Reason::Cold,
            Zone::Hot => Reason::Hot,
            Zone::Warm if !self.reach.charges_warm => Reason::Warm,
            _ => Reason::None,
        }
    }
}
