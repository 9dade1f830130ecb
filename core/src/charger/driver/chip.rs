//! What a driver gives the common interface.

use super::table::CommonTable;
use crate::charger::access::device::{Device, Protocol};
use crate::charger::bits::field::Field;
use crate::charger::bits::flags::Flags;
use crate::charger::terms::features::Features;
use crate::charger::terms::status::Status;
use crate::charger::terms::thermistor::Thermistor;
use crate::{Error, Result};

/// A kind of chip, from one of the modules in [`chips`](crate::chips).
///
/// An image links all that this refers to, so it holds only what the common interface needs.
pub struct Chip {
    /// Numbers the chip's own properties. Part of the ABI.
    pub(crate) id: u8,
    pub(crate) address: u8,
    pub(crate) protocol: Protocol,
    pub(crate) features: Features,
    /// Checks the chip's identity, without changing a charge setting.
    pub(crate) identify: fn(&mut Device),
    pub(crate) status: fn(&mut Device) -> Status,
    pub(crate) feed_watchdog: Option<fn(&mut Device)>,
    pub(crate) enter_ship_mode: Option<fn(&mut Device)>,
    /// Switches off what measuring keeps running.
    pub(crate) stop_measuring: fn(&mut Device),
    pub(crate) supervision: Supervision,
    /// The network in the datasheet's typical circuit.
    pub(crate) thermistor: Thermistor,
    pub(crate) properties: CommonTable,
}

/// What the supervisor needs of a chip beyond the common properties.
pub(crate) struct Supervision {
    pub held: &'static [Held],
    /// Corrects what a fixed code cannot, after the limits are in place. It writes nothing if all is well.
    pub adjust: Option<fn(&mut Device, zones_are_handled: bool)>,
    /// Runs in each poll before its measurements, given the time since the last poll.
    pub each_poll: Option<fn(&mut Device, elapsed_ms: u32) -> Sampling>,
    /// Whether a battery pin near 0 V looks like an ADC that has no sample yet.
    pub flat_is_not_ready: bool,
    /// How far above the strap's voltage the cell is charged, on a chip whose voltage cannot be set.
    pub strap_offset_uv: u16,
    /// The bit that shows the cell feeding the load, on a chip that measures no current.
    pub draining: Option<Field>,
    /// Where reading clears the flags, one alone may be noise. All of these together show an unplug or a plug.
    pub replug_flags: Option<Flags>,
}

impl Supervision {
    /// A chip that needs nothing special.
    pub const PLAIN: Self = Self {
        held: &[],
        adjust: None,
        each_poll: None,
        flat_is_not_ready: false,
        strap_offset_uv: 0,
        draining: None,
        replug_flags: None,
    };
}

/// A field, the code that the supervisor holds it at, and when.
pub(crate) type Held = (Field, u8, When);

#[derive(Clone, Copy)]
pub(crate) enum When {
    Always,
    /// There is no source, or there will be no poll.
    Resting,
    /// The supervisor cuts the limits for a cool or a warm cell.
    ZonesAreHandled,
    /// It leaves that to the chip.
    ZonesAreLeft,
}

/// What a poll must do about the measurements that a driver has prepared.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Sampling {
    /// Read them.
    Read,
    /// Read them, and stop measuring.
    ReadAndStop,
    /// Read those that are ready, and come back after this many milliseconds for a conversion that is under way.
    ComeBack(u16),
}

impl Chip {
    /// The 7-bit address after power-on.
    pub const fn default_address(&self) -> u8 {
        self.address
    }

    /// What the chip can do.
    pub const fn features(&self) -> Features {
        self.features
    }

    pub(crate) fn require(&self, id: u8) -> Result {
        if self.id == id {
            Ok(())
        } else {
            Err(Error::WrongChip)
        }
    }
}
