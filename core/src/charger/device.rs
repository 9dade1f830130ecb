//! Register access. Nothing here is generic, so an image holds it once whatever its buses.
//!
//! A call stops at its first error without unwinding: from then on nothing is sent, a read gives no meaningful value, and
//! the driver cannot change its memory. So a driver tests for errors only where a value could do harm in another way.

use super::events::Happenings;
use super::field::{Field, Numbering};
use super::flags::FlagBytes;
use super::link::{Link, Port};
use super::property::Entry;
use super::scale::GAP;
use super::snapshot::{Polled, Snapshot};
use super::status::Outline;
use super::{Chip, Features, Thermistor};
use crate::{Error, Result};

/// What a driver keeps between calls. It is zero at first.
pub(crate) type Memory = [i32; 5];

/// What a charger remembers between calls. The fields that small images use come first, for short offsets.
#[repr(C)]
pub(crate) struct State {
    pub(super) chip: &'static Chip,
    pub link: Link,
    pub snapshot: Snapshot,
    memory: Memory,
    /// Each has its own copy, so that neither hides an event from the other.
    pub(super) for_caller: Happenings,
    pub(super) for_supervisor: Happenings,
    pub(super) last_status: Outline,
    /// The flags that the caller has yet to take.
    pub(super) flags: FlagBytes,
    /// All zero until the board describes its own.
    pub(super) own_thermistor: Thermistor,
    pub(super) polled: Polled,
}

impl State {
    #[inline(always)]
    pub const fn new(chip: &'static Chip) -> Self {
        Self {
            chip,
            link: Link::new(),
            snapshot: Snapshot::NONE,
            memory: [0; 5],
            for_caller: Happenings::NONE,
            for_supervisor: Happenings::NONE,
            last_status: Outline::IDLE,
            flags: FlagBytes::NONE,
            own_thermistor: Thermistor::new(0, 0),
            polled: [0; size_of::<Polled>()],
        }
    }

    #[inline(always)]
    pub fn thermistor(&self) -> &Thermistor {
        if self.own_thermistor.nominal_ohm == 0 {
            &self.chip().thermistor
        } else {
            &self.own_thermistor
        }
    }

    #[inline(always)]
    pub const fn chip(&self) -> &'static Chip {
        self.chip
    }

    #[inline(always)]
    pub fn memory(&self) -> &Memory {
        &self.memory
    }
}

/// A chip on its bus, for the length of a call.
pub(crate) struct Device<'a> {
    pub state: &'a mut State,
    pub port: &'a mut dyn Port,
}

/// Errors.
impl Device<'_> {
    /// Ends the call with this error, unless an earlier one has. It gives a meaningless value for a hook to return.
    #[inline(never)]
    pub fn fail(&mut self, error: Error) -> i32 {
        if self.is_ok() {
            self.state.link.result = Err(error);
        }
        0
    }

    #[inline(always)]
    pub fn fail_if(&mut self, condition: bool, error: Error) {
        if condition {
            self.fail(error);
        }
    }

    #[inline(always)]
    pub fn is_ok(&self) -> bool {
        self.state.link.result.is_ok()
    }

    #[inline(always)]
    pub fn result(&self) -> Result {
        self.state.link.result
    }

    /// Gives the first error so far, and lets transfers resume.
    #[inline(always)]
    pub fn take_result(&mut self) -> Result {
        core::mem::replace(&mut self.state.link.result, Ok(()))
    }

    /// The driver's memory, unless the call has failed.
    #[inline(always)]
    pub fn memory(&mut self) -> Option<&mut Memory> {
        self.is_ok().then_some(&mut self.state.memory)
    }

    /// Waits, unless the call has failed.
    pub fn delay_us(&mut self, us: u32) {
        if self.is_ok() {
            self.port.delay_us(us);
        }
    }
}

/// Registers.
impl Device<'_> {
    /// Reads the registers that a field lies in as a little-endian word, from the poll's snapshot if that has them. The
    /// bytes beyond them mean nothing.
    #[inline(never)]
    pub fn read(&mut self, field: Field) -> u32 {
        self.state.polled_word(field).unwrap_or_else(|| {
            let mut bytes = [0; 4];
            // Every register of flags is polled.
            self.fetch(field.register(), bytes.get_mut(..field.register_len()).unwrap_or_default(), field.is_polled());
            u32::from_le_bytes(bytes)
        })
    }

    #[inline(always)]
    pub fn read_byte(&mut self, field: Field) -> u8 {
        self.read(field) as u8
    }

    /// Reads consecutive registers from the chip in one transfer, and keeps any flags among them.
    #[inline(always)]
    pub fn read_live(&mut self, first: u8, bytes: &mut [u8]) {
        self.fetch(first, bytes, true);
    }

    #[inline(always)]
    fn fetch(&mut self, first: u8, bytes: &mut [u8], may_cover_flags: bool) {
        let link = &mut self.state.link;
        link.register = first;
        self.port.read(link, bytes);
        if may_cover_flags && link.result.is_ok() {
            link.keep_flags(&self.state.chip.flags, bytes, Numbering::Address);
        }
    }

    /// Writes the whole of a field's register, which has one or two bytes.
    #[inline(never)]
    pub fn write(&mut self, field: Field, value: u32) {
        let tx = (value << 8 | u32::from(field.register())).to_le_bytes();
        self.write_bytes(tx.get(..2 + (field.register_len() - 1) % 2).unwrap_or_default());
    }

    /// Writes a register address and its data. Later reads go to the chip, since a write can change any register.
    #[inline(always)]
    pub fn write_bytes(&mut self, tx: &[u8]) {
        self.state.snapshot.discard();
        match self.state.chip().write {
            Some(write) => write(self, tx),
            None => self.send(tx),
        }
    }

    /// One transfer of a register address and its data, for a chip's own way of writing.
    #[inline(always)]
    pub fn send(&mut self, tx: &[u8]) {
        self.port.write(&mut self.state.link, tx);
    }
}

/// Fields.
impl Device<'_> {
    #[inline(never)]
    pub fn read_field(&mut self, field: Field) -> i32 {
        field.code_in(self.read(field)) as i32
    }

    #[inline(always)]
    pub fn is_set(&mut self, field: Field) -> bool {
        self.read_field(field) != 0
    }

    /// Ends the call with [`Error::Interlock`] unless a field is set, or is clear.
    #[inline(always)]
    pub fn require(&mut self, field: Field, set: bool) {
        if self.is_set(field) != set {
            self.fail(Error::Interlock);
        }
    }

    /// Changes one field and no other bit. A 16-bit register is written in one transfer.
    #[inline(never)]
    pub fn write_field(&mut self, field: Field, code: i32) {
        let kept = self.read(field) & !u32::from(field.write_as_zero());
        self.write(field, kept ^ (kept ^ (code as u32) << field.lsb()) & field.mask());
    }

    /// Serves a switch for a limit whose field has a code for `unlimited`. Switching it on from there writes `usual`.
    pub fn switch_limit(&mut self, limit: Field, unlimited: i32, usual: i32, request: Option<i32>) -> i32 {
        let limited = self.read_field(limit) != unlimited;
        match request {
            Some(0) => self.write_field(limit, unlimited),
            Some(_) if !limited => self.write_field(limit, usual),
            _ => {}
        }
        limited.into()
    }
}

/// The [`Hook`](super::scale::Hook) of a plain field.
#[inline(never)]
pub(crate) fn plain(device: &mut Device, field: Field, request: Option<i32>) -> i32 {
    let Some(code) = request else { return device.read_field(field) };
    device.write_field(field, code);
    code
}

/// Properties and actions.
impl Device<'_> {
    #[inline(always)]
    pub fn get(&mut self, entry: Entry) -> i32 {
        let code = (entry.scale.hook)(self, entry.field, None);
        match entry.scale.value(self.state, code) {
            GAP => self.fail(Error::Undocumented),
            value => value,
        }
    }

    /// Gives the value that the request comes to.
    #[inline(always)]
    pub fn set(&mut self, entry: Entry, request: i32) -> i32 {
        match entry.round(self.state, request) {
            Ok(setting) => {
                self.set_code(entry, setting.code);
                setting.value
            }
            Err(error) => self.fail(error),
        }
    }

    #[inline(always)]
    pub fn set_code(&mut self, entry: Entry, code: i32) {
        (entry.scale.hook)(self, entry.field, Some(code));
    }

    pub fn feed_watchdog(&mut self) {
        self.fail_if(!self.state.chip().features.contains(Features::WATCHDOG), Error::Unsupported);
        self.write_field(self.state.chip().watchdog_restart, 1);
    }

    pub fn enter_ship_mode(&mut self) {
        match self.state.chip().enter_ship_mode {
            Some(enter) => enter(self),
            None => _ = self.fail(Error::Unsupported),
        }
    }
}
