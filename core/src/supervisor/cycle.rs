//! One charge from plug to full, which either runs on its timers or has been given up.

use super::facts::{Facts, Millivolts};
use super::names::Reason;
use super::timers::Timers;
use super::verdict::{Appeal, Verdict};
use crate::charger::Faults;

/// How often a cell that has proved nothing starts afresh, by a quick replug or by running flat.
pub(super) const CHANCES: u8 = 3;

#[derive(Debug)]
pub(super) enum Course {
    Running(Timers),
    GivenUp(Verdict),
}

#[derive(Debug)]
pub(super) struct Cycle {
    course: Course,
    /// The level at which the charge began.
    start: Millivolts,
    chances_used: u8,
    /// The chip may show its timeout until charging has been switched off and on.
    needs_restart: bool,
}

impl Cycle {
    pub const NEW: Self = Self::restored(Course::Running(Timers::NEW), Millivolts::NONE, 0);

    pub const fn restored(course: Course, start: Millivolts, chances_used: u8) -> Self {
        Self { course, start, chances_used, needs_restart: false }
    }

    pub fn course(&self) -> &Course {
        &self.course
    }

    /// The level at which the charge began, if it has.
    pub fn start(&self) -> Millivolts {
        if self.has_begun() {
            self.start
        } else {
            Millivolts::NONE
        }
    }

    pub fn chances_used(&self) -> u8 {
        self.chances_used
    }

    /// The latched fault, if any.
    pub fn fault(&self) -> Reason {
        match &self.course {
            Course::Running(_) => Reason::None,
            Course::GivenUp(verdict) => verdict.reason,
        }
    }

    pub fn is_probing(&self) -> bool {
        matches!(&self.course, Course::Running(timers) if timers.is_probing())
    }

    pub fn needs_restart(&self) -> bool {
        self.needs_restart
    }

    pub fn note_restart(&mut self) {
        self.needs_restart = false;
    }

    pub fn has_begun(&self) -> bool {
        !matches!(&self.course, Course::Running(timers) if !timers.has_counted())
    }

    /// Clears the fault and the timers, and gives every chance back.
    pub fn start_afresh(&mut self) {
        self.restart();
        self.chances_used = 0;
    }

    /// The cell has come to its end, or is another one. Only a fault outlasts that.
    pub fn conclude(&mut self) {
        if self.fault() == Reason::None {
            self.start_afresh();
        }
    }

    /// Clears the fault and the timers, if a chance is left.
    pub fn take_a_chance(&mut self) {
        if self.has_begun() && self.chances_used < CHANCES {
            self.chances_used += 1;
            self.restart();
        }
    }

    pub fn give_up(&mut self, reason: Reason) {
        if self.fault() == Reason::None {
            self.course = Course::GivenUp(Verdict::new(reason, Millivolts::NONE, 0));
        }
    }

    /// Counts the time before a poll that failed, in which the charger was on.
    pub fn count_unseen(&mut self, facts: &Facts) {
        if let Course::Running(timers) = &mut self.course {
            timers.count_unseen(facts.elapsed.ticks::<100>(), facts.config.poll_ms);
        }
    }

    /// `whole_ua` is the configured current as the chip has it.
    pub fn follow(&mut self, facts: &Facts, whole_ua: i32) {
        let chip_timed_out = !self.needs_restart && self.shows_chip_timeout(facts);
        match &mut self.course {
            Course::Running(timers) => {
                if !timers.has_counted() || self.start == Millivolts::NONE {
                    self.start = facts.voltage.map_or(self.start, |voltage| Millivolts::from_uv(voltage.level_uv));
                }
                match timers.follow(facts, whole_ua) {
                    Reason::None if !chip_timed_out => {}
                    Reason::None if timers.excuses_chip_timeout() => self.needs_restart = true,
                    Reason::None => self.give_up(Reason::ChipTimeout),
                    reason => self.give_up(reason),
                }
            }
            Course::GivenUp(verdict) => match verdict.follow(facts, self.start) {
                Appeal::None => {}
                Appeal::Healthy => self.start_afresh(),
                Appeal::RunningFlat => self.take_a_chance(),
            },
        }
    }

    /// Disabling the charge wipes a timer's status on some chips, and then only its flag is left. A flag cannot be
    /// read twice, so it counts only where a charge has stopped.
    fn shows_chip_timeout(&self, facts: &Facts) -> bool {
        let has_stopped = self.has_begun() && !facts.is_first && facts.stage().is_none();
        let status = &facts.seen.status;
        status.input_present
            && (status.faults.intersects(Faults::SAFETY_TIMER) || (facts.seen.timer_expired && has_stopped))
    }

    fn restart(&mut self) {
        self.needs_restart |= self.fault() != Reason::None;
        self.course = Course::Running(Timers::NEW);
    }
}
