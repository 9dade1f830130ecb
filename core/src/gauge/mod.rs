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

mod chemistry;
mod display;
mod estimator;
mod filter;
mod fixed;
mod generic;
mod input;
mod label;
mod model;
mod profile;
mod report;
mod saved;
mod tracker;
mod tuning;
mod window;

pub use chemistry::Chemistry;
use display::Display;
use estimator::Estimator;
use fixed::Fixed;
use input::LEAST_SPAN_UV;
pub use input::{ChargerState, Config, Sample};
use model::Model;
pub use profile::{Profile, ResistanceTable};
pub use report::{Origin, Report};
pub use saved::STATE_SIZE;
use window::Window;

use crate::Result;

/// The gauge of one cell.
#[derive(Clone, Debug)]
// What is used most comes first, where the short load and store instructions reach it.
#[repr(C)]
pub struct Gauge<'p> {
    phase: Phase,
    model: Model<'p>,
    /// The rate of the last sample, measured or else estimated.
    rate: Fixed,
    window: Window,
    cell: Cell,
    config: Config,
    charger: ChargerState,
    origin: Origin,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Phase {
    Unstarted,
    /// Saved state is loaded, and waits for a sample to confirm it.
    Restored,
    Running,
}

/// All that is known of the cell.
#[derive(Clone, Debug)]
#[repr(C)]
struct Cell {
    charging: bool,
    complete: bool,
    at_cutoff: bool,
    average_rate: Fixed,
    /// How far back `average_rate` reaches.
    averaged_ms: u32,
    /// The discharge rate at which the cell is expected to meet the cut-off.
    load: Fixed,
    /// The measured less the modelled voltage, lately.
    model_error: Fixed,
    /// The charge drawn so far, in 1/4096 of the capacity, and what is left over.
    drawn: u32,
    drawn_rest: Fixed,
    /// The state of charge at which the load meets the cut-off.
    empty: Fixed,
    /// The state of charge at which a charge ends.
    full: Fixed,
    display: Display,
    estimator: Estimator,
}

impl Cell {
    const ZERO: Self = Self {
        charging: false,
        complete: false,
        at_cutoff: false,
        average_rate: Fixed::ZERO,
        averaged_ms: 0,
        load: Fixed::ZERO,
        model_error: Fixed::ZERO,
        drawn: 0,
        drawn_rest: Fixed::ZERO,
        empty: Fixed::ZERO,
        full: Fixed::ZERO,
        display: Display::ZERO,
        estimator: Estimator::ZERO,
    };
}

impl<'p> Gauge<'p> {
    /// A gauge that knows nothing of the cell's state yet.
    pub fn new(profile: &'p Profile, config: &Config) -> Result<Self> {
        Self::prepare(profile, config).map(|build| build())
    }

    /// As [`new`](Self::new) in two steps, so that the gauge can be built where it will stay, with no copy.
    #[inline(always)]
    pub fn prepare(profile: &'p Profile, config: &Config) -> Result<impl FnOnce() -> Self> {
        profile.validate()?;
        let config = config.resolve(profile)?;
        Ok(
            #[inline(always)]
            move || Self {
                phase: Phase::Unstarted,
                model: Model::new(profile),
                rate: Fixed::ZERO,
                window: Window::ZERO,
                cell: Cell::ZERO,
                config,
                charger: ChargerState::Unknown,
                origin: Origin::Fresh,
            },
        )
    }

    /// The settings in force, with each zero replaced by the profile's value.
    pub fn config(&self) -> Config {
        self.config
    }

    /// Changes the settings and keeps the estimates. On an error nothing changes.
    pub fn set_config(&mut self, config: &Config) -> Result {
        self.config = config.resolve(self.model.profile)?;
        self.find_full();
        Ok(())
    }

    /// Takes over a charger's voltage of at most 4.8 V, and its termination current if that is positive. A gauge whose
    /// cut-off lies too near that voltage keeps its own.
    #[inline(always)]
    pub(crate) fn follow_charge_end(&mut self, voltage_uv: i32, termination_ua: i32) {
        let config = &mut self.config;
        if config.cutoff_voltage_uv <= voltage_uv - LEAST_SPAN_UV {
            let old_ua = config.termination_current_ua;
            let termination_ua = if termination_ua > 0 { termination_ua.min(config.capacity_uah) } else { old_ua };
            if (config.charge_voltage_uv ^ voltage_uv) | (old_ua ^ termination_ua) != 0 {
                (config.charge_voltage_uv, config.termination_current_ua) = (voltage_uv, termination_ua);
                self.find_full();
            }
        }
    }

    /// Tells the gauge what the charger is doing from now on. Repeating a state does no harm.
    pub fn set_charger_state(&mut self, state: ChargerState) {
        self.charger = state;
        if state == ChargerState::Complete {
            self.cell.display.shown = Fixed::ONE;
        }
    }

    /// Forgets the cell, as when another is inserted. The settings stay.
    pub fn reset(&mut self) {
        (self.phase, self.origin, self.window.elapsed_ms) = (Phase::Unstarted, Origin::Fresh, 0);
        self.forget();
    }

    #[inline(always)]
    fn forget(&mut self) {
        self.cell = Cell::ZERO;
    }
}
