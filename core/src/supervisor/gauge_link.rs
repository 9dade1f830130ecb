//! Feeding a gauge.

use super::sense::{CURRENT, NOT_READY, TEMPERATURE, VOLTAGE};
use super::{EventKind, State, Supervisor, UNKNOWN};
use crate::charger::{Phase, Property};
use crate::gauge::{ChargerState, Gauge, Sample};

/// The code that feeds a gauge, and gives its display.
#[doc(hidden)]
#[derive(Clone, Copy)]
pub struct Feed(pub(super) fn(&mut Supervisor, &mut Gauge) -> i32);

impl Feed {
    /// The only one.
    pub const NEW: Self = Self(|supervisor, gauge| {
        supervisor.inform(gauge);
        supervisor.sample(gauge);
        supervisor.display_mpct(gauge)
    });
}

impl Supervisor {
    #[inline(always)]
    fn sample(&mut self, gauge: &mut Gauge) {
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
    fn inform(&self, gauge: &mut Gauge) {
        if self.noted.has(EventKind::BatteryInserted) {
            gauge.reset();
        }
        gauge.follow_charge_end(self.reach.full_uv, self.applied.in_force(Property::TerminationCurrentUa));
        let is_charging = !matches!(self.status.phase(), Phase::NotCharging | Phase::Full);
        gauge.set_charger_state(if is_charging { ChargerState::Charging } else { ChargerState::NotCharging });
        if self.cycle.is_complete() && !self.cycle.absent {
            gauge.set_charger_state(ChargerState::Complete);
        }
    }

    /// A gauge that gets no voltage is not to be believed.
    fn display_mpct(&self, gauge: &Gauge) -> i32 {
        gauge.display_mpct().filter(|_| self.channels[VOLTAGE].value != UNKNOWN).unwrap_or(UNKNOWN)
    }
}
