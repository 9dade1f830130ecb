//! Setting up, properties, status, events and actions.

use crate::charger::access::device::Device;
use crate::charger::access::state::{BusError, State};
use crate::charger::bits::flags::Flags;
use crate::charger::driver::chip::Chip;
use crate::charger::driver::journal::Journal;
use crate::charger::driver::key::Key;
use crate::charger::supervision::polling::Polling;
use crate::charger::terms::events::{Events, Occurred};
use crate::charger::terms::property::Range;
use crate::charger::terms::status::Status;
use crate::charger::terms::thermistor::Thermistor;
use crate::{Bus, Error, Result};

/// A charger chip on its bus. Until [`init`](Self::init) succeeds, calls that use the bus give [`Error::Argument`].
pub struct Charger<B> {
    pub(super) chip: &'static Chip,
    identified: bool,
    pub(super) state: State,
    journal: Journal,
    polling: Polling,
    bus: B,
}

/// A charger for the length of a call.
pub(super) struct Parts<'a> {
    pub device: Device<'a>,
    pub journal: &'a mut Journal,
    pub polling: &'a mut Polling,
}

/// Setting up.
impl<B: Bus> Charger<B> {
    /// A charger at the chip's default address. It does not touch the bus.
    pub const fn new(chip: &'static Chip, bus: B) -> Self {
        let state = State::new(chip.address, chip.thermistor);
        Self { chip, identified: false, state, journal: Journal::EMPTY, polling: Polling::NEW, bus }
    }

    /// Identifies the chip where that is possible, and takes over its pending flags so that they do not hold the
    /// interrupt line. It changes no charge setting.
    pub fn init(&mut self) -> Result {
        self.init_at(self.state.address)
    }

    /// Like [`init`](Self::init), for a chip at this 7-bit address.
    pub fn init_at(&mut self, address: u8) -> Result {
        if !matches!(address, 0x08..=0x77) {
            return Err(Error::Argument);
        }
        self.state.address = address;
        let (chip, device) = (self.chip, &mut self.parts_outside_poll().device);
        device.is_careful = true;
        (chip.identify)(device);
        // A second read of a flag that reading clears would differ from the first.
        device.is_careful = false;
        device.collect_flags();
        let result = device.take_result();
        self.identified = result.is_ok();
        result
    }

    /// Whether [`init`](Self::init) has succeeded.
    pub fn is_initialised(&self) -> bool {
        self.identified
    }

    /// The kind of chip.
    pub fn chip(&self) -> &'static Chip {
        self.chip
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
        self.state.bus_error()
    }

    /// The network that temperatures are worked out for. At first it is the datasheet's typical one.
    pub fn thermistor(&self) -> Thermistor {
        self.state.thermistor
    }

    /// Describes the board's own network. Do it before setting a temperature limit.
    pub fn set_thermistor(&mut self, thermistor: Thermistor) -> Result {
        if !thermistor.is_valid(self.chip.thermistor.pull_up_ohm != 0) {
            return Err(Error::Range);
        }
        self.state.thermistor = thermistor;
        Ok(())
    }

    /// The chip has left the bus, or speaks another protocol.
    pub(crate) fn uninitialise(&mut self) {
        self.identified = false;
    }

    /// Gives the chip, if the charger may use the bus.
    pub(super) fn require_init(&self) -> Result<&'static Chip> {
        self.identified.then_some(self.chip).ok_or(Error::Argument)
    }

    pub(super) fn parts(&mut self) -> Parts<'_> {
        let device = Device::new(&self.chip.protocol, &mut self.state, &mut self.bus);
        Parts { device, journal: &mut self.journal, polling: &mut self.polling }
    }

    /// The parts for a call that is no poll, and so has no snapshot to show that the bus needs no pauses.
    fn parts_outside_poll(&mut self) -> Parts<'_> {
        self.state.is_brisk = false;
        self.parts()
    }

    /// The device, for a function of the chip with this id. Its user must end with [`Device::take_result`].
    pub(crate) fn device_of(&mut self, id: u8) -> Result<Device<'_>> {
        self.chip.require(id)?;
        self.require_init()?;
        let mut device = self.parts_outside_poll().device;
        device.is_careful = true;
        Ok(device)
    }

    /// Does some work that may write, and gives its value or its first error.
    pub(super) fn run<T>(&mut self, work: impl FnOnce(&mut Device) -> T) -> Result<T> {
        self.run_on(self.chip.id, work)
    }

    /// Like [`Self::run`], for a function of the chip with this id.
    pub(crate) fn run_on<T>(&mut self, id: u8, work: impl FnOnce(&mut Device) -> T) -> Result<T> {
        let device = &mut self.device_of(id)?;
        let value = work(device);
        device.take_result().map(|()| value)
    }
}

/// Properties.
impl<B: Bus> Charger<B> {
    /// Reads a property. A measurement turns on its ADC channel, and is [`Error::NotReady`] until it has a sample.
    pub fn get(&mut self, property: impl Key) -> Result<i32> {
        let (chip, device) = (self.require_init()?, &mut self.parts_outside_poll().device);
        property.locate(chip)?.get(device)
    }

    /// Sets a property, reads it back, and returns what the chip now holds. A request outside the range writes nothing,
    /// and a write that does not take in three tries is [`Error::Verify`].
    pub fn set(&mut self, property: impl Key, value: i32) -> Result<i32> {
        let (chip, device) = (self.require_init()?, &mut self.parts_outside_poll().device);
        property.locate(chip)?.set(device, value)
    }

    /// The values that a property can take, or [`Error::Unsupported`]. It does not touch the bus.
    pub fn range(&self, property: impl Key) -> Result<Range> {
        let entry = property.locate(self.chip)?;
        Ok(entry.scale.range(&self.state, entry.is_writable()))
    }

    /// What [`set`](Self::set) would make of a request. It does not touch the bus.
    pub fn round(&self, property: impl Key, value: i32) -> Result<i32> {
        property.locate(self.chip)?.round(&self.state, value).map(|setting| setting.value)
    }
}

/// Status, events and actions.
impl<B: Bus> Charger<B> {
    /// Reads what the charger is doing. It loses no event.
    pub fn status(&mut self) -> Result<Status> {
        let (chip, mut parts) = (self.require_init()?, self.parts_outside_poll());
        parts.journal.read_status(chip, &mut parts.device)
    }

    /// Reads and clears the chip's flags, and returns all that has happened since the last call, whichever call saw it.
    /// After an error the events are kept for the next call.
    pub fn take_events(&mut self) -> Result<Occurred> {
        let (chip, mut parts) = (self.require_init()?, self.parts_outside_poll());
        // An event that comes while others are cleared holds the interrupt line, and would bring no new edge.
        if parts.device.collect_flags() {
            parts.device.collect_flags();
        }
        parts.journal.read_status(chip, &mut parts.device)?;
        Ok(core::mem::take(&mut parts.journal.for_caller))
    }

    /// Like [`take_events`](Self::take_events), for the chip's own flags. Neither call takes from the other.
    pub fn take_flags(&mut self) -> Result<Flags> {
        let (chip, mut parts) = (self.require_init()?, self.parts_outside_poll());
        parts.device.collect_flags();
        parts.device.take_result()?;
        parts.journal.record_flags(chip, &mut parts.device);
        Ok(Flags::from_bytes(core::mem::take(&mut parts.journal.flags)))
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
        self.set_interrupt_flags(self.chip.protocol.flags.raising(events))
    }

    /// Restarts the watchdog's period.
    pub fn feed_watchdog(&mut self) -> Result {
        self.act(self.chip.feed_watchdog)
    }

    /// Switches off what measuring keeps running, for firmware that is about to sleep and has no supervisor to do it.
    /// The chip still guards the cell, and the next measurement starts what it needs.
    pub fn stop_measuring(&mut self) -> Result {
        self.act(Some(self.chip.stop_measuring))
    }

    /// Cuts the system off from the cell, until a plug or the button wakes it. The MCU may lose power in this call.
    pub fn enter_ship_mode(&mut self) -> Result {
        self.act(self.chip.enter_ship_mode)
    }

    fn act(&mut self, action: Option<fn(&mut Device)>) -> Result {
        self.run(|device| match action {
            Some(action) => action(device),
            None => _ = device.fail(Error::Unsupported),
        })
    }
}
