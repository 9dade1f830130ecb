//! What the chargers that are not one of the five chips have in common.

use cellkeeper_core::any_charger::{DriverCharger, PinCharger};
use cellkeeper_core::charger::control::Control;
use cellkeeper_core::charger::{BusError, Occurred, Property, Range, Status};
use cellkeeper_core::Result;

use crate::driver::DriverCallbacks;
use crate::pins::PinCallbacks;

/// A driver of the caller's own, or status pins. Only a kind's init refers to its code, so an image links the kinds
/// that it sets up and no other.
pub(crate) trait OtherCharger: Control {
    fn as_control(&mut self) -> &mut (dyn Control + 'static);
    fn get(&mut self, property: Property) -> Result<i32>;
    fn set(&mut self, property: Property, value: i32) -> Result<i32>;
    fn range(&self, property: Property) -> Result<Range>;
    fn round(&self, property: Property, value: i32) -> Result<i32>;
    fn status(&mut self) -> Result<Status>;
    fn take_events(&mut self) -> Result<Occurred>;
    fn feed_watchdog(&mut self) -> Result;
    fn bus_error(&self) -> Option<BusError>;
}

/// Implements [`OtherCharger`] with a type's own methods of the same names.
macro_rules! forward {
    ($type:ty) => {
        impl OtherCharger for $type {
            fn as_control(&mut self) -> &mut (dyn Control + 'static) {
                self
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

forward!(DriverCharger<DriverCallbacks>);
forward!(PinCharger<PinCallbacks>);
