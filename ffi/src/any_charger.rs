//! What every kind of charger behind a `ck_charger_t` can do.

use cellkeeper_core::any_charger::{DriverCharger, PinCharger};
use cellkeeper_core::charger::control::{Capable, Control, InForce, Observation, Outcome, Survey, Targets};
use cellkeeper_core::charger::{BusError, Charger, Kept, Occurred, Property, Range, Status};
use cellkeeper_core::Result;

use crate::bus::Callbacks;
use crate::driver::DriverCallbacks;
use crate::pins::PinCallbacks;

/// A chip, a driver of the caller's own, or status pins. Only a kind's init refers to its code, so an image links the
/// kinds that it sets up and no other.
pub(crate) trait AnyCharger: Capable {
    /// Itself, if it is one of the five chips.
    fn chip(&mut self) -> Option<&mut Charger<Callbacks>>;
    fn get(&mut self, property: Property) -> Result<i32>;
    fn set(&mut self, property: Property, value: i32) -> Result<i32>;
    fn range(&self, property: Property) -> Result<Range>;
    fn round(&self, property: Property, value: i32) -> Result<i32>;
    fn status(&mut self) -> Result<Status>;
    fn take_events(&mut self) -> Result<Occurred>;
    fn feed_watchdog(&mut self) -> Result;
    fn bus_error(&self) -> Option<BusError>;
    fn ship(&mut self) -> Result;
    fn look(&mut self, survey: &Survey) -> Result<Observation>;
    fn settings(&mut self) -> Settings<'_>;
}

/// How a charger's settings are brought into line. The keeper is called from here, and not through the table of
/// [`AnyCharger`], so that an image with no supervisor does not link it.
pub(crate) enum Settings<'a> {
    ByKeeper(&'a mut dyn Kept),
    ByItself(&'a mut dyn Control),
}

impl Control for dyn AnyCharger {
    fn observe(&mut self, survey: &Survey) -> Result<Observation> {
        self.look(survey)
    }

    fn apply(&mut self, targets: &Targets, in_force: &mut InForce) -> Result<Outcome> {
        match self.settings() {
            Settings::ByKeeper(charger) => charger.keep(&mut |keeping| keeping.apply(targets, in_force)),
            Settings::ByItself(charger) => charger.apply(targets, in_force),
        }
    }

    fn stop(&mut self) -> Result {
        match self.settings() {
            Settings::ByKeeper(charger) => {
                charger.keep(&mut |keeping| keeping.stop().map(|()| Outcome::default())).map(drop)
            }
            Settings::ByItself(charger) => charger.stop(),
        }
    }

    fn enter_ship_mode(&mut self) -> Result {
        self.ship()
    }
}

/// Implements [`AnyCharger`] with a type's own methods of the same names.
macro_rules! forward {
    ($type:ty, $chip:expr, $settings:expr) => {
        impl AnyCharger for $type {
            fn chip(&mut self) -> Option<&mut Charger<Callbacks>> {
                $chip(self)
            }

            fn get(&mut self, property: Property) -> Result<i32> {
                self.get(property)
            }

            fn set(&mut self, property: Property, value: i32) -> Result<i32> {
                self.set(property, value)
            }

            fn range(&self, property: Property) -> Result<Range> {
                self.range(property)
            }

            fn round(&self, property: Property, value: i32) -> Result<i32> {
                self.round(property, value)
            }

            fn status(&mut self) -> Result<Status> {
                self.status()
            }

            fn take_events(&mut self) -> Result<Occurred> {
                self.take_events()
            }

            fn feed_watchdog(&mut self) -> Result {
                self.feed_watchdog()
            }

            fn bus_error(&self) -> Option<BusError> {
                self.bus_error()
            }

            fn ship(&mut self) -> Result {
                Control::enter_ship_mode(self)
            }

            fn look(&mut self, survey: &Survey) -> Result<Observation> {
                self.observe(survey)
            }

            fn settings(&mut self) -> Settings<'_> {
                $settings(self)
            }
        }
    };
}

forward!(Charger<Callbacks>, Some, Settings::ByKeeper);
forward!(DriverCharger<DriverCallbacks>, |_| None, Settings::ByKeeper);
forward!(PinCharger<PinCallbacks>, |_| None, Settings::ByItself);
