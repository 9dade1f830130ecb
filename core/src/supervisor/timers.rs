//! The timers of one charge, and the check that the cell rises.
//!
//! They count charge and not time: a second at the configured current is one second, and a second at a tenth of it is
//! a tenth. So a weak source gets as long as it needs, and a bad cell gets the same bounded charge from any source.

use super::facts::{Facts, Millivolts, Stage, Voltage};
use super::names::Reason;

/// The ticks in a tenth of a second at the configured current.
const WHOLE: i32 = 256;
const TICKS_PER_S: i32 = 10 * WHOLE;

const LEAST_RISE_UV: i32 = 10_000;
/// How long a current takes to build up its lift of the voltage.
const POLARISING_S: i32 = 240;
/// A cell this far below its mark has been drained, or gets less current than it did.
const SETBACK_UV: i32 = 20_000;
/// A cell that falls this much when the charger stops was getting a real current.
const LEAST_LIFT_UV: i32 = 12_000;
/// One that falls less than this was getting next to nothing.
const NO_LIFT_UV: i32 = 3000;
/// A chip's timer counts time. Once the cell has gone short for this long, it proves nothing.
const STARVED_S: u8 = 120;
/// A cell that has got nothing for this long on end has cause for a setback. No single poll counts for more than half.
const UNFED_S: u8 = 30;

/// How much charging comes before the first call for a save, and between later ones.
const FIRST_SAVE_S: u16 = 8;
const SAVE_EVERY_S: u16 = 900;

/// Where the check for a rise stands. The saved state holds its number.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) enum Check {
    #[default]
    Counting,
    /// The cell has had a setback since it last rose, so it gets a second try from a lower mark.
    SetBack,
    /// The mark has been lowered after a setback, which is not done twice without a cause.
    Lowered,
    /// The cell has not risen and nothing measures its current. The charger is off to see whether it was getting any.
    Probing,
}

/// What is saved of the timers.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Progress {
    pub charge_s: u32,
    pub stall_s: u32,
    pub mark: Millivolts,
    pub check: Check,
    pub is_starved: bool,
}

#[derive(Debug)]
pub(super) struct Timers {
    charge_ticks: i32,
    /// The precharge so far, or the fast charge since the cell last rose.
    stall_ticks: i32,
    /// The level that the cell last rose to.
    mark: Millivolts,
    check: Check,
    starved_s: u8,
    unfed_s: u8,
    /// The time for which this run of the firmware has seen the cell charge. It wraps.
    watched_s: u16,
    /// The charge began before a reboot.
    is_resumed: bool,
}

impl Timers {
    pub const NEW: Self = Self {
        charge_ticks: 0,
        stall_ticks: 0,
        mark: Millivolts::NONE,
        check: Check::Counting,
        starved_s: 0,
        unfed_s: 0,
        watched_s: 0,
        is_resumed: false,
    };

    pub fn resumed(progress: Progress) -> Self {
        let ticks = |s: u32| (s as i32).saturating_mul(TICKS_PER_S);
        Self {
            charge_ticks: ticks(progress.charge_s),
            stall_ticks: ticks(progress.stall_s),
            mark: progress.mark,
            check: progress.check,
            starved_s: if progress.is_starved { STARVED_S } else { 0 },
            is_resumed: progress != Progress::default(),
            ..Self::NEW
        }
    }

    pub fn progress(&self) -> Progress {
        let seconds = |ticks: i32| (ticks as u32).div_ceil(TICKS_PER_S as u32);
        Progress {
            charge_s: seconds(self.charge_ticks),
            stall_s: seconds(self.stall_ticks),
            mark: self.mark,
            check: self.check,
            is_starved: self.starved_s >= STARVED_S,
        }
    }

    /// A number that changes whenever the progress is worth saving. After a reboot that is at doubling times, so that
    /// firmware which keeps rebooting still counts half of each life.
    pub fn checkpoint(&self) -> u16 {
        let early = match (self.watched_s.min(SAVE_EVERY_S) / FIRST_SAVE_S, self.is_resumed) {
            (periods, true) => 1 + (u16::BITS - periods.leading_zeros()) as u16,
            (periods, false) => periods.min(1),
        };
        early + self.watched_s / SAVE_EVERY_S
    }

    pub fn has_counted(&self) -> bool {
        self.charge_ticks > 0
    }

    pub fn is_probing(&self) -> bool {
        self.check == Check::Probing
    }

    /// Whether a chip's own timeout is to be put down to a low current. That holds once.
    pub fn excuses_chip_timeout(&mut self) -> bool {
        core::mem::take(&mut self.starved_s) >= STARVED_S
    }

    /// Counts the time before a poll that failed, in which the charger was on.
    pub fn count_unseen(&mut self, tenths: u32, poll_ms: i32) {
        let ticks = tenths.min(poll_ms as u32 / 100) as i32 * WHOLE;
        add(&mut self.charge_ticks, ticks);
        add(&mut self.stall_ticks, ticks);
    }

    /// Counts a poll, and gives the fault that it shows, if any. `whole_ua` is the configured current as the chip has it.
    pub fn follow(&mut self, facts: &Facts, whole_ua: i32) -> Reason {
        if self.check == Check::Probing {
            return self.follow_probe(facts);
        }
        let stage = facts.stage();
        let gets_nothing = stage.is_none() && facts.seen.enabled && facts.is_settled;
        let is_unfed = facts.has_input() && (facts.is_draining() || gets_nothing);
        let step_s = facts.elapsed.s.min(u32::from(UNFED_S) / 2) as u8;
        self.unfed_s = if is_unfed { self.unfed_s.saturating_add(step_s) } else { 0 };
        if self.unfed_s >= UNFED_S && self.check == Check::Lowered {
            self.check = Check::Counting;
        }
        self.count(facts, stage, whole_ua);

        let (config, stall_s) = (facts.config, self.stall_ticks / TICKS_PER_S);
        match stage {
            None => Reason::None,
            Some(Stage::Precharge) if stall_s >= config.precharge_timeout_s => Reason::PrechargeTimeout,
            _ if self.charge_ticks / TICKS_PER_S >= config.charge_timeout_s => Reason::ChargeTimeout,
            Some(Stage::Fast) => self.follow_rise(facts),
            _ => Reason::None,
        }
    }

    fn count(&mut self, facts: &Facts, stage: Option<Stage>, whole_ua: i32) {
        let (config, share) = (facts.config, share_of_current(facts, stage, whole_ua));
        let has_just_begun = if facts.is_first { !self.is_resumed } else { !facts.last.has_input() };
        // A late poll saw nothing of the time between, so it cannot run a timer out alone.
        let tenths = |timeout_s: i32| {
            let most = if has_just_begun { config.poll_ms / 100 } else { timeout_s * 10 / 4 };
            facts.elapsed.ticks::<100>().min(most as u32) as i32
        };
        // A sensor that reads nothing while the chip is unhindered must not stop the clock.
        let is_unhindered = stage.is_some() && !facts.is_held_down() && !facts.seen.draining;
        let least = if is_unhindered { WHOLE / 8 } else { i32::MIN };
        add(&mut self.charge_ticks, share.max(least) * tenths(config.charge_timeout_s));
        match stage {
            Some(Stage::Precharge) => add(&mut self.stall_ticks, share * tenths(config.precharge_timeout_s)),
            Some(Stage::Taper) => {}
            _ => add(&mut self.stall_ticks, share * tenths(config.rise_timeout_s)),
        }
        if stage.is_some() {
            self.watched_s = self.watched_s.wrapping_add(facts.elapsed.s.min(SAVE_EVERY_S.into()) as u16);
        }
        let goes_short = if stage.is_some() { share < WHOLE } else { facts.has_input() && facts.is_draining() };
        if goes_short {
            self.starved_s = self.starved_s.saturating_add(facts.elapsed.s.min(STARVED_S.into()) as u8);
        }
    }

    fn follow_rise(&mut self, facts: &Facts) -> Reason {
        let timeout_s = facts.config.rise_timeout_s;
        let Some(voltage @ Voltage { level_uv, .. }) = facts.voltage else {
            if facts.lacks_voltage() {
                self.stall_ticks = 0;
            }
            return Reason::None;
        };
        let mark_uv = self.mark.uv().unwrap_or(0);
        let is_polarising = self.charge_ticks / TICKS_PER_S < POLARISING_S.min(timeout_s / 4);
        self.check = match self.check {
            Check::Counting if !is_polarising && level_uv <= mark_uv - SETBACK_UV => Check::SetBack,
            Check::SetBack if level_uv >= mark_uv + LEAST_RISE_UV => Check::Counting,
            check => check,
        };
        if is_polarising {
            // The voltage climbs at first whether or not the cell keeps anything, so only the mark follows it.
        } else if timeout_s == 0 || level_uv >= mark_uv + LEAST_RISE_UV {
            self.stall_ticks = 0;
        } else if self.stall_ticks / TICKS_PER_S < timeout_s {
            return Reason::None;
        } else if self.check == Check::SetBack {
            (self.check, self.stall_ticks) = (Check::Lowered, 0);
        } else if facts.current_ua().is_some() || facts.abilities.unstoppable {
            return Reason::NotRising;
        } else {
            // The probe starts from two samples that were both taken under charge.
            if facts.last.phase() == facts.seen.status.phase && facts.is_settled {
                (self.check, self.mark) = (Check::Probing, Millivolts::from_uv(voltage.low_uv()));
            }
            return Reason::None;
        }
        self.mark = Millivolts::from_uv(level_uv);
        Reason::None
    }

    fn follow_probe(&mut self, facts: &Facts) -> Reason {
        let lift_uv = match facts.voltage {
            Some(voltage) if voltage.is_rested && facts.has_input() => self.mark.uv().unwrap_or(0) - voltage.high_uv(),
            _ if facts.lacks_voltage() => NO_LIFT_UV,
            _ => return Reason::None,
        };
        if lift_uv >= LEAST_LIFT_UV && !facts.is_draining() {
            return Reason::NotRising;
        }
        if lift_uv < NO_LIFT_UV {
            // An eighth stays counted, which keeps the charge bounded if this check is wrong.
            add(&mut self.charge_ticks, self.stall_ticks / 8 - self.stall_ticks);
            self.starved_s = STARVED_S;
        }
        (self.check, self.stall_ticks) = (Check::Counting, 0);
        Reason::None
    }
}

fn add(timer: &mut i32, ticks: i32) {
    *timer = timer.saturating_add(ticks).max(0);
}

/// The current into the cell, where [`WHOLE`] is all that this stage is allowed. A drain is negative.
fn share_of_current(facts: &Facts, stage: Option<Stage>, whole_ua: i32) -> i32 {
    let (set_ua, whole_ua) = match (stage, facts.in_force.precharge_current_ua, facts.in_force.charge_current_ua) {
        (Some(Stage::Precharge), 0, _) => (whole_ua / 10, whole_ua / 10),
        (Some(Stage::Precharge), precharge_ua, _) => (precharge_ua, precharge_ua),
        (.., 0) => (whole_ua, whole_ua),
        (.., charge_ua) => (charge_ua, whole_ua),
    };
    let flowing_ua = match facts.current_ua() {
        Some(ua) if facts.is_draining() => ua.min(0),
        _ if stage.is_none() || facts.seen.draining => 0,
        // Near the setting, the chip's regulation is more exact than its ADC.
        Some(ua) if (stage == Some(Stage::Fast) || facts.is_held_down()) && ua < set_ua - set_ua / 8 => ua.max(0),
        None if facts.is_held_down() => set_ua / 2,
        _ => set_ua,
    };
    (flowing_ua / (whole_ua / WHOLE).max(1)).clamp(-4 * WHOLE, WHOLE)
}
