//! One check of a charger's settings: the order of writes, rounding and read-back.
//!
//! A pass reads every setting and writes those that differ. Passes repeat until one changes nothing, since a write can
//! harm a setting that shares its register. Charging goes on only in a pass that has found all else in order.

use super::settings::{Settings, Stage};
use crate::charger::control::{InForce, Nearest, SmallCurrent, Targets, Watchdog};
use crate::charger::terms::property::Property::{self, *};
use crate::{Error, Result};

/// One to correct, one to switch on and one to find nothing, with two to spare.
const PASSES: u32 = 5;

/// What a check has had to change.
#[derive(Clone, Copy, Default)]
pub(super) struct Changes {
    /// The charge enable.
    pub switched: bool,
    /// Anything else.
    pub corrected: bool,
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

/// Reads a property, which may have no proper value.
fn read(settings: &mut dyn Settings, property: Property) -> Result<Option<i32>> {
    match settings.get(property) {
        Err(Error::Bus) => Err(Error::Bus),
        held => Ok(held.ok()),
    }
}

/// Reads a property until two reads in a row agree.
fn read_surely(settings: &mut dyn Settings, property: Property) -> Result<Option<i32>> {
    let mut last = read(settings, property)?;
    for _ in 0..3 {
        let now = read(settings, property)?;
        if now == last {
            return Ok(now);
        }
        last = now;
    }
    Err(Error::Verify)
}

/// Switches charging on or off, and notes if it had to.
pub(super) fn switch(settings: &mut dyn Settings, enable: bool, switched: &mut bool) -> Result {
    let wanted = Some(enable.into());
    if read_surely(settings, ChargeEnable)? == wanted {
        return Ok(());
    }
    *switched = true;
    settings.set(ChargeEnable, enable.into())?;
    (read_surely(settings, ChargeEnable)? == wanted).then_some(()).ok_or(Error::Verify)
}

pub(super) struct Check<'a> {
    /// The period that the watchdog had before it was stopped, or 0.
    pub stopped_watchdog_ms: &'a mut i32,
    /// The last pass ran to its end. If not, a setting that spans registers may be half written, and still read right.
    pub whole: &'a mut bool,
    pub settings: &'a mut dyn Settings,
    pub targets: &'a Targets,
    pub in_force: &'a mut InForce,
    /// Charging has yet to be switched off for a restart.
    pub restart: &'a mut bool,
    /// Those of the present pass.
    pub changes: Changes,
}

impl Check<'_> {
    /// Adds what it changes to `all`, also if it fails.
    pub fn run(&mut self, all: &mut Changes) -> Result {
        for _ in 0..PASSES {
            self.changes = Changes::default();
            let result = self.pass();
            *self.whole = result.is_ok();
            all.switched |= self.changes.switched;
            all.corrected |= self.changes.corrected;
            if result.is_err() || !(self.changes.switched || self.changes.corrected) {
                return result;
            }
        }
        Err(Error::Verify)
    }

    fn pass(&mut self) -> Result {
        let targets = self.targets;
        self.settings.refresh()?;
        if !targets.enable || *self.restart {
            self.keep_enable(false)?;
            *self.restart = false;
        }
        // Early, so that its period is known even if a later setting never takes.
        self.keep_watchdog()?;
        self.changes.corrected |= self.settings.keep_quirks(Stage::BeforeLimits, targets)?;
        self.keep_limits()?;
        self.keep_backstops()?;
        self.changes.corrected |= self.settings.keep_quirks(Stage::AfterLimits, targets)?;
        if targets.enable && !self.changes.corrected {
            self.keep_enable(true)?;
        }
        Ok(())
    }

    fn keep_enable(&mut self, enable: bool) -> Result {
        switch(self.settings, enable, &mut self.changes.switched)?;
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
        let (own_ms, stopped_ms) = (read_surely(self.settings, WatchdogMs)?.unwrap_or(0), *self.stopped_watchdog_ms);
        let period_ms = match self.targets.watchdog {
            Watchdog::Callers => 0,
            Watchdog::Unchanged if stopped_ms == 0 => own_ms,
            Watchdog::Unchanged => self.keep(WatchdogMs, Pick::Down, stopped_ms)?,
            Watchdog::AtMost(ms) => self.keep(WatchdogMs, Pick::Down, ms)?,
            Watchdog::Off => {
                if stopped_ms == 0 {
                    *self.stopped_watchdog_ms = own_ms;
                }
                self.keep(WatchdogMs, Pick::Down, 0)?
            }
        };
        if period_ms != 0 {
            *self.stopped_watchdog_ms = 0;
        }
        self.in_force.feed_within_ms = u16::try_from(period_ms.max(0) / 2).unwrap_or(u16::MAX);
        Ok(())
    }

    /// Makes the charger hold the setting that a value comes to, and gives it. It is 0 if there is no such setting.
    fn keep(&mut self, property: Property, pick: Pick, value: i32) -> Result<i32> {
        let nearest = self.settings.settings_near(property, value);
        let Some(setting) = nearest.and_then(|nearest| pick.among(nearest, value)) else { return Ok(0) };
        let expected = self.settings.result_of(property, setting);
        if *self.whole && read(self.settings, property)? == Some(expected) {
            return Ok(expected);
        }
        let before = read_surely(self.settings, property)?;
        let taken = self.settings.set(property, setting)?;
        self.changes.corrected |= before != Some(taken);
        let is_held = taken <= setting && read_surely(self.settings, property)? == Some(taken);
        is_held.then_some(taken).ok_or(Error::Verify)
    }
}
