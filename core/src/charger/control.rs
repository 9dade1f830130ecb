//! What a supervisor needs of a charger: what it can do, one observation, and applying targets.
//!
//! Registers, retries and quirks stay behind these traits.

use core::ops::{Deref, DerefMut};

use super::terms::features::Features;
use super::terms::property::Property;
use super::terms::status::Status;
use crate::{Error, Result};

/// What a charger can do. Neither call may touch the hardware.
pub trait Capable {
    /// What its settings do not tell.
    fn abilities(&self) -> Abilities;

    /// The settings on either side of a value, or `None` if the property cannot be set.
    fn settings_near(&self, property: Property, value: i32) -> Option<Nearest>;
}

/// A charger that a supervisor can run. A poll observes, again if the status has changed, and then applies once.
///
/// An error means that the charger has tried again and given up.
pub trait Control: Capable {
    /// Reads the status and the measurements.
    fn observe(&mut self, survey: &Survey) -> Result<Observation>;

    /// Brings the settings into line, reads back what it wrote, and feeds a running watchdog.
    ///
    /// Charging goes off before a limit changes, and on only after. `in_force` comes as the last call left it, and
    /// gets each value once the charger is known to hold it. A write that never takes is [`Error::Verify`].
    fn apply(&mut self, targets: &Targets, in_force: &mut InForce) -> Result<Outcome>;

    /// Switches charging off after a failed call, and makes sure that it is off.
    fn stop(&mut self) -> Result;

    /// Cuts the system off from the cell.
    fn enter_ship_mode(&mut self) -> Result {
        Err(Error::Unsupported)
    }
}

/// The facts about a charger that decide how it is supervised.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub struct Abilities {
    /// Its features.
    pub features: Features,
    /// How far above the strap's voltage the cell is charged, where a strap selects it.
    pub strap_offset_uv: i32,
    /// The end of its voltage ADC's range, if it has one.
    pub highest_reading_uv: Option<i32>,
    /// It has one charge voltage and one charge current, which are its only settings of those properties.
    pub fixed_limits: bool,
    /// It cannot be switched off, so a supervisor can only watch.
    pub unstoppable: bool,
    /// Switched off, it cannot tell whether the source is still there.
    pub blind_when_off: bool,
}

/// The settings on either side of a value. One that equals the value is both.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Nearest {
    /// The highest at or below it.
    pub below: Option<i32>,
    /// The lowest at or above it.
    pub above: Option<i32>,
}

/// What a poll asks to be observed.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub struct Survey {
    /// The time since the last poll.
    pub elapsed_ms: u32,
    /// The cell's voltage, if the board gives it. The charger then need not measure it.
    pub board_voltage_uv: Option<i32>,
    /// Whether to measure the cell's current.
    pub wants_current: bool,
    /// Whether to measure the cell's temperature.
    pub wants_temperature: bool,
    /// Silence would mean sleep and no fault, so one unanswered transfer is enough to give up.
    pub may_be_asleep: bool,
    /// This poll has observed already, and is checking a status that surprised it. No measurement is wanted.
    pub status_only: bool,
}

/// One measurement.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum Reading {
    /// The charger cannot measure it, or was not asked to.
    #[default]
    Absent,
    /// A sample is on its way.
    Pending,
    /// The sensor is open or shorted.
    Broken,
    /// A fresh sample.
    Value(i32),
}

impl Reading {
    /// The sample, if there is one.
    pub const fn value(self) -> Option<i32> {
        match self {
            Self::Value(value) => Some(value),
            _ => None,
        }
    }
}

/// A charger at one moment.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub struct Observation {
    /// What it is doing.
    pub status: Status,
    /// Its own charge-enable setting.
    pub enabled: bool,
    /// The source has gone, come or changed since the last observation, even if it looks the same now.
    pub input_changed: bool,
    /// A safety timer has run out since the last observation, even if the status no longer shows it.
    pub timer_expired: bool,
    /// The cell is feeding the load although there is a source. Only a charger that measures no current need tell.
    pub draining: bool,
    /// The cell's voltage.
    pub voltage_uv: Reading,
    /// The current into the cell.
    pub current_ua: Reading,
    /// The cell's temperature.
    pub temperature_mdegc: Reading,
}

impl Observation {
    /// An observation with no measurements, and nothing that has happened since the last.
    pub const fn new(status: Status, enabled: bool) -> Self {
        Self {
            status,
            enabled,
            input_changed: false,
            timer_expired: false,
            draining: false,
            voltage_uv: Reading::Absent,
            current_ua: Reading::Absent,
            temperature_mdegc: Reading::Absent,
        }
    }
}

/// How closely the firmware is going to watch.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum Attention {
    /// There is a source, and polls are frequent.
    #[default]
    Close,
    /// There is no source. Draw as little as possible between polls, and raise the interrupt for a plug.
    Standby,
    /// There will be no poll for long. Stop measuring, and guard the cell alone.
    Away,
}

/// A precharge or termination current.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub enum SmallCurrent {
    /// The user's ceiling, in microamps.
    AtMost(i32),
    /// The nearest setting that is below the charge current.
    Near(i32),
}

/// What to do with a watchdog.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum Watchdog {
    /// Keep the charger's own period, and bring it back after [`Self::Off`].
    Unchanged,
    /// Stop it.
    Off,
    /// Neither set nor feed it: the firmware does.
    Callers,
    /// The longest period within this many milliseconds.
    AtMost(i32),
}

/// What a charger should do. A limit is a ceiling: it gets the nearest setting at or below, or else its lowest. It
/// ignores what it has no setting for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub struct Targets {
    /// Whether it may charge.
    pub enable: bool,
    /// Switch charging off first, which clears the charger's own timers and its termination.
    pub restart: bool,
    /// How closely the firmware is going to watch.
    pub attention: Attention,
    /// Ship mode has been entered, and must not be undone.
    pub shipping: bool,
    /// The supervisor knows the temperature and cuts the limits itself, so the charger must not cut them again.
    pub zones_are_handled: bool,
    /// Whether the charger should stop by its own thermistor.
    pub thermistor_enable: bool,
    /// The voltage that the board's strap selects.
    pub strap_voltage_uv: i32,
    /// The charge voltage.
    pub charge_voltage_uv: i32,
    /// The charge current. Where there is no input limit, it is held to that limit too.
    pub charge_current_ua: i32,
    /// The most to draw from the source.
    pub input_current_limit_ua: i32,
    /// The precharge current, to be held to the charge current in force.
    pub precharge_current: SmallCurrent,
    /// The termination current, to be held to half of the charge current in force.
    pub termination_current: SmallCurrent,
    /// How far a full cell falls before the charger restarts by itself.
    pub recharge_offset_uv: i32,
    /// The least that the charger's own safety timer should allow.
    pub charge_timeout_s: i32,
    /// The same for precharge.
    pub precharge_timeout_s: i32,
    /// The charger's own cold limit, rounded up.
    pub cold_mdegc: i32,
    /// Its own hot limit.
    pub hot_mdegc: i32,
    /// What to do with its watchdog.
    pub watchdog: Watchdog,
}

/// What a charger is known to hold. A limit that it lacks, or that is not known yet, is 0.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub struct InForce {
    /// The charge voltage, also where a strap selects it.
    pub charge_voltage_uv: i32,
    /// The charge current.
    pub charge_current_ua: i32,
    /// The precharge current.
    pub precharge_current_ua: i32,
    /// The termination current.
    pub termination_current_ua: i32,
    /// The input current limit.
    pub input_current_limit_ua: i32,
    /// Half the period of a running watchdog. It saturates.
    pub feed_within_ms: u16,
    /// Whether charging is enabled.
    pub enabled: bool,
}

/// What applying the targets came to.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub struct Outcome {
    /// Charging was switched on or off, so the status and the voltage need time to follow.
    pub switched: bool,
    /// The charger had lost or overwritten a setting, and has it again.
    pub restored: bool,
    /// It wants the next poll within this time, as for a conversion that it has started.
    pub poll_within_ms: Option<u16>,
}

impl<T: Deref<Target: Capable>> Capable for T {
    fn abilities(&self) -> Abilities {
        (**self).abilities()
    }

    fn settings_near(&self, property: Property, value: i32) -> Option<Nearest> {
        (**self).settings_near(property, value)
    }
}

/// A charger behind a lock's guard or in a box is still a charger.
impl<T: DerefMut<Target: Control>> Control for T {
    fn observe(&mut self, survey: &Survey) -> Result<Observation> {
        (**self).observe(survey)
    }

    fn apply(&mut self, targets: &Targets, in_force: &mut InForce) -> Result<Outcome> {
        (**self).apply(targets, in_force)
    }

    fn stop(&mut self) -> Result {
        (**self).stop()
    }

    fn enter_ship_mode(&mut self) -> Result {
        (**self).enter_ship_mode()
    }
}
