//! Feeding a gauge.

use super::sense::NOT_READY;
use super::{EventKind, State, Supervisor, UNKNOWN};
use crate::charger::Phase;
use crate::gauge::{ChargerState, Gauge, Sample};

impl Supervisor {
    /// Its frame stays small, since the gauge's update goes deep.
    #[inline(never)]
    pub(super) fn feed(&mut self, gauge: &mut Gauge) {
        self.inform(gauge);
        // Half a sample would switch the gauge to its voltage-only mode for one step.
        if self.cycle.absent || !self.voltage.is_known() || self.current.value == NOT_READY {
            return;
        }
        let mut sample = Sample::new(self.unsampled_ms, self.voltage.value);
        sample.current_ua = self.current.known();
        sample.temperature_mdegc = self.temperature.known().filter(|mdegc| (-60_000..=125_000).contains(mdegc));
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
        if self.log.is_noted(EventKind::BatteryInserted) {
            gauge.reset();
        }
        let mut config = gauge.config();
        let termination_ua = self.applied.termination_ua.min(config.capacity_uah);
        let termination_ua = if termination_ua > 0 { termination_ua } else { config.termination_current_ua };
        if (config.charge_voltage_uv, config.termination_current_ua) != (self.reach.full_uv, termination_ua) {
            (config.charge_voltage_uv, config.termination_current_ua) = (self.reach.full_uv, termination_ua);
            // A gauge whose cut-off lies too near this voltage keeps its own.
            _ = gauge.set_config(&config);
        }
        gauge.set_charger_state(if self.cycle.is_complete() && !self.cycle.absent {
            ChargerState::Complete
        } else if matches!(self.seen.phase(), Phase::NotCharging | Phase::Full) {
            ChargerState::NotCharging
        } else {
            ChargerState::Charging
        });
    }

    /// A gauge that gets no voltage is not to be believed.
    #[inline(never)]
    pub(super) fn display_mpct(&self, gauge: &Gauge) -> i32 {
        gauge.report().filter(|_| self.voltage.value != UNKNOWN).map_or(UNKNOWN, |report| report.display_mpct)
    }
}
