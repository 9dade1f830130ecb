//! One interface over every chip: properties, status and events.
//!
//! ```
//! use cellkeeper_core::charger::{Charger, Property};
//! use cellkeeper_core::chips::bq25630;
//! use cellkeeper_core::{HalBus, Result};
//! use embedded_hal::{delay::DelayNs, i2c::I2c};
//!
//! fn start_charging(i2c: impl I2c, delay: impl DelayNs) -> Result {
//!     let mut charger = Charger::new(&bq25630::CHIP, HalBus::new(i2c, delay));
//!     charger.init()?;
//!     charger.set(Property::ChargeVoltageUv, 4_200_000)?;
//!     assert_eq!(charger.set(Property::ChargeCurrentUa, 510_000)?, 500_000);
//!     charger.set(bq25630::Property::TopOffTimerS, 900)?;
//!     charger.set(Property::ChargeEnable, 1)?;
//!     Ok(())
//! }
//! ```

pub(crate) mod chip;
pub mod control;
pub(crate) mod device;
pub(crate) mod events;
pub(crate) mod field;
pub(crate) mod flags;
mod link;
mod pending;
pub(crate) mod property;
pub(crate) mod scale;
pub(crate) mod snapshot;
pub(crate) mod status;
mod supervised;
pub(crate) mod supervision;
pub(crate) mod table;
pub(crate) mod thermistor;

pub use chip::{Chip, Features};
use device::{Device, State};
pub use events::{Events, Occurred};
pub use flags::Flags;
pub use link::BusError;
pub use pending::Pending;
pub use property::{Key, Property, Range};
pub use status::{Faults, Phase, Presence, Regulation, Source, Status};
use supervised::Polling;
pub use supervision::keeper::{Keeping, Kept};
pub use thermistor::Thermistor;

use crate::{Bus, Error, Result};

/// The most data bytes in one raw write.
const LONGEST_WRITE: usize = 32;

/// A charger chip on its bus. Until [`init`](Self::init) succeeds, calls that use the bus give [`Error::Argument`].
#[repr(C)]
pub struct Charger<B> {
    state: State,
    polling: Polling,
    bus: B,
}

/// Setting up.
impl<B: Bus> Charger<B> {
    /// A charger at the chip's default address. It does not touch the bus.
    pub const fn new(chip: &'static Chip, bus: B) -> Self {
        Self { state: State::new(chip), polling: Polling::NEW, bus }
    }

    /// Identifies the chip where that is possible, and takes over its pending flags so that they do not hold the
    /// interrupt line. It changes no charge setting.
    pub fn init(&mut self) -> Result {
        self.init_at(match self.state.link.address {
            0 => self.chip().address,
            address => address,
        })
    }

    /// Like [`init`](Self::init), for a chip at this 7-bit address.
    pub fn init_at(&mut self, address: u8) -> Result {
        if !matches!(address, 0x08..=0x77) {
            return Err(Error::Argument);
        }
        (self.state.link.address, self.state.link.identified) = (address, false);
        let device = &mut Device { state: &mut self.state, port: &mut self.bus };
        (device.state.chip().identify)(device);
        device.collect_flags();
        device.take_result().map(|()| self.state.link.identified = true)
    }

    /// Whether [`init`](Self::init) has succeeded.
    pub fn is_initialised(&self) -> bool {
        self.state.link.identified
    }

    /// The kind of chip.
    pub fn chip(&self) -> &'static Chip {
        self.state.chip()
    }

    /// The bus, for other devices on it.
    pub fn bus_mut(&mut self) -> &mut B {
        &mut self.bus
    }

    /// Gives the bus back.
    pub fn release(self) -> B {
        self.bus
    }

    /// The last transfer that failed, if any has.
    pub fn bus_error(&self) -> Option<BusError> {
        self.state.link.bus_error()
    }

    /// The network that temperatures are worked out for. At first it is the datasheet's typical one.
    pub fn thermistor(&self) -> Thermistor {
        *self.state.thermistor()
    }

    /// Describes the board's own network. Do it before setting a temperature limit.
    pub fn set_thermistor(&mut self, thermistor: Thermistor) -> Result {
        if !thermistor.is_valid(self.chip().thermistor.pull_up_ohm != 0) {
            return Err(Error::Range);
        }
        self.state.own_thermistor = thermistor;
        Ok(())
    }

    pub(crate) fn state(&self) -> &State {
        &self.state
    }

    /// The device. Its user must end with [`Device::take_result`].
    #[inline(always)]
    pub(crate) fn device(&mut self) -> Result<Device<'_>> {
        self.state.snapshot.discard();
        if self.state.link.identified {
            Ok(Device { state: &mut self.state, port: &mut self.bus })
        } else {
            Err(Error::Argument)
        }
    }

    /// The device, for a function that belongs to the chip with this id.
    #[inline(always)]
    pub(crate) fn device_of(&mut self, id: u8) -> Result<Device<'_>> {
        self.chip().require(id)?;
        self.device()
    }

    /// Does some work on the device, and gives its value or its first error.
    #[inline(always)]
    pub(crate) fn run<T>(&mut self, work: impl FnOnce(&mut Device) -> T) -> Result<T> {
        let device = &mut self.device()?;
        let value = work(device);
        device.take_result().map(|()| value)
    }

    /// Like [`Self::run`], for a function that belongs to the chip with this id.
    #[inline(always)]
    pub(crate) fn run_on<T>(&mut self, id: u8, work: impl FnOnce(&mut Device) -> T) -> Result<T> {
        self.chip().require(id)?;
        self.run(work)
    }
}

/// Properties.
impl<B: Bus> Charger<B> {
    /// Reads a property. A measurement turns on its ADC channel, and is [`Error::NotReady`] until it has a sample.
    #[inline(always)]
    pub fn get(&mut self, property: impl Key) -> Result<i32> {
        self.access(property, None)
    }

    /// Sets a property, and returns what the chip now holds. A request outside the range writes nothing.
    #[inline(always)]
    pub fn set(&mut self, property: impl Key, value: i32) -> Result<i32> {
        self.access(property, Some(value))
    }

    /// [`Self::set`] if there is a request, and otherwise [`Self::get`]. One body for both takes less flash.
    #[doc(hidden)]
    #[inline(always)]
    pub fn access(&mut self, property: impl Key, request: Option<i32>) -> Result<i32> {
        let device = &mut self.device()?;
        let entry = property.locate(device.state.chip())?;
        let value = match request {
            Some(request) => device.set(entry, request),
            None => device.get(entry),
        };
        device.take_result().map(|()| value)
    }

    /// The values that a property can take, or [`Error::Unsupported`]. It does not touch the bus.
    pub fn range(&self, property: impl Key) -> Result<Range> {
        let entry = property.locate(self.chip())?;
        Ok(entry.scale.range(&self.state, entry.is_writable()))
    }

    /// What [`set`](Self::set) would make of a request. It does not touch the bus.
    pub fn round(&self, property: impl Key, value: i32) -> Result<i32> {
        property.locate(self.chip())?.round(&self.state, value).map(|setting| setting.value)
    }
}

/// Status, events and actions.
impl<B: Bus> Charger<B> {
    /// Reads what the charger is doing. It loses no event.
    pub fn status(&mut self) -> Result<Status> {
        self.run(|device| device.status().in_full())
    }

    /// Reads and clears the chip's flags, and returns all that has happened since the last call, whichever call saw it.
    /// After an error the events are kept for the next call.
    pub fn take_events(&mut self) -> Result<Occurred> {
        self.run(|device| {
            device.collect_flags();
            device.status();
        })?;
        Ok(self.state.take_for_caller())
    }

    /// Like [`take_events`](Self::take_events), for the chip's own flags. Neither call takes from the other.
    pub fn take_flags(&mut self) -> Result<Flags> {
        self.run(|device| device.collect_flags())?;
        Ok(self.state.take_flags())
    }

    /// The flags that have their interrupt switched on.
    pub fn interrupt_flags(&mut self) -> Result<Flags> {
        self.run(|device| device.interrupt_flags())
    }

    /// Switches on the interrupt of these flags, and off that of all others. Flags that have no switch are ignored.
    pub fn set_interrupt_flags(&mut self, flags: Flags) -> Result {
        self.run(|device| device.set_interrupt_flags(flags))
    }

    /// Like [`set_interrupt_flags`](Self::set_interrupt_flags), with the flags that raise these events.
    pub fn set_interrupt_events(&mut self, events: Events) -> Result {
        self.set_interrupt_flags(self.chip().flags.raising(events))
    }

    /// Restarts the watchdog's period.
    pub fn feed_watchdog(&mut self) -> Result {
        self.run(|device| device.feed_watchdog())
    }

    /// Switches off what measuring keeps running, for firmware that is about to sleep and has no supervisor to do it.
    /// The chip still guards the cell, and the next measurement starts what it needs.
    pub fn stop_measuring(&mut self) -> Result {
        self.run(|device| (device.state.chip().stop_measuring)(device))
    }

    /// Cuts the system off from the cell, until a plug or the button wakes it. The MCU may lose power in this call.
    pub fn enter_ship_mode(&mut self) -> Result {
        self.run(|device| device.enter_ship_mode())
    }
}

/// The escape hatch.
impl<B: Bus> Charger<B> {
    /// Reads consecutive registers. Flags among them are kept as events. Some addresses must not be touched.
    pub fn read_registers(&mut self, first: u8, bytes: &mut [u8]) -> Result {
        if bytes.is_empty() || usize::from(first) + bytes.len() > 256 {
            return Err(Error::Argument);
        }
        self.run(|device| {
            if device.state.chip().burst_reads {
                device.read_live(first, bytes);
            } else {
                (first..=u8::MAX)
                    .zip(bytes)
                    .for_each(|(register, byte)| device.read_live(register, core::slice::from_mut(byte)));
            }
        })
    }

    /// Writes 1 to 32 consecutive registers, with no check of the values: a wrong one can overcharge the cell.
    pub fn write_registers(&mut self, first: u8, bytes: &[u8]) -> Result {
        if !(1..=LONGEST_WRITE.min(256 - usize::from(first))).contains(&bytes.len()) {
            return Err(Error::Argument);
        }
        self.run(|device| {
            if device.state.chip().burst_writes {
                let mut tx = [first; 1 + LONGEST_WRITE];
                tx.iter_mut().skip(1).zip(bytes).for_each(|(slot, byte)| *slot = *byte);
                device.write_bytes(tx.get(..=bytes.len()).unwrap_or_default());
            } else {
                (first..=u8::MAX).zip(bytes).for_each(|(register, byte)| device.write_bytes(&[register, *byte]));
            }
        })
    }
}
