//! The fuel gauge: state of charge, time left and health, from whatever the board can measure.
//!
//! ```
//! use cellkeeper_core::gauge::{Config, Gauge, Profile, Sample};
//!
//! let profile = Profile::generic(1_200_000);
//! let mut gauge = Gauge::new(&profile, &Config::default())?;
//! gauge.update(&Sample::new(1000, 3_850_000).with_current_ua(-40_000))?;
//! assert!(gauge.report().is_some_and(|report| report.display_mpct > 50_000));
//! # Ok::<(), cellkeeper_core::gauge::GaugeError>(())
//! ```

mod error;
mod fixed;
mod generic;
mod input;
mod model;
mod profile;
mod report;

pub use error::GaugeError;
use fixed::{fixed, Fixed};
pub use input::{ChargerState, Config, Sample};
pub use profile::{Profile, ResistanceTable};
pub use report::{Origin, Report};

/// The length of saved state in bytes.
pub const STATE_SIZE: usize = 64;

/// The gauge of one cell.
#[derive(Clone, Debug)]
pub struct Gauge<'p> {
    profile: &'p Profile,
    config: Config,
    charger: ChargerState,
    origin: Origin,
    started: bool,
    soc: Fixed,
    display: Fixed,
    rate: Fixed,
}

impl<'p> Gauge<'p> {
    /// A gauge that knows nothing of the cell's state yet.
    pub fn new(profile: &'p Profile, config: &Config) -> Result<Self, GaugeError> {
        profile.validate()?;
        Ok(Self {
            profile,
            config: config.resolve(profile)?,
            charger: ChargerState::Unknown,
            origin: Origin::Fresh,
            started: false,
            soc: Fixed::ZERO,
            display: Fixed::ZERO,
            rate: Fixed::ZERO,
        })
    }

    /// The settings in force, with each zero replaced by the profile's value.
    pub fn config(&self) -> Config {
        self.config
    }

    /// Changes the settings and keeps the estimates. On an error nothing changes.
    pub fn configure(&mut self, config: &Config) -> Result<(), GaugeError> {
        self.config = config.resolve(self.profile)?;
        Ok(())
    }

    /// Tells the gauge what the charger is doing from now on. Repeating a state does no harm.
    pub fn set_charger_state(&mut self, state: ChargerState) {
        self.charger = state;
        if state == ChargerState::Complete {
            self.display = Fixed::ONE;
        }
    }

    /// Forgets the cell, as when another is inserted. The settings stay.
    pub fn reset(&mut self) {
        self.started = false;
        self.origin = Origin::Fresh;
    }

    /// Takes a sample. One that is refused changes nothing.
    pub fn update(&mut self, sample: &Sample) -> Result<(), GaugeError> {
        if !(1_000_000..=5_000_000).contains(&sample.voltage_uv) {
            return Err(GaugeError::Sample);
        }
        self.rate = Fixed::ratio(sample.current_ua.unwrap_or(0), self.config.capacity_uah);
        let [instant, fast, _] = self.profile.resistances(self.soc, sample.temperature_mdegc.unwrap_or(25_000));
        let rested = Fixed::ratio(sample.voltage_uv, 1_000_000) - (instant + fast) * self.rate;
        let (mut seen, mut step) = (Fixed::ZERO, Fixed::ONE.half());
        while step.0 > 1000 {
            if self.profile.ocv(seen + step).0 < rested {
                seen += step;
            }
            step = step.half();
        }
        if self.started {
            let hours = Fixed::ratio(sample.elapsed_ms.min(3_600_000) as i32, 3_600_000);
            self.soc = (self.soc + self.rate * hours).within(Fixed::ZERO, Fixed::ONE);
            self.soc.approach(seen, hours.times(2).settled());
        } else {
            (self.soc, self.display, self.started) = (seen, seen, true);
        }
        self.display = match self.charger {
            ChargerState::Complete => Fixed::ONE,
            _ if self.rate > Fixed::ZERO => self.display.max(self.soc),
            _ => self.display.min(self.soc),
        };
        Ok(())
    }

    /// The estimates, once there has been a sample.
    pub fn report(&self) -> Option<Report> {
        let capacity_uah = self.config.capacity_uah;
        let seconds = |charge: Fixed| charge.over(self.rate.abs()).of(3600) as u32;
        let taper = const { fixed(0.1) } * const { fixed(20.0) }.log2();
        self.started.then(|| Report {
            soc_mpct: self.soc.of(100_000),
            soc_uncertainty_mpct: const { fixed(0.0025) }.sqrt().of(100_000),
            display_mpct: self.display.of(100_000),
            remaining_uah: self.display.of(capacity_uah),
            full_uah: capacity_uah,
            capacity_uah,
            health_mpct: 100_000,
            millicycles: 0,
            current_ua: self.rate.of(capacity_uah),
            average_current_ua: self.rate.of(capacity_uah),
            time_to_empty_s: (self.rate < Fixed::ZERO).then(|| seconds(self.soc)),
            time_to_full_s: (self.rate > Fixed::ZERO).then(|| seconds(Fixed::ONE - self.soc) + taper.of(3600) as u32),
            origin: self.origin,
        })
    }

    /// The state to keep across a reset, once there has been a sample.
    pub fn save(&self) -> Option<[u8; STATE_SIZE]> {
        let mut state = [0; STATE_SIZE];
        state.iter_mut().zip(self.soc.0.to_le_bytes()).for_each(|(to, from)| *to = from);
        self.started.then_some(state)
    }

    /// Resumes from saved state. On any error but [`GaugeError::Sample`] the gauge starts afresh.
    ///
    /// The first sample is checked against the state. Pass it here to get the verdict as the result; otherwise the
    /// next [`update`](Self::update) checks it and [`Report::origin`] tells.
    pub fn restore(&mut self, state: &[u8], first: Option<&Sample>) -> Result<(), GaugeError> {
        self.reset();
        self.soc = Fixed(i32::from_le_bytes(*state.first_chunk().ok_or(GaugeError::StateTruncated)?));
        (self.display, self.started, self.origin) = (self.soc, true, Origin::Restored);
        first.map_or(Ok(()), |sample| self.update(sample))
    }
}
