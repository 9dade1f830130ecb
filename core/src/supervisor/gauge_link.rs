//! Feeding a gauge.

use super::sense::{CURRENT, NOT_READY, TEMPERATURE, VOLTAGE};
use super::{EventKind, State, Supervisor, UNKNOWN};
use crate::charger::{Phase, Property};
use crate::gauge::{ChargerState, Gauge, Sample, Tutor};

impl Supervisor {
    /// The part of a poll that feeds the gauge. It gives the display in a form that only the poll can use.
    #[doc(hidden)]
    #[inline(always)]
    pub fn feed(&mut self, gauge: &mut Gauge<impl Tutor>) -> i32 {
        self.inform(gauge);
        self.sample(gauge);
        // A gauge that gets no voltage is not to be believed.
        if self.channels[VOLTAGE].value == UNKNOWN {
            return UNKNOWN;
        }
        gauge.display_mpct().unwrap_or(UNKNOWN)
    }

    #[inline(always)]
    fn sample(&mut self, gauge: &mut Gauge<impl Tutor>) {
        // Half a sample would switch the gauge to its voltage-only mode for one step.
        if self.cycle.absent || !self.channels[VOLTAGE].is_known() || self.channels[CURRENT].value == NOT_READY {
            return;
        }
        let mut sample = Sample::new(self.unsampled_ms, self.channels[VOLTAGE].value);
        sample.current_ua = self.channels[CURRENT].known();
        sample.temperature_mdegc =
            Some(self.channels[TEMPERATURE].value).filter(|mdegc| (-60_000..=125_000).contains(mdegc));
        sample.slept = self.state == State::NoInput
            && self.unsampled_ms >> 2 > self.config.idle_poll_ms as u32
            && gauge.config().sleep_current_ua != 0;
        if gauge.update(&sample).is_ok() {
            self.unsampled_ms = 0;
        }
    }

    /// Tells the gauge of a new cell, of where a charge ends, and of what the charger is doing.
    #[inline(never)]
    fn inform(&self, gauge: &mut Gauge<impl Tutor>) {
        if self.noted.has(EventKind::BatteryInserted) {
            gauge.reset();
        }
        gauge.follow_charge_end(self.reach.full_uv, self.applied.in_force(Property::TerminationCurrentUa));
        gauge.set_charger_state(match self.status.phase() {
            _ if self.cycle.is_complete() && !self.cycle.absent => ChargerState::Complete,
            Phase::NotCharging | Phase::Full => ChargerState::NotCharging,
            _ => ChargerState::Charging,
        });
    }
}
