//! Bringing the chip's settings into line with a decision.
//!
//! A full check reads every setting, and writes those that differ. Once one has found nothing to write, later polls
//! compare only a digest of the registers that they have just read, until the registers or the decision change.

use super::reach::setting_of;
use super::sense::get;
use super::{retry, EventKind, Supervisor, UNKNOWN};
use crate::charger::device::{Device, State as ChipState};
use crate::charger::scale::GAP;
use crate::charger::Property::{self, *};
use crate::{Error, Result};

/// What the chip should do. The limits are ceilings, not yet rounded.
pub(super) struct Request {
    pub voltage_uv: i32,
    pub current_ua: i32,
    pub input_ua: i32,
    pub enable: bool,
}

/// Which setting a value between two of them gets. Beyond the chip's range, it gets the nearer end.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Pick {
    Down,
    Up,
    /// The nearest, as long as it is below the charge current.
    Near,
}

/// What the supervisor last made of the chip.
#[derive(Debug)]
#[repr(C)]
pub(super) struct Applied {
    pub enabled: bool,
    /// The last full check wrote nothing, and the digests are those of that poll.
    verified: bool,
    /// The registers have changed since then.
    drifted: bool,
    /// The present full check has had to write something other than the charge enable.
    corrected: bool,
    /// A setting that spans registers may be half written, and still read back right.
    torn: bool,
    /// The time since charging was switched on or off, or the ADC was last found starting. It saturates.
    pub since_switch_ms: u16,
    /// How often to feed the watchdog, or 0 if none runs.
    pub feed_ms: u16,
    settings_digest: u32,
    request_digest: u32,
    pub voltage_uv: i32,
    pub current_ua: i32,
    pub precharge_ua: i32,
    pub termination_ua: i32,
    pub input_ua: i32,
}

/// Any change of a single value changes the result. The rotation lets high bits spread too.
fn mix(digest: u32, value: u32) -> u32 {
    (digest ^ value).wrapping_mul(0x9E37_79B1).rotate_left(15)
}

impl Applied {
    pub const NOTHING: Self = Self {
        enabled: false,
        verified: false,
        drifted: false,
        corrected: false,
        torn: true,
        settings_digest: 0,
        request_digest: 0,
        since_switch_ms: 0,
        voltage_uv: UNKNOWN,
        current_ua: UNKNOWN,
        precharge_ua: UNKNOWN,
        termination_ua: UNKNOWN,
        input_ua: UNKNOWN,
        feed_ms: 0,
    };

    pub fn forget(&mut self) {
        self.verified = false;
    }

    pub fn is_verified(&self) -> bool {
        self.verified
    }

    /// Compares a fresh snapshot with the verified one. If they agree, gives the chip's charge-enable setting.
    pub fn take_stock(&mut self, chip: &ChipState) -> Option<bool> {
        let settings = chip.settings().unwrap_or_default();
        let (mut digest, mut rest) = (0x811C_9DC5, settings);
        while let Some((word, more)) = rest.split_first_chunk() {
            (digest, rest) = (mix(digest, u32::from_ne_bytes(*word)), more);
        }
        let digest = rest.iter().fold(digest, |digest, &byte| mix(digest, byte.into()));
        if core::mem::replace(&mut self.settings_digest, digest) != digest || settings.is_empty() {
            self.drifted |= self.verified;
            self.verified = false;
        }
        self.verified.then_some(self.enabled)
    }
}

impl Supervisor {
    #[inline(never)]
    pub(super) fn apply(&mut self, device: &mut Device, request: &Request) -> Result {
        let digest = mix(mix(mix(0, request.voltage_uv as u32), request.current_ua as u32), request.input_ua as u32);
        let same_limits = core::mem::replace(&mut self.applied.request_digest, digest) == digest;
        let same_enable = self.applied.enabled == request.enable;
        if !(self.applied.verified && same_limits && same_enable) || self.cycle.restarting {
            self.applied.verified = false;
            let checked = self.check_all(device, request);
            self.applied.torn = checked.is_err();
            checked?;
            // Any write since the snapshot has outdated it.
            self.applied.verified = device.state.snapshot.is_valid();
            // A write that a new decision called for restores nothing.
            let lost_limit = core::mem::take(&mut self.applied.corrected) && same_limits;
            let lost_enable = same_enable && self.seen.enabled != request.enable && !self.cycle.absent;
            if core::mem::take(&mut self.applied.drifted) && (lost_limit || lost_enable) {
                self.log.note(EventKind::SettingsRestored);
            }
        }
        match device.state.chip.feed_watchdog {
            Some(feed) if self.applied.feed_ms != 0 => feed(device),
            _ => Ok(()),
        }
    }

    /// Tries to stop charging, when the chip cannot be read or set.
    #[inline(never)]
    pub(super) fn stop(&mut self, device: &mut Device) -> Result {
        self.applied.verified = false;
        device.drop_snapshot();
        retry(device, |device| self.switch(device, false))
    }

    #[inline(never)]
    fn switch(&mut self, device: &mut Device, enable: bool) -> Result {
        if (get(device, ChargeEnable)? != 0) != enable {
            self.applied.since_switch_ms = 0;
            let entry = setting_of(device.state, ChargeEnable).ok_or(Error::Unsupported)?;
            let setting = entry.scale.nearest(device.state, enable.into(), false);
            entry.scale.write(device, entry.field, setting.code)?;
        }
        self.applied.enabled = enable;
        Ok(())
    }

    /// Charging goes off before the limits change, and on only after.
    #[inline(always)]
    fn check_all(&mut self, device: &mut Device, request: &Request) -> Result {
        let supervision = &device.state.chip.supervision;
        if !request.enable || self.cycle.restarting {
            self.switch(device, false)?;
        }
        for &(field, code) in if self.shipping { &[] } else { supervision.pinned } {
            if device.read_field(field)? != code.into() {
                self.applied.corrected = true;
                device.write_field(field, code.into())?;
            }
        }
        self.check_limits(device, request)?;
        self.check_backstops(device)?;
        supervision.adjust.map_or(Ok(()), |adjust| adjust(device))?;
        self.switch(device, request.enable)?;
        self.cycle.restarting &= !request.enable;
        Ok(())
    }

    #[inline(never)]
    fn check_limits(&mut self, device: &mut Device, request: &Request) -> Result {
        self.keep(device, StrapVoltageUv, self.config.strap_voltage_uv, Pick::Down)?;
        let voltage_uv = self.keep(device, ChargeVoltageUv, request.voltage_uv, Pick::Down)?;
        self.applied.voltage_uv = if voltage_uv == UNKNOWN { self.reach.full_uv } else { voltage_uv };
        self.applied.input_ua = self.keep(device, InputCurrentLimitUa, request.input_ua, Pick::Down)?;
        // From 5 V, a switching charger draws a little less than it gives the cell.
        let most_ua = if self.applied.input_ua == UNKNOWN { request.input_ua } else { i32::MAX };
        let current_ua = self.keep(device, ChargeCurrentUa, request.current_ua.min(most_ua), Pick::Down)?;
        self.applied.current_ua = current_ua;

        let tenth_ua = (self.config.charge_current_ua as u32 / 10) as i32;
        let wish = |field_ua: i32, most_ua: i32| match field_ua {
            0 => (tenth_ua.min(most_ua), Pick::Near),
            _ => (field_ua.min(most_ua), Pick::Down),
        };
        let (ua, pick) = wish(self.config.precharge_current_ua, current_ua);
        self.applied.precharge_ua = self.keep(device, PrechargeCurrentUa, ua, pick)?;
        let (ua, pick) = wish(self.config.termination_current_ua, current_ua >> 1);
        self.applied.termination_ua = self.keep(device, TerminationCurrentUa, ua, pick)?;
        Ok(())
    }

    /// What keeps the cell safe if the polls stop.
    #[inline(never)]
    fn check_backstops(&mut self, device: &mut Device) -> Result {
        self.keep(device, TerminationEnable, 1, Pick::Down)?;
        self.keep(device, RechargeOffsetUv, self.config.recharge_offset_uv, Pick::Down)?;
        self.keep(device, SafetyTimerS, self.config.charge_timeout_s, Pick::Up)?;
        self.keep(device, PrechargeTimerS, self.config.precharge_timeout_s, Pick::Up)?;
        self.keep(device, SafetyTimerEnable, 1, Pick::Down)?;
        self.keep(device, ColdLimitMdegc, self.config.cold_mdegc, Pick::Up)?;
        self.keep(device, HotLimitMdegc, self.config.hot_mdegc, Pick::Down)?;
        self.keep(device, ThermistorEnable, self.chip_watches_thermistor().into(), Pick::Down)?;
        if self.config.watchdog_ms != 0 {
            self.keep(device, WatchdogMs, self.config.watchdog_ms, Pick::Down)?;
        }
        self.applied.feed_ms = match get(device, WatchdogMs) {
            Err(Error::Unsupported | Error::Undocumented) => 0,
            period_ms => (period_ms? >> 1).min(u16::MAX.into()) as u16,
        };
        Ok(())
    }

    /// Makes the chip hold a setting, and gives its value. It is unknown if the chip has no such setting.
    #[inline(never)]
    fn keep(&mut self, device: &mut Device, property: Property, value: i32, pick: Pick) -> Result<i32> {
        let Some(entry) = setting_of(device.state, property) else { return Ok(UNKNOWN) };
        let below = entry.scale.nearest(device.state, value, false);
        let above = entry.scale.nearest(device.state, value, true);
        let goes_up = match pick {
            // A charge current of zero is no setting to charge with.
            _ if below.value == GAP || (below.value == 0 && property == ChargeCurrentUa) => true,
            Pick::Near if above.value != GAP => {
                above.value - value < value - below.value && above.value < self.applied.current_ua
            }
            _ => pick == Pick::Up && above.value != GAP,
        };
        let setting = if goes_up { above } else { below };
        let held = device.get(entry);
        if held == Err(Error::Bus) {
            return held;
        }
        if held != Ok(setting.value) || self.applied.torn {
            self.applied.corrected = true;
            entry.scale.write(device, entry.field, setting.code)?;
        }
        Ok(setting.value)
    }
}
