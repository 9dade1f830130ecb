//! Decides what current flowed in the time before a sample, and how sure that is.

use super::fixed::{fixed, Fixed};
use super::input::{ChargerState, Config, Sample};
use super::model::{charge, from_uv};
use super::tuning;
use super::window::{Gap, Source, Window, LONGEST_MS, WINDOW_MS};

/// In nine minutes, the cell may have been charged or drained unseen.
pub const GAP_MS: u32 = 540_000;
/// Such an interval is a gap if it is also this many times the one before.
const GAP_FACTOR: u32 = 8;

/// What the gauge knew before a sample.
pub struct Before<'a> {
    pub config: &'a Config,
    pub charger: ChargerState,
    /// The sample is the first since a start.
    pub is_first: bool,
    /// The last current has had others to confirm it.
    pub is_settled: bool,
    pub was_charging: bool,
    /// The instant voltage drop at 1C.
    pub resistance: Fixed,
}

#[derive(Clone, Debug, Default)]
pub struct Intake {
    /// The time off that the next sample ends.
    pub off_ms: u32,
    /// The rate of a charge, if the charger has named it.
    pub charge_rate: Fixed,
    /// The rate of the last sample, measured or else estimated.
    pub rate: Fixed,
    /// The last sample's voltage, less its instant drop.
    pub inner_voltage: Fixed,
    last_interval_s: u16,
    /// The last sample's current looked like a wrong reading.
    pub doubts_current: bool,
}

impl Intake {
    /// The interval that `sample` ends. `rate` is its current, if it has one.
    pub fn take(&mut self, sample: &Sample, rate: Option<Fixed>, before: &Before) -> Window {
        let off_ms = core::mem::take(&mut self.off_ms);
        let elapsed_ms = sample.elapsed_ms.saturating_add(off_ms).min(LONGEST_MS);
        let usual_ms = u32::from(self.last_interval_s) * 1000;
        let is_sudden = elapsed_ms >= GAP_MS && usual_ms > 0 && elapsed_ms / GAP_FACTOR > usual_ms;
        let slept = sample.slept || off_ms > 0 || is_sudden;
        let gap = match (slept, before.is_first) {
            (false, false) => Gap::None,
            (false, true) if elapsed_ms < WINDOW_MS => Gap::Untimed,
            _ => Gap::Timed,
        };
        let voltage = from_uv(sample.voltage_uv);
        let (source, rate) = match rate {
            Some(rate) => (Source::Measured, rate),
            None if gap == Gap::None => (Source::Solved, self.rate),
            None if before.charger == ChargerState::Charging => {
                (Source::Assumed, self.charging_rate(voltage, before.config))
            }
            None => (Source::Assumed, Fixed::ZERO),
        };
        let is_checked = source == Source::Measured && gap == Gap::None && before.is_settled;
        // A step that persists is believed at its second sample.
        self.doubts_current =
            is_checked && !self.doubts_current && self.is_unanswered(rate, voltage, elapsed_ms, before);

        let (counted_rate, doubted_rate) = if slept {
            gap_rates(rate, before)
        } else if self.doubts_current {
            let step = (rate - self.rate).abs();
            let is_wild = step > tuning::WILD_STEP || charge(step, elapsed_ms) > tuning::WILD_CHARGE;
            (if is_wild { self.rate } else { rate }, step)
        } else if elapsed_ms >= GAP_MS {
            // One reading says little about so long a time.
            (rate, tuning::OFFSET_RATE + rate.abs())
        } else if rate.abs() < tuning::FAINT_RATE {
            (rate, tuning::OFFSET_RATE + rate.abs().half())
        } else {
            (rate, Fixed::ZERO)
        };
        let rate = if self.doubts_current { self.rate } else { rate };
        let is_replaced = self.doubts_current && is_spoilt(voltage, before.config);
        let voltage = if is_replaced { self.inner_voltage + before.resistance * rate } else { voltage };
        self.rate = rate;
        self.inner_voltage = if source == Source::Measured { voltage - before.resistance * rate } else { voltage };
        self.last_interval_s = elapsed_ms.div_ceil(1000).min(u16::MAX.into()) as u16;
        Window { elapsed_ms, source, gap, voltage, rate, counted_rate, doubted_rate, before_last: Fixed::ZERO }
    }

    /// With no sensor, a charger lifts the voltage by its own current, or by a part of it once it holds its voltage.
    pub fn charging_rate(&self, voltage: Fixed, config: &Config) -> Fixed {
        let rate = if self.charge_rate > Fixed::ZERO { self.charge_rate } else { tuning::UNKNOWN_CHARGE_RATE };
        let is_held = from_uv(config.charge_voltage_uv) - voltage < fixed!(0.02);
        rate * if is_held { fixed!(0.25) } else { fixed!(0.875) }
    }

    /// The current has made a step that matters to the count, and the voltage shows less than a quarter of its drop.
    fn is_unanswered(&self, rate: Fixed, voltage: Fixed, elapsed_ms: u32, before: &Before) -> bool {
        let step = rate - self.rate;
        if step.abs() <= fixed!(0.5) || charge(step.abs(), elapsed_ms) <= fixed!(0.005) {
            return false;
        }
        let rise = voltage - (self.inner_voltage + before.resistance * self.rate);
        let answer = if step > Fixed::ZERO { rise } else { -rise };
        answer < before.resistance * step.abs() * fixed!(0.25) || is_spoilt(voltage, before.config)
    }
}

/// One corrupted transfer can spoil both readings. It shows by a voltage at which the device would not run.
fn is_spoilt(voltage: Fixed, config: &Config) -> bool {
    voltage < from_uv(config.cutoff_voltage_uv - 500_000)
}

/// The rate to count through a gap, and the doubt about it. The current on waking is not that rate, unless a charge
/// has run on.
fn gap_rates(waking_rate: Fixed, before: &Before) -> (Fixed, Fixed) {
    if before.was_charging && before.charger != ChargerState::NotCharging && waking_rate > Fixed::ZERO {
        return (waking_rate, waking_rate);
    }
    match before.config.rate_of(before.config.sleep_current_ua) {
        Fixed::ZERO => (Fixed::ZERO, tuning::OFFSET_RATE),
        sleep_rate => (-sleep_rate, tuning::SELF_DISCHARGE_RATE + sleep_rate.half()),
    }
}
