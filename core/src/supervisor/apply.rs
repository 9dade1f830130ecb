//! Bringing the chip's settings into line with a decision.
//!
//! A full check reads every setting, and writes those that differ. Once one has found nothing to write, later polls
//! compare only a digest of the registers that they have just read, until the registers or the decision change.

use super::reach::setting_of;
use super::sense::{get, read_entry};
use super::{EventKind, Supervisor};
use crate::charger::device::{Device, State as ChipState};
use crate::charger::scale::{Bracket, Setting, GAP, NONE_ABOVE};
use crate::charger::snapshot::mix;
use crate::charger::Property::{self, *};

/// Which setting a value between two of them gets. Beyond the chip's range, it gets the nearer end.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Pick {
    Down,
    Up,
    /// The nearest, as long as it is below the charge current.
    Near,
}

/// A property and its [`Pick`] in a byte, which keeps a call to [`Supervisor::keep`] within the CPU's registers.
#[derive(Clone, Copy)]
struct Aim(u8);

impl Pick {
    const fn of(self, property: Property) -> Aim {
        Aim(property as u8 | (self as u8) << 6)
    }
}

/// What the chip should do. The limits are ceilings, not yet rounded.
pub(super) struct Request {
    pub voltage_uv: i32,
    pub current_ua: i32,
    pub input_ua: i32,
    pub enable: bool,
}

/// How far the chip's settings can be trusted.
#[derive(Debug)]
pub(super) struct Trust {
    /// The last full check wrote nothing, and the digests are those of that poll.
    pub verified: bool,
    /// The registers have changed since then.
    drifted: bool,
    /// The present full check has had to write something other than the charge enable.
    corrected: bool,
    /// The last full check ran to its end. If not, a setting that spans registers may be half written, and still read
    /// back right.
    whole: bool,
}

impl Trust {
    pub const NONE: Self = Self { verified: false, drifted: false, corrected: false, whole: false };
}

/// What the supervisor last made of the chip.
#[derive(Debug)]
#[repr(C)]
pub(super) struct Applied {
    /// The time since charging was switched on or off, or the ADC was last found starting. It saturates.
    pub since_switch_ms: u16,
    /// How often to feed the watchdog, or 0 if none runs.
    pub feed_ms: u16,
    /// The value of each property up to the input current limit. A limit that is not known is 0.
    in_force: [i32; InputCurrentLimitUa as usize + 1],
    settings_digest: u32,
    request_digest: u32,
}

impl Applied {
    pub const NOTHING: Self = Self {
        since_switch_ms: 0,
        feed_ms: 0,
        in_force: [0; InputCurrentLimitUa as usize + 1],
        settings_digest: 0,
        request_digest: 0,
    };

    #[inline(always)]
    pub fn in_force(&self, property: Property) -> i32 {
        self.in_force.get(property as usize).copied().unwrap_or(0)
    }

    #[inline(always)]
    pub fn is_enabled(&self) -> bool {
        self.in_force(ChargeEnable) != 0
    }
}

impl Supervisor {
    /// Compares a fresh snapshot with the verified one, and tells whether they agree.
    #[inline(always)]
    pub(super) fn take_stock(&mut self, chip: &ChipState) -> bool {
        let digest = chip.settings_digest();
        if core::mem::replace(&mut self.applied.settings_digest, digest) != digest || !chip.snapshot.is_valid() {
            self.trust.drifted |= core::mem::take(&mut self.trust.verified);
        }
        self.trust.verified
    }

    pub(super) fn apply(&mut self, device: &mut Device) {
        let request = self.request();
        let digest = mix(mix(mix(0, request.voltage_uv as u32), request.current_ua as u32), request.input_ua as u32);
        let same_limits = core::mem::replace(&mut self.applied.request_digest, digest) == digest;
        let same_enable = self.applied.is_enabled() == request.enable;
        // A write that a new decision calls for restores nothing.
        let lost_enable = same_enable && self.seen.enabled != request.enable && !self.cycle.absent;
        if !(self.trust.verified && same_limits && same_enable) || self.cycle.restarting {
            self.check_all(device, &request);
            self.conclude_check(device, same_limits, lost_enable);
        }
        if self.applied.feed_ms != 0 {
            // A period shows that there is a watchdog, so the check in `feed_watchdog` would only cost flash.
            device.write_field(device.state.chip().watchdog_restart, 1);
        }
    }

    fn conclude_check(&mut self, device: &Device, same_limits: bool, lost_enable: bool) {
        let trust = &mut self.trust;
        (trust.whole, trust.verified) = (device.is_ok(), false);
        if trust.whole {
            if trust.drifted && (lost_enable || (trust.corrected && same_limits)) {
                self.noted.add(EventKind::SettingsRestored);
            }
            // Any write since the snapshot has outdated it.
            (trust.verified, trust.drifted, trust.corrected) = (device.state.snapshot.is_valid(), false, false);
            self.cycle.restarting &= !self.applied.is_enabled();
        }
    }

    /// Tries to stop charging, when the chip cannot be read or set.
    pub(super) fn stop(&mut self, device: &mut Device) {
        self.trust.verified = false;
        self.keep(device, Pick::Down.of(ChargeEnable), 0);
    }

    /// Charging goes off before the limits change, and on only after.
    #[inline(never)]
    fn check_all(&mut self, device: &mut Device, request: &Request) {
        let supervision = &device.state.chip().supervision;
        if !request.enable || self.cycle.restarting {
            self.stop(device);
        }
        for &(field, code) in supervision.pinned {
            if !self.shipping && device.read_field(field) != code.into() && device.is_ok() {
                self.trust.corrected = true;
                device.write_field(field, code.into());
            }
        }
        self.check_limits(device, request);
        self.check_backstops(device);
        if let Some(adjust) = supervision.adjust {
            adjust(device);
        }
        self.keep(device, Pick::Down.of(ChargeEnable), request.enable.into());
    }

    #[inline(always)]
    fn check_limits(&mut self, device: &mut Device, request: &Request) {
        self.keep(device, Pick::Down.of(StrapVoltageUv), self.config.strap_voltage_uv);
        self.keep(device, Pick::Down.of(ChargeVoltageUv), request.voltage_uv);
        self.keep(device, Pick::Down.of(InputCurrentLimitUa), request.input_ua);
        let Request { mut current_ua, input_ua, .. } = *request;
        if self.applied.in_force(InputCurrentLimitUa) == 0 {
            // From 5 V, a switching charger draws a little less than it gives the cell.
            current_ua = current_ua.min(input_ua);
        }
        self.keep(device, Pick::Down.of(ChargeCurrentUa), current_ua);
        self.keep_small_current(device, PrechargeCurrentUa, self.config.precharge_current_ua);
        self.keep_small_current(device, TerminationCurrentUa, self.config.termination_current_ua);
    }

    /// The precharge current is held to the charge current, and the termination current to half of it.
    #[inline(never)]
    fn keep_small_current(&mut self, device: &mut Device, property: Property, field_ua: i32) {
        let most_ua = self.applied.in_force(ChargeCurrentUa) >> u32::from(property == TerminationCurrentUa);
        let (ua, pick) = match field_ua {
            0 => ((self.config.charge_current_ua as u32 / 10) as i32, Pick::Near),
            _ => (field_ua, Pick::Down),
        };
        self.keep(device, pick.of(property), ua.min(most_ua));
    }

    /// What keeps the cell safe if the polls stop.
    #[inline(always)]
    fn check_backstops(&mut self, device: &mut Device) {
        self.keep(device, Pick::Down.of(TerminationEnable), 1);
        self.keep(device, Pick::Down.of(RechargeOffsetUv), self.config.recharge_offset_uv);
        self.keep(device, Pick::Up.of(SafetyTimerS), self.config.charge_timeout_s);
        self.keep(device, Pick::Up.of(PrechargeTimerS), self.config.precharge_timeout_s);
        self.keep(device, Pick::Down.of(SafetyTimerEnable), 1);
        self.keep(device, Pick::Up.of(ColdLimitMdegc), self.config.cold_mdegc);
        self.keep(device, Pick::Down.of(HotLimitMdegc), self.config.hot_mdegc);
        self.keep(device, Pick::Down.of(ThermistorEnable), self.chip_watches_thermistor().into());
        if self.config.watchdog_ms != 0 {
            self.keep(device, Pick::Down.of(WatchdogMs), self.config.watchdog_ms);
        }
        if let Some(period_ms) = get(device, WatchdogMs) {
            self.applied.feed_ms = (period_ms.max(0) as u32 >> 1).min(u16::MAX.into()) as u16;
        }
    }

    #[inline(always)]
    fn choose(&self, Bracket { below, above }: &Bracket, Aim(aim): Aim, value: i32) -> Setting {
        let goes_up = match aim >> 6 {
            // A charge current of zero is no setting to charge with.
            _ if below.value == GAP || (below.value == 0 && aim == Pick::Down.of(ChargeCurrentUa).0) => true,
            pick if pick == Pick::Near as u8 => {
                above.value < self.applied.in_force(ChargeCurrentUa) && above.value - value < value - below.value
            }
            pick => pick == Pick::Up as u8 && above.value != NONE_ABOVE,
        };
        *if goes_up { above } else { below }
    }

    /// Makes the chip hold a setting, if it has such a one.
    #[inline(never)]
    fn keep(&mut self, device: &mut Device, aim: Aim, value: i32) {
        let Some(property) = Property::at(aim.0 & 63) else { return };
        let mut kept = if property == ChargeVoltageUv { self.reach.full_uv } else { 0 };
        if let Some(entry) = setting_of(device.state, property) {
            let setting = self.choose(&entry.scale.bracket(device.state, value), aim, value);
            let Some(held) = read_entry(device, entry) else { return };
            if held != setting.value || (!self.trust.whole && property != ChargeEnable) {
                match property {
                    ChargeEnable => self.applied.since_switch_ms = 0,
                    _ => self.trust.corrected = true,
                }
                device.set_code(entry, setting.code);
            }
            kept = setting.value;
        }
        if let (true, Some(in_force)) = (device.is_ok(), self.applied.in_force.get_mut(property as usize)) {
            *in_force = kept;
        }
    }
}
