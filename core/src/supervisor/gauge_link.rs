//! Feeding a gauge.

use super::facts::Facts;
use crate::charger::control::Reading;
use crate::gauge::{ChargerState, Gauge, Sample, Tutor};

const LONG_SLEEP_MS: u32 = 120_000;

/// What the supervisor knows of the cell and its charge, beside the poll's facts.
pub(super) struct Briefing {
    pub has_cell: bool,
    /// This poll has found the cell to be a new one.
    pub is_new_cell: bool,
    /// A charge to the whole voltage has ended, and nothing is known to have been drawn since.
    pub is_topped: bool,
    /// The voltage of a complete charge.
    pub whole_uv: i32,
    /// The last poll found no input.
    pub was_unplugged: bool,
}

/// What a gauge gives back. With no gauge it is the default.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Gauged {
    pub display_mpct: Option<i32>,
    /// The charge voltage is too high for the cell of the gauge's profile.
    pub refuses_voltage: bool,
}

/// A poll reaches the gauge only through this, so that firmware which attaches none links none.
pub(super) trait Gauging {
    fn feed(&mut self, link: &mut GaugeLink, facts: &Facts, briefing: &Briefing) -> Gauged;
}

#[derive(Debug)]
pub(super) struct GaugeLink {
    /// The time since the gauge last took a sample.
    unsampled_ms: u32,
}

impl GaugeLink {
    pub const NEW: Self = Self { unsampled_ms: 0 };

    fn sample(&mut self, gauge: &mut Gauge<impl Tutor>, facts: &Facts, briefing: &Briefing) {
        if !facts.is_first {
            self.unsampled_ms = self.unsampled_ms.saturating_add(facts.elapsed.ms);
        } else if facts.elapsed.s > 0 {
            gauge.set_time_off_s(facts.elapsed.s);
        }
        let seen = facts.seen;
        // Half a sample would switch the gauge to its voltage-only mode for one step.
        let is_whole = briefing.has_cell && seen.current_ua != Reading::Pending;
        let Some(voltage_uv) = seen.voltage_uv.value().filter(|_| is_whole) else { return };
        let mut sample = Sample::new(self.unsampled_ms, voltage_uv);
        sample.current_ua = seen.current_ua.value();
        sample.temperature_mdegc = seen.temperature_mdegc.value().filter(|mdegc| (-60_000..=125_000).contains(mdegc));
        // A poll that comes far too late has slept. Without a sleep current, a short sleep is best counted like the rest.
        let is_late = self.unsampled_ms / 4 > facts.config.idle_poll_ms as u32;
        let is_long = gauge.config().sleep_current_ua != 0 || self.unsampled_ms >= LONG_SLEEP_MS;
        sample.slept = briefing.was_unplugged && is_late && is_long;
        if gauge.update(&sample).is_ok() {
            self.unsampled_ms = 0;
        }
    }
}

impl<T: Tutor> Gauging for Gauge<'_, T> {
    fn feed(&mut self, link: &mut GaugeLink, facts: &Facts, briefing: &Briefing) -> Gauged {
        if briefing.is_new_cell {
            self.reset();
        }
        self.follow_charge_end(briefing.whole_uv, facts.in_force.termination_current_ua);
        self.follow_charge_current(match facts.in_force.charge_current_ua {
            0 => facts.config.charge_current_ua,
            in_force_ua => in_force_ua,
        });
        self.set_charger_state(match facts.stage() {
            _ if briefing.is_topped => ChargerState::Complete,
            Some(_) => ChargerState::Charging,
            None => ChargerState::NotCharging,
        });
        link.sample(self, facts, briefing);
        Gauged {
            // A gauge that gets no voltage is not to be believed.
            display_mpct: self.display_mpct().filter(|_| !facts.lacks_voltage()),
            refuses_voltage: briefing.whole_uv > self.highest_charge_voltage_uv(),
        }
    }
}
