//! How the cell is being used: whether it charges, at what rate, and how much has been drawn.

use super::estimator::Estimator;
use super::fixed::{fixed, Fixed};
use super::input::ChargerState;
use super::intake::GAP_MS;
use super::window::{Gap, Source, Window};

const AVERAGE_MS: u32 = 328_000;
/// The load is averaged over this share of the capacity drawn, so rests do not dilute it.
const LOAD_MEMORY: f64 = 1.0 / 64.0;
/// A rate this far above the load is a burst, which must last a while to set it.
const BURST_STEP: Fixed = fixed!(1.25);
const BURST_RISE_MS: u32 = 100_000;
/// What the load has above this rate fades in six hours.
const LASTING_LOAD: Fixed = fixed!(0.5);
const BURST_FADE_MS: u32 = 21_600_000;
/// A lower rate than this is no load at all.
const IDLE_RATE: Fixed = fixed!(0.0005);
/// The unit of [`Usage::drawn`].
const DRAWN_UNIT: Fixed = fixed!(1.0 / 4096.0);

#[derive(Clone, Debug, Default)]
pub struct Usage {
    pub charging: bool,
    pub average_rate: Fixed,
    /// How far back `average_rate` reaches.
    averaged_ms: u32,
    /// The discharge rate at which the cell is expected to meet the cut-off.
    pub load: Fixed,
    /// The charge drawn so far, in 1/4096 of the capacity, and what is left over.
    pub drawn: u32,
    pub drawn_rest: Fixed,
}

impl Usage {
    pub fn track(&mut self, window: &Window, estimator: &Estimator, charger: ChargerState) {
        let (rate, trend) = (window.counted_rate, estimator.trend());
        let charging = match charger {
            ChargerState::NotCharging => false,
            ChargerState::Unknown if self.charging => trend > fixed!(0.004),
            // It must stand above a sensor's offset.
            ChargerState::Unknown if window.source == Source::Measured => trend > fixed!(0.015),
            // With no sensor, it must outlast the rebound of the voltage after a load.
            ChargerState::Unknown => trend > fixed!(0.1) && estimator.slow_trend() > fixed!(0.05),
            // A weak source may not cover the load.
            _ => trend.max(window.rate) > Fixed::ZERO,
        };
        // The average reaches back no further than the start of the load. A charge tapers, so it is not averaged.
        if charging || self.charging || self.average_rate.abs() < IDLE_RATE {
            self.averaged_ms = 0;
        }
        self.charging = charging;
        let before_ms = self.averaged_ms.min(AVERAGE_MS);
        self.averaged_ms = before_ms + window.elapsed_ms;
        self.average_rate.approach(rate, Fixed::ONE - Fixed::ratio(before_ms as i32, self.averaged_ms as i32));
    }

    /// Adds what a window drew to the load and the cycles. `fallen` is the charge by which the display fell.
    pub fn draw(&mut self, window: &Window, fallen: Fixed) {
        let counted = (-window.moved()).share();
        let mut renewed = (counted * fixed!(1.0 / LOAD_MEMORY)).share();
        if -window.counted_rate > self.load + BURST_STEP {
            renewed = renewed.min(Fixed::settling(window.elapsed_ms, BURST_RISE_MS));
        }
        self.load.approach(-window.counted_rate, renewed);
        self.load.approach(self.load.min(LASTING_LOAD), Fixed::settling(window.elapsed_ms, BURST_FADE_MS));
        let is_uncounted = window.gap == Gap::Untimed || (window.elapsed_ms >= GAP_MS && counted == Fixed::ZERO);
        self.count(if is_uncounted { fallen.max(counted) } else { counted });
    }

    pub fn count(&mut self, drawn: Fixed) {
        let (drawn, unit) = ((self.drawn_rest + drawn.share()).0 as u32, DRAWN_UNIT.0 as u32);
        (self.drawn, self.drawn_rest) = (self.drawn.wrapping_add(drawn / unit), Fixed((drawn % unit) as i32));
    }

    pub fn millicycles(&self) -> u32 {
        DRAWN_UNIT.times(1000).of(self.drawn as i32) as u32
    }
}
