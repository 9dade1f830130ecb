//! Keeping a charger's settings in line with the targets from poll to poll.
//!
//! After a check that has succeeded, there is no other until the targets change or the charger
//! [doubts](Keeper::doubt) its settings.

use super::check::{switch, Changes, Check};
use super::settings::{retry, Settings, SETTLE_MS};
use crate::charger::control::{Attention, InForce, Outcome, SmallCurrent, Targets, Watchdog};
use crate::digest::digest;
use crate::{Error, Result};

/// What is known of a charger's settings between polls.
#[derive(Debug)]
pub(crate) struct Keeper {
    /// Of the targets of the last check.
    targets_digest: u32,
    stopped_watchdog_ms: i32,
    whole: bool,
    trust: Trust,
    feeds_watchdog: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Trust {
    Unchecked,
    Verified,
    /// The settings were verified, and may have changed since.
    Doubted,
}

impl Keeper {
    pub const NEW: Self = Self {
        targets_digest: 0,
        stopped_watchdog_ms: 0,
        whole: false,
        trust: Trust::Unchecked,
        feeds_watchdog: false,
    };

    /// The charger may have changed its settings. One that cannot tell calls this before each [`Keeping::apply`].
    pub fn doubt(&mut self) {
        if self.trust == Trust::Verified {
            self.trust = Trust::Doubted;
        }
    }
}

/// A charger's settings with what is known of them.
pub(crate) struct Keeping<'a> {
    pub keeper: &'a mut Keeper,
    pub settings: &'a mut dyn Settings,
}

impl Keeping<'_> {
    /// The work of [`Control::apply`](crate::charger::control::Control::apply).
    pub fn apply(self, targets: &Targets, in_force: &mut InForce) -> Result<Outcome> {
        let Self { keeper, settings } = self;
        let digest = digest_of(targets);
        let same_limits = core::mem::replace(&mut keeper.targets_digest, digest) == digest;
        let same_enable = in_force.enabled == targets.enable && !targets.restart;
        let was_doubted = keeper.trust == Trust::Doubted;

        if !(same_limits && same_enable) {
            keeper.trust = Trust::Unchecked;
        }
        let (mut changes, mut restart, mut feed_due_ms) = (Changes::default(), targets.restart, None);
        retry(|| {
            let is_verified = core::mem::replace(&mut keeper.trust, Trust::Unchecked) == Trust::Verified;
            if !is_verified {
                let Keeper { stopped_watchdog_ms, whole, .. } = keeper;
                let restart = &mut restart;
                let result = Check { stopped_watchdog_ms, whole, settings, targets, in_force, restart, changes }
                    .run(&mut changes);
                keeper.feeds_watchdog = in_force.feed_within_ms != 0;
                result?;
            }
            // On battery every transfer counts, so a feed waits until half of its time is up.
            let unfed_ms = settings.unfed_ms();
            if is_verified && targets.attention == Attention::Standby && unfed_ms < in_force.feed_within_ms / 2 {
                feed_due_ms = Some(in_force.feed_within_ms - unfed_ms);
            } else if keeper.feeds_watchdog {
                // If this goes wrong it may harm a setting, so the next attempt checks them.
                settings.feed_watchdog()?;
            }
            keeper.trust = Trust::Verified;
            Ok(())
        })?;
        let Changes { switched, corrected } = changes;
        Ok(Outcome {
            switched,
            // A write that a new target calls for restores nothing.
            restored: was_doubted && ((switched && same_enable) || (corrected && same_limits)),
            poll_within_ms: (switched || corrected).then_some(SETTLE_MS).or(feed_due_ms),
        })
    }

    /// The work of [`Control::stop`](crate::charger::control::Control::stop).
    pub fn stop(self) -> Result {
        let Self { keeper, settings } = self;
        keeper.trust = Trust::Unchecked;
        let mut result = retry(|| switch(settings, false, &mut false));
        // An expiry would switch charging on again, or cut the system's power. So may a feed that goes wrong.
        if keeper.feeds_watchdog && result != Err(Error::Bus) {
            _ = retry(|| settings.feed_watchdog());
            result = retry(|| switch(settings, false, &mut false));
        }
        result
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
        targets.attention as i32,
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
