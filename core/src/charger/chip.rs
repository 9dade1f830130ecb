//! What a driver gives the common interface.

use super::device::Device;
use super::field::Field;
use super::flags::FlagMap;
use super::snapshot::Block;
use super::status::Outline;
use super::table::CommonTable;
use super::Thermistor;
use crate::constants::bits;
use crate::{Error, Result};

bits! {
    /// What a chip can do, beyond what its properties tell.
    pub struct Features: "FEATURE" {
        /// It has an interrupt pin.
        INTERRUPT = 0,
        /// It has a watchdog to feed.
        WATCHDOG = 1,
        /// It can cut the system off from the cell.
        SHIP_MODE = 2,
        /// It has a boost (OTG) output.
        BOOST = 3,
        /// It tells kinds of source apart.
        SOURCE_DETECTION = 4,
        /// It tells whether a battery is present.
        BATTERY_DETECTION = 5,
        /// It may sleep, and then answers no transfer and forgets its settings.
        SLEEP = 6,
    }
}

/// A kind of chip, from one of the modules in [`chips`](crate::chips).
///
/// An image links all that this refers to, so it holds only what the common interface needs.
#[repr(C)]
pub struct Chip {
    /// Numbers the chip's own properties. Part of the ABI.
    pub(crate) id: u8,
    pub(crate) address: u8,
    /// Whether a read may cover several registers.
    pub(crate) burst_reads: bool,
    /// Whether a write may.
    pub(crate) burst_writes: bool,
    pub(crate) flags: FlagMap,
    pub(crate) features: Features,
    /// Checks the chip's identity, without changing a charge setting.
    pub(crate) identify: fn(&mut Device),
    /// Sends a register address and its data, for a chip on which that takes more than one plain transfer.
    pub(crate) write: Option<fn(&mut Device, &[u8])>,
    pub(crate) status: Option<fn(&mut Device) -> Outline>,
    /// The command that feeds the watchdog, on a chip that has one.
    pub(crate) watchdog_restart: Field,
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
    /// The registers that a steady poll reads. They are fetched once for each poll.
    pub blocks: &'static [Block],
    /// Fields that must hold these codes for the common properties to mean what they say.
    pub pinned: &'static [(Field, u8)],
    /// How many of the snapshot's first bytes are settings. They hold every setting that the supervisor makes.
    pub settings_len: u8,
    /// Whether a battery pin near 0 V looks like an ADC that has no sample yet.
    pub flat_is_not_ready: bool,
    /// How far above the strap's voltage the cell is charged, on a chip whose voltage cannot be set.
    pub strap_offset_uv: u16,
    /// Corrects what a fixed code cannot, after the limits are in place. It writes nothing if all is well.
    pub adjust: Option<fn(&mut Device)>,
}

impl Supervision {
    /// A chip that needs nothing special.
    pub const PLAIN: Self =
        Self { blocks: &[], pinned: &[], settings_len: 0, flat_is_not_ready: false, strap_offset_uv: 0, adjust: None };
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

    /// The same chip with no status, events, ship mode or supervision, for an image that can ask for none of them. Its
    /// status is [`Error::Unsupported`], so a supervisor would never let it charge.
    #[doc(hidden)]
    pub const fn for_properties_only(&self) -> Self {
        Self {
            flags: FlagMap { signals: &[], ..self.flags },
            status: None,
            enter_ship_mode: None,
            supervision: Supervision::PLAIN,
            ..*self
        }
    }

    pub(crate) fn require(&self, id: u8) -> Result {
        if self.id == id {
            Ok(())
        } else {
            Err(Error::WrongChip)
        }
    }
}
