//! Learns a cell's curve and resistances from ordinary use. docs/cells.md has the method and the limits.
//!
//! Samples gather into readings, the sensors' check drops the false ones, and the rest go into the record of a cycle.
//! When the cell is full again, the cycle's findings are weighed against what is known.

mod cycle;
mod findings;
mod knowledge;
mod point;
mod reading;
mod saved;
mod sensors;

use cycle::{Cycle, Scale};
use findings::{level_at, Findings};
use knowledge::{FoundCurve, Knowledge};
use reading::{Gatherer, Reading};
pub use saved::LEARNER_STATE_SIZE;
use sensors::{SensorCheck, Verdict};

use super::fixed::{fixed, Fixed};
use super::model::{charge, from_uv, Model};
use super::{Gauge, Lesson, Origin, Profile, Revision, Tutor};

/// Below this, the model's drop is too large and too uncertain to see the curve through.
const COLDEST_MDEGC: i32 = 5_000;
/// The arithmetic takes time as an `i32`. This is 24 days.
const LONGEST_MS: u32 = 0x7f00_0000;
/// A lower rate than this may be a sensor's offset.
const NO_CURRENT: Fixed = fixed!(0.01);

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
    own: &'p Profile,
    known: Knowledge,
    cycles_learned: u32,
    cycle: Cycle,
    /// The level at which the cycle began.
    full: Fixed,
    /// The gauge's state of charge at the last sample, which bridges a reboot.
    gauge_soc_mpct: i32,
    live: Live,
}

/// What does not outlast a break in the samples.
#[derive(Clone, Debug, Default)]
struct Live {
    gatherer: Gatherer,
    sensors: SensorCheck,
    /// The last rate that was believed, and the voltage with it.
    rate: Fixed,
    voltage: Fixed,
    /// The last sample's current was not believed.
    was_spike: bool,
    temperature_mdegc: Option<i32>,
    /// The last reading was of a small current at the charge voltage.
    was_tapering: bool,
}

impl Live {
    /// Takes a sample unless its current alone has leapt, which no cell allows. Two in a row are no spike.
    fn believe(&mut self, rate: Fixed, voltage: Fixed) -> bool {
        let leap = rate.abs() - self.rate.abs();
        let is_unfelt = (voltage - self.voltage).abs() < leap * fixed!(0.01);
        self.was_spike = !self.was_spike && leap > fixed!(2.0) && is_unfelt;
        if !self.was_spike {
            (self.rate, self.voltage) = (rate, voltage);
        }
        !self.was_spike
    }
}

impl<'p> Learner<'p> {
    /// A learner that starts from this gauge's own profile and capacity. Attach it with [`Gauge::with_tutor`].
    pub fn new<T: Tutor>(gauge: &Gauge<'p, T>) -> Self {
        let own = gauge.own_profile();
        let mut known = Knowledge::new(own);
        known.profile.capacity_uah = gauge.config().capacity_uah;
        Self {
            own,
            known,
            cycles_learned: 0,
            cycle: Cycle::default(),
            full: Fixed::ONE,
            gauge_soc_mpct: 0,
            live: Live::default(),
        }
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

    /// Counts a sample, and gives a reading if one is due.
    fn gather(&mut self, lesson: &Lesson) -> Option<Reading> {
        let (sample, live) = (&lesson.sample, &mut self.live);
        let rate_of = |current_ua| Fixed::ratio(current_ua, lesson.config.capacity_uah);
        let elapsed_ms = if lesson.resumed { 0 } else { sample.elapsed_ms.min(LONGEST_MS) };
        let (measured, voltage) = (sample.current_ua.map(rate_of), from_uv(sample.voltage_uv));
        let believed = measured.filter(|&rate| !lesson.doubted && live.believe(rate, voltage));
        let counted = if sample.slept { rate_of(-lesson.config.sleep_current_ua) } else { live.rate };
        self.cycle.count(charge(counted, elapsed_ms), measured.is_some());
        live.gatherer.advance(elapsed_ms, counted);
        let rate = believed?;
        if let Some(mdegc) = sample.temperature_mdegc {
            // A cell warms and cools slowly, by up to 2 °C in a minute.
            let (known, reach) = (live.temperature_mdegc.unwrap_or(mdegc), (elapsed_ms / 32) as i32);
            live.temperature_mdegc = Some(mdegc.max(known - reach).min(known + reach));
        }
        live.gatherer.add(elapsed_ms, voltage, rate)
    }

    /// Puts a reading into the cycle. Returns whether it shows a full cell.
    fn record(&mut self, reading: &Reading, lesson: &Lesson) -> bool {
        let (scale, cycle, live) = (self.scale(), &mut self.cycle, &mut self.live);
        let temperature_mdegc = live.temperature_mdegc.unwrap_or(25_000);
        let mut model = Model::new(&self.known.profile);
        model.set_temperature(temperature_mdegc);
        let point = reading.compare(&model, scale.level(cycle.depth), cycle.depth);
        let rest_voltage = reading.voltage - point.drop();
        let is_mid_curve = cycle.depth > fixed!(0.1) && rest_voltage > model.ocv(fixed!(0.3));
        cycle.elapsed_s = cycle.elapsed_s.saturating_add(reading.elapsed_ms / 1000);
        match live.sensors.judge(reading, &point, is_mid_curve) {
            Verdict::Sound(before) if temperature_mdegc >= COLDEST_MDEGC => {
                cycle.record(&point, &before, reading.trend(), reading.elapsed_ms, &scale);
            }
            Verdict::Suspect => cycle.is_suspect = true,
            Verdict::Stuck => cycle.is_open = false,
            _ => {}
        }

        let shortfall = from_uv(lesson.config.charge_voltage_uv) - reading.voltage;
        let is_idle = reading.rate < NO_CURRENT;
        let is_tapering = !is_idle && reading.trend() > NO_CURRENT && reading.rate < fixed!(0.15);
        let was_tapering = core::mem::replace(&mut live.was_tapering, is_tapering && shortfall < fixed!(0.03));
        let is_held_full = lesson.complete && reading.rate > -NO_CURRENT && shortfall < fixed!(0.05);
        // A cell that is found at the very top of the curve is taken for full, so that its first discharge counts.
        let is_found_full = !cycle.is_open && shortfall + point.drop() < fixed!(0.04);
        is_held_full || is_idle && (was_tapering || is_found_full)
    }

    fn close_cycle(&mut self, lesson: &Lesson) -> Option<Revision> {
        self.cycle.close_stretch();
        let findings = Findings::of(&self.cycle, &self.known.profile, self.scale())?;
        let gauge_gain = Fixed::ratio(lesson.config.capacity_uah, lesson.capacity_uah);
        let mut gain = findings.gain(self.known.gain, gauge_gain, self.known.profile.ocv_error_mv);
        let mut curve = FoundCurve::of(&findings, gain);
        // Then the cell is another, and a capacity that was estimated against this curve means nothing.
        let is_contradicted = self.known.is_contradicted_by(&curve);
        if is_contradicted {
            gain = findings.gain(Fixed::ONE, Fixed::ONE, self.own.ocv_error_mv);
            curve = FoundCurve::of(&findings, gain);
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

    fn open_cycle(&mut self, lesson: &Lesson) {
        let profile = &self.known.profile;
        let lowered = from_uv(profile.charge_voltage_uv - lesson.config.charge_voltage_uv);
        self.full = level_at(profile, Model::new(profile).ocv(Fixed::ONE) - lowered);
        self.cycle = Cycle { is_open: true, ..Cycle::default() };
        // Its last point was taken at another depth, and perhaps against another profile.
        self.live.sensors = SensorCheck::default();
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
        let reading = self.gather(lesson)?;
        if !self.record(&reading, lesson) {
            return None;
        }
        let revision = self.close_cycle(lesson);
        self.open_cycle(lesson);
        revision
    }

    fn forget(&mut self) {
        let capacity_uah = self.known.profile.capacity_uah;
        self.known = Knowledge::new(self.own);
        self.known.profile.capacity_uah = capacity_uah;
        (self.cycles_learned, self.cycle.is_open) = (0, false);
    }
}
