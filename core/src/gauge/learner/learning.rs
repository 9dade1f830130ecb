//! The learner, and its steps from a sample to a revised profile.

use super::cycle::{Cycle, Scale};
use super::findings::{level_at, Findings};
use super::intake::Intake;
use super::knowledge::Knowledge;
use super::reading::Reading;
use super::sensors::{SensorCheck, Verdict};
use super::top::{is_found_full, Top};
use crate::gauge::fixed::{fixed, Fixed};
use crate::gauge::model::{from_uv, Model};
use crate::gauge::{Lesson, Origin, Profile, Revision, Tutor};

/// Below this, the model's drop is too large and too uncertain to see the curve through.
const COLDEST_MDEGC: i32 = 5_000;

/// Learns the cell of one gauge, which uses what is learned as it goes. It needs a current sensor.
///
/// ```
/// use cellkeeper_core::gauge::{Chemistry, Config, Gauge, Learner, Profile, Sample};
///
/// let label = Profile::from_label(Chemistry::LCO, 1_200_000, 4_200_000, 3_000_000)?;
/// let gauge = Gauge::new(&label, &Config::default())?;
/// let learner = Learner::new(&gauge);
/// let mut gauge = gauge.with_tutor(learner);
/// gauge.update(&Sample::new(1000, 3_850_000).with_current_ua(-40_000))?;
/// assert_eq!(gauge.tutor().learned(), &label); // until the cell has gone from full to full
/// # Ok::<(), cellkeeper_core::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Learner<'p> {
    pub(super) own: &'p Profile,
    pub(super) known: Knowledge,
    pub(super) cycles_learned: u32,
    pub(super) cycle: Cycle,
    /// The level at which the cycle began.
    pub(super) full: Fixed,
    /// The gauge's state of charge at the last sample, which bridges a reboot.
    pub(super) gauge_soc_mpct: i32,
    pub(super) live: Live,
}

/// What does not outlast a break in the samples.
#[derive(Clone, Debug, Default)]
pub(super) struct Live {
    intake: Intake,
    sensors: SensorCheck,
    top: Top,
}

/// A learner for the generic profile at its own capacity.
impl Default for Learner<'_> {
    fn default() -> Self {
        Self {
            own: &Profile::GENERIC,
            known: Knowledge::GENERIC,
            cycles_learned: 0,
            cycle: Cycle::default(),
            full: Fixed::ONE,
            gauge_soc_mpct: 0,
            live: Live::default(),
        }
    }
}

impl<'p> Learner<'p> {
    pub(crate) fn start(&mut self, own: &'p Profile, capacity_uah: i32) {
        (self.own, self.known.profile.capacity_uah) = (own, capacity_uah);
        self.forget();
    }

    /// What is known of the cell, as a profile that any gauge can start from.
    pub fn learned(&self) -> &Profile {
        &self.known.profile
    }

    /// The cycles that have changed the profile. Save the state when this changes.
    pub fn cycles_learned(&self) -> u32 {
        self.cycles_learned
    }

    /// Whether a cycle is being recorded, which the next full charge will end.
    pub fn is_recording(&self) -> bool {
        self.cycle.is_open
    }

    fn scale(&self) -> Scale {
        Scale { full: self.full, gain: self.known.gain }
    }

    /// Carries the count over a break, by what the gauge makes of it.
    fn resume(&mut self, lesson: &Lesson) {
        self.live = Live::default();
        self.cycle.is_open &= lesson.origin == Origin::Restored;
        // The cell may have been charged while the device was off, or it may be another.
        if lesson.origin == Origin::Contradicted {
            self.known.unsettle(self.own);
        }
        self.cycle.count(Fixed::ratio(lesson.soc_mpct - self.gauge_soc_mpct, 100_000), false);
    }

    /// Puts a reading into the cycle. Returns whether it shows a full cell.
    #[inline(never)] // Keeps its stack from adding to that of `close_cycle`.
    fn record(&mut self, reading: &Reading, lesson: &Lesson) -> bool {
        let (scale, cycle, live) = (self.scale(), &mut self.cycle, &mut self.live);
        let temperature_mdegc = live.intake.temperature_mdegc();
        let mut model = Model::new(&self.known.profile);
        model.set_temperature(temperature_mdegc);
        let point = reading.compare(&model, scale.level(cycle.depth), cycle.depth);
        let rest_voltage = reading.voltage - point.drop();
        let is_mid_curve = cycle.depth > fixed!(0.1) && rest_voltage > model.ocv(fixed!(0.3));
        cycle.elapsed_s = cycle.elapsed_s.saturating_add(reading.elapsed_ms / 1000);
        let verdict = live.sensors.judge(reading, &point, is_mid_curve);
        match &verdict {
            Verdict::Sound(before) if temperature_mdegc >= COLDEST_MDEGC => {
                cycle.record(&point, before, reading, &scale)
            }
            Verdict::Suspect => cycle.is_suspect = true,
            Verdict::Stuck => cycle.is_open = false,
            _ => {}
        }

        let shortfall = from_uv(lesson.config.charge_voltage_uv) - reading.voltage;
        // A cycle that has just begun is better off with its count than with the voltage.
        let may_be_found = matches!(verdict, Verdict::Sound(_)) && (!cycle.is_open || cycle.is_deep());
        live.top.is_reached(reading, shortfall, lesson.complete)
            || may_be_found && is_found_full(reading, shortfall, point.drop())
    }

    #[inline(never)] // Keeps its stack, which is needed once in a cycle, from adding to that of `record`.
    fn close_cycle(&mut self, lesson: &Lesson) -> Option<Revision> {
        self.cycle.close_stretch();
        // The charge voltage may have changed since the cycle began.
        self.cycle.depth -= (self.full - self.full_level(lesson)).over(self.known.gain);
        let findings = Findings::of(&self.cycle, &self.known.profile, self.scale())?;
        let gauge_gain = Fixed::ratio(lesson.config.capacity_uah, lesson.capacity_uah);
        let mut gain = findings.gain(self.known.gain, gauge_gain, self.known.profile.ocv_error_mv);
        let mut curve = [None; 24];
        findings.find_curve(gain, &mut curve);
        // Then the cell is another, and a capacity that was estimated against this curve means nothing.
        let is_contradicted = self.known.is_contradicted_by(&curve);
        if is_contradicted {
            gain = findings.gain(Fixed::ONE, Fixed::ONE, self.own.ocv_error_mv);
            findings.find_curve(gain, &mut curve);
        }
        let (quick, slow, shows_resistance) =
            (findings.quick_excess, findings.slow_excess, findings.shows_resistance());

        let known = &mut self.known;
        known.gain = gain;
        if is_contradicted {
            known.unsettle(self.own);
        }
        let resistance_absorbed = shows_resistance && known.weigh_resistances(quick, slow);
        let has_new_curve = known.weigh_curve(&curve);
        if !has_new_curve && !resistance_absorbed {
            return None;
        }
        known.profile.charge_voltage_uv = known.profile.charge_voltage_uv.max(lesson.config.charge_voltage_uv);
        known.derive_profile(self.own);
        self.cycles_learned = self.cycles_learned.saturating_add(1);
        let capacity_uah = has_new_curve.then(|| Fixed::ONE.over(gain).of(lesson.config.capacity_uah));
        Some(Revision { capacity_uah, resistance_absorbed })
    }

    /// The level at which a charge ends.
    fn full_level(&self, lesson: &Lesson) -> Fixed {
        let profile = &self.known.profile;
        let lowered = from_uv(profile.charge_voltage_uv - lesson.config.charge_voltage_uv);
        level_at(profile, Model::new(profile).ocv(Fixed::ONE) - lowered)
    }
}

impl Tutor for Learner<'_> {
    fn profile(&self) -> Option<&Profile> {
        (self.cycles_learned > 0).then_some(self.learned())
    }

    fn learn(&mut self, lesson: &Lesson) -> Option<Revision> {
        if lesson.resumed {
            self.resume(lesson);
        }
        self.gauge_soc_mpct = lesson.soc_mpct;
        let (moved, reading) = self.live.intake.take(lesson);
        self.cycle.count(moved, lesson.sample.current_ua.is_some());
        if !self.record(&reading?, lesson) {
            return None;
        }
        let revision = self.close_cycle(lesson);
        (self.cycle, self.full) = (Cycle { is_open: true, ..Cycle::default() }, self.full_level(lesson));
        // Its last point was taken at another depth, and perhaps against another profile.
        self.live.sensors = SensorCheck::default();
        revision
    }

    fn forget(&mut self) {
        self.known.forget(self.own);
        (self.cycles_learned, self.cycle.is_open) = (0, false);
    }
}
