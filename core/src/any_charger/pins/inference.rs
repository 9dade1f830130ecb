//! From the pins and the voltage to a status.
//!
//! Dark pins are the hard case. They stand for no source, a charge that the part has suspended, a part that is switched
//! off, a part with no done pin that has finished, and a refresh charge on the BQ24074.

use super::blinking::{Blinking, Cause};
use super::part::{Part, PinSet};
use super::trend::Trend;
use crate::charger::{Faults, Phase, Presence, Regulation, Source, Status};

/// A dark pin is not believed sooner, as it may be between two flashes.
const DARK_MS: u32 = 700;
/// These parts leave precharge at 2.8 to 3.0 V.
const PRECHARGE_BELOW_UV: i32 = 2_800_000;
const FAST_FROM_UV: i32 = 2_900_000;
/// With no source, the MCP73871 uses its charging pin to warn of a cell below 3.1 V.
const LOW_BATTERY_SIGNAL_UV: i32 = 3_250_000;
/// The end of a charge takes away a tenth of the current or less. A greater fall of the voltage is an unplug.
const FALL_AT_THE_END_UV: i32 = 30_000;
/// With no pin to tell, a charge has ended after this long at the top, or this long with no rise.
const UNSEEN_END_MS: u32 = 60 * 60_000;
/// A load on the cell that exceeds the termination current keeps a part charging for ever. The cell is full by now.
const ENDLESS_TAPER_MS: u32 = 2 * 60 * 60_000;
/// Readings are held to this, so that sums of them cannot overflow.
const HIGHEST_READING_UV: i32 = 10_000_000;

/// One look at the board.
#[derive(Clone, Copy)]
pub(super) struct Sample {
    pub pins: PinSet,
    pub voltage_uv: Option<i32>,
    pub enabled: bool,
    pub elapsed_ms: u32,
}

/// What the part is taken to be doing.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
enum Activity {
    #[default]
    NoInput,
    /// There is a source, and the pins have yet to settle.
    Starting,
    Charging,
    Full,
    /// There is a source, or there was when the part was switched off.
    Off,
    /// There is a source, and the part does not charge a cell that needs it.
    Suspended,
    Blinking(Cause),
}

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Inference {
    blinking: Blinking,
    trend: Trend,
    activity: Activity,
    /// The voltage at the top of the present or last charge, while the cell is still near it.
    top_uv: Option<i32>,
    is_precharging: bool,
}

impl Inference {
    /// What the pins alone say, with no clock and no voltage.
    pub fn at_a_glance(part: &Part, pins: PinSet, enabled: bool) -> Status {
        let mut inference = Self { blinking: Blinking::assume_calm(pins), ..Self::default() };
        inference.update(part, &Sample { pins, voltage_uv: None, enabled, elapsed_ms: 0 })
    }

    pub fn update(&mut self, part: &Part, sample: &Sample) -> Status {
        let voltage_uv = sample.voltage_uv.map(|uv| uv.clamp(0, HIGHEST_READING_UV));
        if sample.pins != self.blinking.pins() {
            self.trend.restart();
        }
        self.blinking.update(part, sample.pins, voltage_uv, sample.elapsed_ms);
        self.trend.update(voltage_uv, sample.elapsed_ms);
        self.activity = self.judge(part, sample);
        self.follow_cell(part);
        self.status()
    }

    /// The enable pin has been switched.
    pub fn switched(&mut self, part: &Part) {
        self.blinking.restart();
        self.trend.restart();
        // Switched on, a part with a source charges a cell that has sagged at all, so dark pins no longer mean full.
        self.forget_top_after(part.share_uv(20));
    }

    pub fn last_voltage_uv(&self) -> Option<i32> {
        self.blinking.voltage_uv()
    }

    /// Whether the pins have yet to settle on a cell that is at the top.
    pub fn may_prove_full(&self, part: &Part) -> bool {
        self.activity == Activity::Starting && self.trend.voltage_uv().is_some_and(|uv| part.is_at_top(uv))
    }

    /// Whether the pins have to be watched closely for now.
    pub fn is_unsettled(&self, part: &Part) -> bool {
        let may_have_source =
            self.activity != Activity::NoInput || self.may_lack_cell(part) && !part.has(PinSet::INPUT);
        (may_have_source || self.blinking.has_changed()) && !self.blinking.is_calm()
    }

    /// Whether the charging pin has stayed on for long enough to mean it.
    pub fn shows_charge(&self, part: &Part, pins: PinSet) -> bool {
        let is_warning = part.has(PinSet::INPUT)
            && !pins.contains(PinSet::INPUT)
            && self.trend.voltage_uv().is_none_or(|uv| uv < LOW_BATTERY_SIGNAL_UV);
        pins.contains(PinSet::CHARGING) && !is_warning
    }

    fn judge(&self, part: &Part, sample: &Sample) -> Activity {
        let pins = sample.pins;
        let (charging, done) = (self.shows_charge(part, pins), pins.contains(PinSet::DONE));
        // A weak source can sag below the board's own sensing of it, and still charge.
        let input =
            (charging || done || part.has(PinSet::INPUT)).then_some(charging || done || pins.contains(PinSet::INPUT));

        match (input, self.blinking.cause(part)) {
            (Some(false), _) => Activity::NoInput,
            (None, _) if !sample.enabled && self.activity == Activity::NoInput => Activity::NoInput,
            _ if !sample.enabled && !charging => Activity::Off,
            (_, Some(cause)) => Activity::Blinking(cause),
            _ if done && !self.blinking.is_calm() => self.while_settling(),
            _ if done => Activity::Full,
            _ if charging => self.charging_or_full(ENDLESS_TAPER_MS, |uv| part.is_at_top(uv)),
            (input, None) if part.has(PinSet::CHARGING) => self.with_dark_pins(part, input.is_some()),
            (input, None) => self.without_charging_pin(part, input.is_some()),
        }
    }

    /// A part that has no cell keeps the voltage up, and with no done pin it may be dark for seconds.
    fn may_lack_cell(&self, part: &Part) -> bool {
        !part.has(PinSet::DONE) && self.blinking.may_be_at_top(part)
    }

    fn while_settling(&self) -> Activity {
        match self.activity {
            Activity::NoInput | Activity::Off => Activity::Starting,
            activity => activity,
        }
    }

    /// Full once the voltage has been level at the top for this long.
    fn charging_or_full(&self, level_ms: u32, is_top: impl Fn(i32) -> bool) -> Activity {
        let is_full = self.top_uv.is_some_and(is_top) && self.trend.level_for_ms() >= level_ms;
        if is_full {
            Activity::Full
        } else {
            Activity::Charging
        }
    }

    fn with_dark_pins(&self, part: &Part, has_input: bool) -> Activity {
        let voltage_uv = self.trend.voltage_uv();
        let was_cut_off = self.activity == Activity::Charging && self.has_fallen_from_top(FALL_AT_THE_END_UV);
        let looks_full = match has_input {
            _ if part.has(PinSet::DONE) => false,
            true if self.trend.is_rising() => return self.without_charging_pin(part, true),
            true => self.top_uv.is_some() || voltage_uv.is_none_or(|uv| part.may_be_at_top(uv)),
            false => self.top_uv.is_some() && !was_cut_off,
        };

        if !has_input && !looks_full {
            let is_sure = part.has(PinSet::DONE) || (!self.may_lack_cell(part) && self.blinking.still_ms() >= DARK_MS);
            if is_sure || self.blinking.is_calm() || self.activity == Activity::NoInput {
                return Activity::NoInput;
            }
        }
        match (self.blinking.is_calm(), looks_full) {
            (false, _) => self.while_settling(),
            (true, true) => Activity::Full,
            (true, false) => Activity::Suspended,
        }
    }

    /// The voltage has to stand in for the pin.
    fn without_charging_pin(&self, part: &Part, has_input: bool) -> Activity {
        let is_rising = self.trend.is_rising() && (self.top_uv.is_some() || self.trend.level_for_ms() < UNSEEN_END_MS);
        match (has_input || is_rising, part.has(PinSet::DONE)) {
            (true, true) => Activity::Charging,
            (true, false) => self.charging_or_full(UNSEEN_END_MS, |_| true),
            (false, false) if self.top_uv.is_some() => Activity::Full,
            (false, _) => Activity::NoInput,
        }
    }

    fn follow_cell(&mut self, part: &Part) {
        match self.activity {
            // With no status pin, the fall after the end of the charge must not undo the top.
            Activity::Charging if part.wired == PinSet::INPUT => self.top_uv = self.top_uv.max(self.trend.top_uv(part)),
            Activity::Charging if self.blinking.is_calm() => self.top_uv = self.trend.top_uv(part),
            Activity::NoInput | Activity::Blinking(_) => self.top_uv = None,
            _ => {}
        }
        // A part with a source would have begun to charge again by now.
        self.forget_top_after(part.share_uv(50));
        let limit_uv = if self.is_precharging { FAST_FROM_UV } else { PRECHARGE_BELOW_UV };
        self.is_precharging = self.trend.voltage_uv().is_some_and(|uv| uv < limit_uv);
    }

    fn forget_top_after(&mut self, fall_uv: i32) {
        self.top_uv = self.top_uv.filter(|_| !self.has_fallen_from_top(fall_uv));
    }

    fn has_fallen_from_top(&self, fall_uv: i32) -> bool {
        self.top_uv.zip(self.trend.voltage_uv()).is_none_or(|(top_uv, uv)| top_uv - uv >= fall_uv)
    }

    fn status(&self) -> Status {
        let mut status = Status { input_present: true, source: Source::Unknown, ..Status::IDLE };
        match self.activity {
            Activity::NoInput => return Status::IDLE,
            Activity::Starting => status.source = Source::Detecting,
            Activity::Charging => status.phase = self.phase(),
            Activity::Full => status.phase = Phase::Full,
            Activity::Off => {}
            Activity::Suspended | Activity::Blinking(Cause::Fault) => status.faults = Faults::CHARGER,
            Activity::Blinking(Cause::NoCell) => status.battery = Presence::Absent,
            Activity::Blinking(Cause::Timer) => status.faults = Faults::SAFETY_TIMER,
            Activity::Blinking(Cause::UnsteadySource) => {
                (status.phase, status.regulation) = (self.phase(), Regulation::INPUT_VOLTAGE);
            }
        }
        status
    }

    fn phase(&self) -> Phase {
        match self.trend.voltage_uv() {
            None => Phase::Charging,
            Some(_) if self.is_precharging => Phase::Precharge,
            Some(_) if self.top_uv.is_some() => Phase::Taper,
            Some(_) => Phase::Fast,
        }
    }
}
