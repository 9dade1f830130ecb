//! What every kind of charger behind a `ck_charger_t` can do.

use cellkeeper_core::charger::control::Control;
use cellkeeper_core::charger::{BusError, Charger, Occurred, Property, Range, Status};
use cellkeeper_core::Result;

use crate::bus::Callbacks;

/// A chip, a driver of the caller's own, or status pins. Only a kind's init refers to its code, so an image links the
/// kinds that it sets up and no other.
pub(crate) trait AnyCharger: Control {
    /// Whether its init has succeeded.
    fn is_ready(&self) -> bool;
    fn get(&mut self, property: Property) -> Result<i32>;
    fn set(&mut self, property: Property, value: i32) -> Result<i32>;
    fn range(&self, property: Property) -> Result<Range>;
    fn round(&self, property: Property, value: i32) -> Result<i32>;
    fn status(&mut self) -> Result<Status>;
    fn take_events(&mut self) -> Result<Occurred>;
    fn feed_watchdog(&mut self) -> Result;
    fn bus_error(&self) -> Option<BusError>;
}

/// Implements [`AnyCharger`] with a type's own methods of the same names.
macro_rules! forward {
    ($type:ty, $is_ready:expr) => {
        impl AnyCharger for $type {
            fn is_ready(&self) -> bool {
                $is_ready(self)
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
        }
    };
}

forward!(Charger<Callbacks>, Charger::is_initialised);
