//! The user's driver, and the checks on all that it returns.

use crate::any_charger::journal::Journal;
use crate::charger::{Faults, Features, Phase, Property, Range, Regulation, Source, Status};
use crate::{Error, Result};

/// A driver for a charger chip. It must offer [`Property::ChargeEnable`], [`Property::ChargeVoltageUv`] and
/// [`Property::ChargeCurrentUa`]. Any other property that it offers is used too. A limit that the board fixes has a
/// read-only range of one value, and need not be readable.
///
/// An error is a code of your own, as on a [`Bus`](crate::Bus), except where an [`Error`] is named.
pub trait Driver {
    /// The values of a property, or [`Error::Unsupported`]. It must not touch the hardware.
    fn range(&self, property: Property) -> core::result::Result<Range, i32>;

    /// Reads a property from the chip, never from a copy. A measurement may give [`Error::NotReady`] or
    /// [`Error::Sensor`].
    fn get(&mut self, property: Property) -> core::result::Result<i32, i32>;

    /// Writes the nearest setting at or below a value, which is within the range.
    fn set(&mut self, property: Property, value: i32) -> core::result::Result<(), i32>;

    /// Reads what the chip is doing. Start from [`Status::IDLE`], and fill in at least the input and the phase.
    fn status(&mut self) -> core::result::Result<Status, i32>;

    /// What else the chip can do.
    fn features(&self) -> Features {
        Features::NONE
    }

    /// Called at each poll if the features have [`Features::WATCHDOG`].
    fn feed_watchdog(&mut self) -> core::result::Result<(), i32> {
        Err(Error::Unsupported.into())
    }

    /// Called only if the features have [`Features::SHIP_MODE`]. It may refuse with [`Error::Interlock`].
    fn enter_ship_mode(&mut self) -> core::result::Result<(), i32> {
        Err(Error::Unsupported.into())
    }
}

impl Range {
    /// That of a setting. A step of 0 says that the steps vary.
    pub const fn setting(min: i32, max: i32, step: i32) -> Self {
        Self { min, max, step, writable: true }
    }

    /// That of a measurement.
    pub const fn measurement(min: i32, max: i32) -> Self {
        Self { min, max, step: 0, writable: false }
    }

    pub(super) fn spans(&self, value: i32) -> bool {
        (self.min..=self.max).contains(&value)
    }
}

/// What no supervisor can do without.
pub(super) const NEEDED: [Property; 3] = [Property::ChargeEnable, Property::ChargeVoltageUv, Property::ChargeCurrentUa];

/// Whether a supervisor can make the charger hold a value of this range.
pub(super) fn can_be_kept(property: Property, range: &Range) -> bool {
    range.writable
        || (range.min == range.max && matches!(property, Property::ChargeVoltageUv | Property::ChargeCurrentUa))
}

/// The code that stands for an answer that cannot be true.
const NONSENSE: i32 = Error::Range as i32;

/// A driver whose failures and nonsense come out as [`Error::Bus`].
#[derive(Debug)]
pub(super) struct Checked<D> {
    pub driver: D,
    pub journal: Journal,
}

impl<D: Driver> Checked<D> {
    pub fn has(&self, feature: Features) -> bool {
        self.driver.features().contains(feature)
    }

    /// `None` if the driver lacks the property.
    pub fn offered(&self, property: Property) -> core::result::Result<Option<Range>, i32> {
        match self.driver.range(property) {
            Ok(range) if range.min <= range.max && range.step >= 0 => Ok(Some(range)),
            Ok(_) => Err(NONSENSE),
            Err(code) if code == Error::Unsupported.into() => Ok(None),
            Err(code) => Err(code),
        }
    }

    pub fn range(&mut self, property: Property) -> Result<Range> {
        self.offered(property).map_err(|code| self.journal.fail(property.into(), code))?.ok_or(Error::Unsupported)
    }

    /// A setting may lie outside its range, as after a corrupted write. A switch or a measurement cannot.
    pub fn get(&mut self, property: Property) -> Result<i32> {
        let range = self.range(property)?;
        let code = match self.driver.get(property) {
            Ok(value) if range.spans(value) => return Ok(value),
            Ok(_) if range.writable && property != Property::ChargeEnable => return Err(Error::Undocumented),
            Ok(_) => NONSENSE,
            Err(code) => match Error::try_from(code) {
                Ok(Error::Unsupported) if !range.writable && range.min == range.max => return Ok(range.max),
                Ok(error @ (Error::NotReady | Error::Sensor)) if !can_be_kept(property, &range) => return Err(error),
                _ => code,
            },
        };
        Err(self.journal.fail(property.into(), code))
    }

    pub fn set(&mut self, property: Property, value: i32) -> Result {
        self.driver.set(property, value).map_err(|code| self.journal.fail(property.into(), code))
    }

    /// It is not yet in the journal.
    pub fn status(&mut self) -> Result<Status> {
        self.driver.status().and_then(consistent).map_err(|code| self.journal.fail(0, code))
    }

    pub fn feed_watchdog(&mut self) -> Result {
        if !self.has(Features::WATCHDOG) {
            return Err(Error::Unsupported);
        }
        self.driver.feed_watchdog().map_err(|code| self.journal.fail(0, code))
    }

    pub fn enter_ship_mode(&mut self) -> Result {
        if !self.has(Features::SHIP_MODE) {
            return Err(Error::Unsupported);
        }
        self.driver.enter_ship_mode().map_err(|code| match Error::try_from(code) {
            Ok(Error::Interlock) => Error::Interlock,
            _ => self.journal.fail(0, code),
        })
    }
}

/// Makes the source and the phase agree with the input, so that a driver need not.
fn consistent(mut status: Status) -> core::result::Result<Status, i32> {
    let is_beyond = |bits: u32, last: u32| bits >= last << 1;
    if is_beyond(status.faults.bits(), Faults::CHARGER.bits())
        || is_beyond(status.regulation.bits(), Regulation::BATTERY_TEMPERATURE.bits())
    {
        return Err(NONSENSE);
    }
    if !status.input_present {
        (status.source, status.phase) = (Source::None, Phase::NotCharging);
    } else if status.source == Source::None {
        status.source = Source::Unknown;
    }
    Ok(status)
}
