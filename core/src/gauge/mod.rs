//! The fuel gauge: state of charge, time left and health, from whatever the board can measure.
//!
//! ```
//! use cellkeeper_core::gauge::{Config, Gauge, Profile, Sample};
//!
//! let profile = Profile::generic(1_200_000);
//! let mut gauge = Gauge::new(&profile, &Config::default())?;
//! gauge.update(&Sample::new(1000, 3_850_000).with_current_ua(-40_000))?;
//! assert!(gauge.report().is_some_and(|report| report.display_mpct > 50_000));
//! # Ok::<(), cellkeeper_core::Error>(())
//! ```

mod cell;
mod chemistry;
mod display;
mod estimator;
mod filter;
mod fixed;
mod forecast;
mod generic;
mod input;
mod intake;
mod label;
mod learner;
mod learner_setup;
mod model;
mod ocv_table;
mod plateau;
mod profile;
mod range;
mod report;
mod rumour;
mod saved;
mod tracker;
mod tuning;
mod tutor;
mod usage;
mod window;

use cell::Charge;
pub use chemistry::Chemistry;
use filter::{variance, State};
use fixed::Fixed;
use forecast::mpct;
use input::LEAST_SPAN_UV;
pub use input::{ChargerState, Config, Sample};
pub use learner::{Learner, LEARNER_STATE_SIZE};
use model::Model;
pub use profile::{Profile, ResistanceTable};
pub use report::{Origin, Report};
pub use saved::STATE_SIZE;
use tracker::{Phase, Tracker};
pub use tutor::{Lesson, Revision, Tutor, Untutored};

use crate::{Error, Result};

/// The gauge of one cell.
#[derive(Clone, Debug)]
pub struct Gauge<'p, T = Untutored> {
    profile: &'p Profile,
    tutor: T,
    tracker: Tracker,
}

impl<'p> Gauge<'p> {
    /// A gauge that knows nothing of the cell's state yet.
    pub fn new(profile: &'p Profile, config: &Config) -> Result<Self> {
        Self::prepare(profile, config).map(|build| build())
    }

    /// As [`new`](Self::new) in two steps, so that the gauge can be built where it will stay.
    pub fn prepare(profile: &'p Profile, config: &Config) -> Result<impl FnOnce() -> Self> {
        profile.validate()?;
        let config = config.resolve(profile)?;
        Ok(move || Self { profile, tutor: Untutored, tracker: Tracker::new(config) })
    }

    /// This gauge, with something that learns its cell. If it has had samples, [`revise`](Self::revise) it next.
    pub fn with_tutor<T: Tutor>(self, tutor: T) -> Gauge<'p, T> {
        Gauge { profile: self.profile, tutor, tracker: self.tracker }
    }
}

impl<'p, T: Tutor> Gauge<'p, T> {
    /// The profile that the gauge was made with.
    pub fn own_profile(&self) -> &'p Profile {
        self.profile
    }

    /// What learns the cell.
    pub fn tutor(&self) -> &T {
        &self.tutor
    }

    /// What learns the cell. After changing its profile, [`revise`](Self::revise) the gauge.
    pub fn tutor_mut(&mut self) -> &mut T {
        &mut self.tutor
    }

    /// The profile in use, and the rest of the gauge.
    fn parts(&mut self) -> (&Profile, &mut Tracker) {
        (self.tutor.profile().unwrap_or(self.profile), &mut self.tracker)
    }

    /// The settings in force, with each zero replaced by the profile's value.
    pub fn config(&self) -> Config {
        self.tracker.config
    }

    /// Changes the settings and keeps the estimates. On an error nothing changes.
    pub fn set_config(&mut self, config: &Config) -> Result {
        self.tracker.config = config.resolve(self.profile)?;
        let (profile, tracker) = self.parts();
        tracker.find_full(profile);
        Ok(())
    }

    /// The highest charge voltage that can be meant for the cell that the profile describes.
    ///
    /// It is 0.15 V above the profile's, and at least 3.7 V, since a table of LiFePO4 may end at its rest voltage. The
    /// generic profile stands for any lithium-ion cell, and so allows 4.45 V.
    pub fn highest_charge_voltage_uv(&self) -> i32 {
        let Profile { charge_voltage_uv, ocv_error_mv, .. } = *self.profile;
        let generic = (charge_voltage_uv, ocv_error_mv) == (4_200_000, Profile::GENERIC.ocv_error_mv);
        charge_voltage_uv.saturating_add(if generic { 250_000 } else { 150_000 }).max(3_700_000)
    }

    /// Takes over a charger's voltage of at most 4.8 V, and its termination current if that is positive. A gauge whose
    /// cut-off lies too near that voltage keeps its own.
    pub(crate) fn follow_charge_end(&mut self, voltage_uv: i32, termination_ua: i32) {
        let (profile, tracker) = self.parts();
        let config = &mut tracker.config;
        if config.cutoff_voltage_uv > voltage_uv - LEAST_SPAN_UV {
            return;
        }
        if termination_ua > 0 {
            config.termination_current_ua = termination_ua.min(config.capacity_uah);
        }
        if config.charge_voltage_uv != voltage_uv {
            config.charge_voltage_uv = voltage_uv;
            tracker.find_full(profile);
        }
    }

    /// Takes the current of a charge, for a board that cannot measure it.
    pub(crate) fn follow_charge_current(&mut self, current_ua: i32) {
        self.tracker.intake.charge_rate = self.tracker.config.rate_of(current_ua).min(Fixed::ONE.times(2));
    }

    /// Tells the gauge what the charger is doing from now on. Repeating a state does no harm.
    pub fn set_charger_state(&mut self, state: ChargerState) {
        self.tracker.charger = state;
    }

    /// Tells the gauge how long the device was off before the next sample, beyond that sample's own `elapsed_ms`.
    ///
    /// The time counts at the sleep current. Call it before or after [`restore`](Self::restore).
    pub fn set_time_off_s(&mut self, off_s: u32) {
        self.tracker.intake.off_ms = off_s.saturating_mul(1000);
    }

    /// Takes a sample. One that is refused changes nothing.
    ///
    /// The estimates move when about 7 s of samples have gathered.
    pub fn update(&mut self, sample: &Sample) -> Result {
        let (profile, tracker) = self.parts();
        let resumed = !tracker.has_estimates() || tracker.intake.off_ms > 0;
        let counted_rate = tracker.update(profile, sample)?;
        if self.tutor.is_listening() {
            if let Some(revision) = self.tutor.learn(&self.lesson(sample, counted_rate, resumed)) {
                self.revise(revision);
            }
        }
        Ok(())
    }

    fn lesson(&self, sample: &Sample, counted_rate: Fixed, resumed: bool) -> Lesson {
        let Tracker { config, origin, ref cell, .. } = self.tracker;
        Lesson {
            sample: *sample,
            counted_current_ua: counted_rate.of(config.capacity_uah),
            resumed,
            doubted: self.tracker.rumour.is_some() || self.tracker.intake.doubts_current,
            config,
            complete: cell.charge == Charge::Complete,
            origin,
            soc_mpct: mpct(cell.estimator.soc()),
            capacity_uah: Fixed::ONE.over(cell.estimator.gain()).of(config.capacity_uah),
        }
    }

    /// Takes in that the tutor's profile has changed.
    pub fn revise(&mut self, revision: Revision) {
        let (profile, tracker) = self.parts();
        let estimator = &mut tracker.cell.estimator;
        estimator.filter.assume(State::Bias, Fixed::ZERO, variance(Model::new(profile).ocv_error()));
        if let Some(capacity_uah) = revision.capacity_uah {
            estimator.filter.set_value(State::Gain, Fixed::ratio(tracker.config.capacity_uah, capacity_uah));
        }
        if revision.resistance_absorbed {
            estimator.assume_resistance_of(profile);
        }
        tracker.find_full(profile);
    }

    /// The estimates, once there has been a sample.
    pub fn report(&self) -> Option<Report> {
        let profile = self.tutor.profile().unwrap_or(self.profile);
        self.tracker.has_estimates().then(|| forecast::report(&self.tracker, profile))
    }

    pub(crate) fn display_mpct(&self) -> Option<i32> {
        self.tracker.has_estimates().then(|| mpct(self.tracker.shown()))
    }

    /// Forgets the cell, as when another is inserted. The settings stay.
    pub fn reset(&mut self) {
        self.tracker.reset();
        self.tutor.forget();
    }

    /// The state to keep across a reset, once there has been a sample.
    pub fn save(&self) -> Option<[u8; STATE_SIZE]> {
        let mut state = [0; STATE_SIZE];
        self.save_into(&mut state).ok().map(|()| state)
    }

    /// As [`save`](Self::save), with no copy on the stack. Before the first sample it gives [`Error::NotReady`].
    pub fn save_into(&self, state: &mut [u8; STATE_SIZE]) -> Result {
        if self.tracker.phase == Phase::Unstarted {
            return Err(Error::NotReady);
        }
        let Tracker { cell, window, config, .. } = &self.tracker;
        saved::write(cell, window.moved(), saved::fingerprint(self.profile, config.capacity_uah), state);
        Ok(())
    }

    /// Resumes from saved state. If the state cannot be read, the gauge starts afresh.
    ///
    /// The first sample is checked against the state. Pass it here to get the verdict as the result; otherwise the
    /// next [`update`](Self::update) checks it and [`Report::origin`] tells. Bytes after the first [`STATE_SIZE`] are
    /// ignored.
    pub fn restore(&mut self, state: &[u8], first: Option<&Sample>) -> Result {
        self.restore_from(self.profile, state, first)
    }

    /// As [`restore`](Self::restore), for state that was saved under the profile `earlier` at the same capacity.
    pub fn restore_from(&mut self, earlier: &Profile, state: &[u8], first: Option<&Sample>) -> Result {
        let tracker = &mut self.tracker;
        tracker.reset();
        let loaded = saved::read(&mut tracker.cell, saved::fingerprint(earlier, tracker.config.capacity_uah), state);
        if loaded.is_ok() {
            (tracker.phase, tracker.origin) = (Phase::Restored, Origin::Restored);
        }
        let updated = first.map_or(Ok(()), |sample| self.update(sample));
        if self.tracker.origin == Origin::Contradicted {
            return Err(Error::StateContradicted);
        }
        loaded.and(updated)
    }
}
