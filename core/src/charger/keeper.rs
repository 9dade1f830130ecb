//! Keeping a charger's settings in line with the targets: the order of writes, rounding, read-back and retries.
//!
//! A check reads every setting, and writes those that differ. Once one has found nothing to write, checks are skipped
//! until the targets change or the charger [doubts](Keeper::doubt) its settings.

use super::control::{Capable, InForce, Nearest, Outcome, SmallCurrent, Targets, Watchdog};
use super::property::Property::{self, *};
use crate::digest::digest;
use crate::{Error, Result};

/// How often a step of a poll is tried.
const ATTEMPTS: u32 = 3;
/// The time for a change to show in a charger's status and measurements.
pub(crate) const SETTLE_MS: u16 = 500;

/// A charger's settings, as properties.
pub(crate) trait Settings: Capable {
    /// Reads a property. Any error but [`Error::Bus`] means that it holds no proper value.
    fn get(&mut self, property: Property) -> Result<i32>;

    /// Writes a value that [`Capable::settings_near`] has offered.
    fn set(&mut self, property: Property, value: i32) -> Result;

    /// Restarts the period of a running watchdog.
    fn feed_watchdog(&mut self) -> Result;

    /// Corrects what no property covers, and tells whether it had to.
    fn keep_quirks(&mut self, _stage: Stage, _targets: &Targets) -> Result<bool> {
        Ok(false)
    }
}

/// A point in a check. Charging is switched on after both.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Stage {
    BeforeLimits,
    AfterLimits,
}

/// Tries a step until it succeeds, or has failed too often.
pub(crate) fn retry<T>(mut step: impl FnMut() -> Result<T>) -> Result<T> {
    let mut attempts_left = ATTEMPTS;
    loop {
        attempts_left -= 1;
        match step() {
            Err(_) if attempts_left > 0 => {}
            result => return result,
        }
    }
}

/// What is known of a charger's settings between polls.
#[derive(Debug)]
pub(crate) struct Keeper {
    /// Of the targets of the last check.
    targets_digest: u32,
    /// The period that the watchdog had before it was stopped, or 0.
    stopped_watchdog_ms: i32,
    trust: Trust,
    /// The last check ran to its end. If not, a setting that spans registers may be half written, and still read right.
    whole: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Trust {
    Unchecked,
    /// The last check wrote nothing.
    Verified,
    /// The settings were verified, and may have changed since.
    Doubted,
}

impl Keeper {
    pub const NEW: Self = Self { targets_digest: 0, stopped_watchdog_ms: 0, trust: Trust::Unchecked, whole: false };

    /// The charger may have changed its settings. One that cannot tell calls this before each [`Self::apply`].
    pub fn doubt(&mut self) {
        if self.trust == Trust::Verified {
            self.trust = Trust::Doubted;
        }
    }

    /// The work of [`Control::apply`](super::control::Control::apply).
    pub fn apply(&mut self, settings: &mut dyn Settings, targets: &Targets, in_force: &mut InForce) -> Result<Outcome> {
        let digest = digest_of(targets);
        let same_limits = core::mem::replace(&mut self.targets_digest, digest) == digest;
        let same_enable = in_force.enabled == targets.enable && !targets.restart;
        let mut is_due = !(self.trust == Trust::Verified && same_limits && same_enable);
        let was_doubted = self.trust == Trust::Doubted;

        let mut check = Check { keeper: self, settings, targets, in_force, switched: false, corrected: false };
        retry(|| {
            if is_due {
                check.run()?;
                is_due = false;
            }
            if check.in_force.feed_within_ms != 0 {
                check.settings.feed_watchdog()?;
            }
            Ok(())
        })?;
        let Check { switched, corrected, .. } = check;
        Ok(Outcome {
            switched,
            // A write that a new target calls for restores nothing.
            restored: was_doubted && ((switched && same_enable) || (corrected && same_limits)),
            poll_within_ms: (self.trust != Trust::Verified).then_some(SETTLE_MS),
        })
    }

    /// The work of [`Control::stop`](super::control::Control::stop).
    pub fn stop(&mut self, settings: &mut dyn Settings) -> Result {
        self.trust = Trust::Unchecked;
        retry(|| match holds(settings, ChargeEnable, 0)? {
            true => Ok(()),
            false => write(settings, ChargeEnable, 0),
        })
    }
}

/// Of all targets but those for the charge enable.
fn digest_of(targets: &Targets) -> u32 {
    let small = |current| match current {
        SmallCurrent::AtMost(ua) => ua,
        SmallCurrent::Near(ua) => !ua,
    };
    let watchdog = match targets.watchdog {
        Watchdog::Unchanged => 0,
        Watchdog::Off => -1,
        Watchdog::Callers => -2,
        Watchdog::AtMost(ms) => ms,
    };
    digest(&[
        targets.shipping.into(),
        targets.zones_are_handled.into(),
        targets.thermistor_enable.into(),
        targets.strap_voltage_uv,
        targets.charge_voltage_uv,
        targets.charge_current_ua,
        targets.input_current_limit_ua,
        small(targets.precharge_current),
        small(targets.termination_current),
        targets.recharge_offset_uv,
        targets.charge_timeout_s,
        targets.precharge_timeout_s,
        targets.cold_mdegc,
        targets.hot_mdegc,
        watchdog,
    ])
}

/// Reads a property, which may have no proper value.
fn read(settings: &mut dyn Settings, property: Property) -> Result<Option<i32>> {
    match settings.get(property) {
        Err(Error::Bus) => Err(Error::Bus),
        held => Ok(held.ok()),
    }
}

fn holds(settings: &mut dyn Settings, property: Property, value: i32) -> Result<bool> {
    Ok(read(settings, property)? == Some(value))
}

fn write(settings: &mut dyn Settings, property: Property, value: i32) -> Result {
    settings.set(property, value)?;
    holds(settings, property, value)?.then_some(()).ok_or(Error::Verify)
}

/// Which setting a value between two of them gets. Beyond the charger's range, it gets the nearer end.
#[derive(Clone, Copy)]
enum Pick {
    Down,
    /// Down, but not to zero.
    DownToPositive,
    Up,
    /// The nearest, as long as it is below this.
    NearestBelow(i32),
}

impl Pick {
    fn among(self, Nearest { below, above }: Nearest, value: i32) -> Option<i32> {
        let (Some(below), Some(above)) = (below, above) else { return below.or(above) };
        let goes_up = match self {
            Self::Down => false,
            Self::DownToPositive => below == 0,
            Self::Up => true,
            Self::NearestBelow(bound) => above < bound && above.abs_diff(value) < value.abs_diff(below),
        };
        Some(if goes_up { above } else { below })
    }
}

/// One pass over the settings, and what it has had to do.
struct Check<'a> {
    keeper: &'a mut Keeper,
    settings: &'a mut dyn Settings,
    targets: &'a Targets,
    in_force: &'a mut InForce,
    switched: bool,
    /// It has written something other than the charge enable.
    corrected: bool,
}

impl Check<'_> {
    fn run(&mut self) -> Result {
        let result = self.keep_all();
        let is_verified = result.is_ok() && !self.switched && !self.corrected;
        self.keeper.trust = if is_verified { Trust::Verified } else { Trust::Unchecked };
        self.keeper.whole = result.is_ok();
        result
    }

    /// Charging goes off before the limits change, and on only after.
    fn keep_all(&mut self) -> Result {
        let targets = self.targets;
        if !targets.enable || targets.restart {
            self.keep_enable(false)?;
        }
        self.corrected |= self.settings.keep_quirks(Stage::BeforeLimits, targets)?;
        self.keep_limits()?;
        self.keep_backstops()?;
        self.keep_watchdog()?;
        self.corrected |= self.settings.keep_quirks(Stage::AfterLimits, targets)?;
        self.keep_enable(targets.enable)
    }

    fn keep_enable(&mut self, enable: bool) -> Result {
        if !holds(self.settings, ChargeEnable, enable.into())? {
            self.switched = true;
            write(self.settings, ChargeEnable, enable.into())?;
        }
        self.in_force.enabled = enable;
        Ok(())
    }

    fn keep_limits(&mut self) -> Result {
        let targets = self.targets;
        self.in_force.charge_voltage_uv = match self.keep(StrapVoltageUv, Pick::Down, targets.strap_voltage_uv)? {
            0 => self.keep(ChargeVoltageUv, Pick::Down, targets.charge_voltage_uv)?,
            strap_uv => strap_uv + self.settings.abilities().strap_offset_uv,
        };
        let input_ua = self.keep(InputCurrentLimitUa, Pick::Down, targets.input_current_limit_ua)?;
        self.in_force.input_current_limit_ua = input_ua;

        let wanted_ua = match input_ua {
            // From 5 V, a switching charger draws a little less than it gives the cell.
            0 => targets.charge_current_ua.min(targets.input_current_limit_ua),
            _ => targets.charge_current_ua,
        };
        let charge_ua = self.keep(ChargeCurrentUa, Pick::DownToPositive, wanted_ua)?;
        self.in_force.charge_current_ua = charge_ua;
        self.in_force.precharge_current_ua =
            self.keep_small(PrechargeCurrentUa, targets.precharge_current, charge_ua)?;
        self.in_force.termination_current_ua =
            self.keep_small(TerminationCurrentUa, targets.termination_current, charge_ua / 2)?;
        Ok(())
    }

    fn keep_small(&mut self, property: Property, current: SmallCurrent, most_ua: i32) -> Result<i32> {
        let (pick, ua) = match current {
            SmallCurrent::AtMost(ua) => (Pick::Down, ua),
            SmallCurrent::Near(ua) => (Pick::NearestBelow(self.in_force.charge_current_ua), ua),
        };
        self.keep(property, pick, ua.min(most_ua))
    }

    /// What keeps the cell safe if the polls stop.
    fn keep_backstops(&mut self) -> Result {
        let targets = self.targets;
        self.keep(TerminationEnable, Pick::Down, 1)?;
        self.keep(RechargeOffsetUv, Pick::Down, targets.recharge_offset_uv)?;
        self.keep(SafetyTimerS, Pick::Up, targets.charge_timeout_s)?;
        self.keep(PrechargeTimerS, Pick::Up, targets.precharge_timeout_s)?;
        self.keep(SafetyTimerEnable, Pick::Down, 1)?;
        self.keep(ColdLimitMdegc, Pick::Up, targets.cold_mdegc)?;
        self.keep(HotLimitMdegc, Pick::Down, targets.hot_mdegc)?;
        self.keep(ThermistorEnable, Pick::Down, targets.thermistor_enable.into()).map(drop)
    }

    fn keep_watchdog(&mut self) -> Result {
        let (own_ms, stopped_ms) = (read(self.settings, WatchdogMs)?.unwrap_or(0), self.keeper.stopped_watchdog_ms);
        let period_ms = match self.targets.watchdog {
            Watchdog::Callers => 0,
            Watchdog::Unchanged if stopped_ms == 0 => own_ms,
            Watchdog::Unchanged => self.keep(WatchdogMs, Pick::Down, stopped_ms)?,
            Watchdog::AtMost(ms) => self.keep(WatchdogMs, Pick::Down, ms)?,
            Watchdog::Off => {
                if stopped_ms == 0 {
                    self.keeper.stopped_watchdog_ms = own_ms;
                }
                self.keep(WatchdogMs, Pick::Down, 0)?
            }
        };
        if period_ms != 0 {
            self.keeper.stopped_watchdog_ms = 0;
        }
        self.in_force.feed_within_ms = u16::try_from(period_ms.max(0) / 2).unwrap_or(u16::MAX);
        Ok(())
    }

    /// Makes the charger hold the setting that a value comes to, and gives it. It is 0 if there is no such setting.
    fn keep(&mut self, property: Property, pick: Pick, value: i32) -> Result<i32> {
        let nearest = self.settings.settings_near(property, value);
        let Some(setting) = nearest.and_then(|nearest| pick.among(nearest, value)) else { return Ok(0) };
        if !holds(self.settings, property, setting)? || !self.keeper.whole {
            self.corrected = true;
            write(self.settings, property, setting)?;
        }
        Ok(setting)
    }
}
