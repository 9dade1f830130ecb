//! Calibrating the divider through which a board measures its cell.

use crate::supervisor::{Report, State, Supervisor};
use crate::{crc, Error, Result};

/// A gain of 1.
const UNITY: u32 = 1 << 16;
/// A divider that is more than 10 % off is wrongly built or wrongly scaled.
const GAINS: core::ops::RangeInclusive<u32> = UNITY * 10 / 11..=UNITY * 10 / 9 + 1;
/// How closely two charges must agree: 0.5 %.
const AGREEMENT: u32 = UNITY / 200;
/// The readings of a charge are smoothed over this many.
const SMOOTHING: i32 = 8;
/// "CKD", then the version of the format.
const HEADER: u32 = u32::from_le_bytes(*b"CKD\x01");

/// Where the gain comes from. The numbers are stored.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Origin {
    None = 0,
    /// One charge has proposed it, and it is not in force. A single end of charge may have been a fading source.
    Proposed = 1,
    Learned = 2,
    Given = 3,
}

/// The highest smoothed reading of a charge.
#[derive(Clone, Copy, Debug, Default)]
struct Peak {
    /// The charge voltage in force.
    target_uv: i32,
    last_uv: i32,
    level_uv: i32,
    highest_uv: i32,
}

impl Peak {
    fn add(&mut self, reading_uv: i32) {
        // The lower of two readings, so that a single wrong one cannot lift the peak.
        let low_uv = core::mem::replace(&mut self.last_uv, reading_uv).min(reading_uv);
        self.level_uv = if self.level_uv == 0 { low_uv } else { self.level_uv + (low_uv - self.level_uv) / SMOOTHING };
        self.highest_uv = self.highest_uv.max(self.level_uv);
    }
}

/// The correction for a board's own measurement of the cell, of up to 10 % either way.
///
/// It learns from the end of a charge, where the cell is at the charge voltage. It learns once, so that it cannot follow
/// a charger that drifts.
#[derive(Clone, Debug)]
pub struct Divider {
    gain: u32,
    origin: Origin,
    peak: Peak,
}

impl Default for Divider {
    fn default() -> Self {
        Self::new()
    }
}

impl Divider {
    /// The length of saved state in bytes.
    pub const STATE_SIZE: usize = 16;

    /// One that corrects nothing yet.
    pub fn new() -> Self {
        Self { gain: UNITY, origin: Origin::None, peak: Peak::default() }
    }

    /// Calibrates from a reading and the cell's true voltage at that moment, and ends the learning. The true voltage
    /// is trusted, over-voltage included. One outside 2 to 5 V, or more than 10 % from the reading, is [`Error::Range`].
    pub fn calibrate(&mut self, reading_uv: i32, true_uv: i32) -> Result {
        (self.gain, self.origin) = (gain_for(reading_uv, true_uv).ok_or(Error::Range)?, Origin::Given);
        Ok(())
    }

    /// Whether a correction is in force.
    pub fn is_calibrated(&self) -> bool {
        matches!(self.origin, Origin::Learned | Origin::Given)
    }

    /// The cell's voltage for a reading.
    pub fn correct(&self, reading_uv: i32) -> i32 {
        let gain = if self.is_calibrated() { self.gain } else { UNITY };
        ((i64::from(reading_uv) * i64::from(gain)) >> UNITY.ilog2()).clamp(i32::MIN.into(), i32::MAX.into()) as i32
    }

    /// Gives a supervisor the cell's voltage for a reading, and learns from two charges that end at the same reading.
    /// What it has learned never lowers a reading that is above the supervisor's over-voltage limit.
    ///
    /// Call it before each poll. It is true when what [`save`](Self::save) gives has changed.
    pub fn feed(&mut self, supervisor: &mut Supervisor, reading_uv: i32) -> bool {
        let has_changed = !self.is_calibrated() && self.learn(&supervisor.report(), reading_uv);
        let corrected_uv = self.correct(reading_uv);
        // A charger that overcharges looks just like a divider that reads high.
        let may_be_over = self.origin == Origin::Learned && reading_uv > supervisor.config().over_uv();
        supervisor.set_voltage_uv(if may_be_over { corrected_uv.max(reading_uv) } else { corrected_uv });
        has_changed
    }

    fn learn(&mut self, report: &Report, reading_uv: i32) -> bool {
        let target_uv = report.charge_voltage_uv.unwrap_or(0);
        if target_uv != self.peak.target_uv {
            self.peak = Peak { target_uv, ..Peak::default() };
        }
        match report.state {
            State::Fast | State::Taper => self.peak.add(reading_uv.max(0)),
            State::Full => {
                let Peak { highest_uv, .. } = core::mem::take(&mut self.peak);
                return gain_for(highest_uv, target_uv).map(|gain| self.propose(gain)).is_some();
            }
            _ => self.peak = Peak::default(),
        }
        false
    }

    fn propose(&mut self, gain: u32) {
        let agrees = self.origin == Origin::Proposed && gain.abs_diff(self.gain) <= AGREEMENT;
        (self.gain, self.origin) =
            if agrees { (gain.midpoint(self.gain), Origin::Learned) } else { (gain, Origin::Proposed) };
    }

    /// Four little-endian words: `CKD` and the version, the origin, the gain in 65536ths, and a CRC-32 of the others.
    pub fn save(&self) -> [u8; Self::STATE_SIZE] {
        let words = [HEADER, self.origin as u32, self.gain];
        let mut state = [0; Self::STATE_SIZE];
        let bytes = words.into_iter().chain([checksum(words)]).flat_map(u32::to_le_bytes);
        state.iter_mut().zip(bytes).for_each(|(slot, byte)| *slot = byte);
        state
    }

    /// Resumes from saved state. On an error nothing changes.
    pub fn restore(&mut self, state: &[u8]) -> Result {
        let word = |at: usize| state.get(at..).and_then(<[u8]>::first_chunk).copied().map(u32::from_le_bytes);
        let [Some(header), Some(origin), Some(gain), Some(crc)] = [0, 4, 8, 12].map(word) else {
            return Err(Error::StateTruncated);
        };
        if crc != checksum([header, origin, gain]) {
            return Err(Error::StateDamaged);
        }
        let origins = [Origin::None, Origin::Proposed, Origin::Learned, Origin::Given];
        match origins.into_iter().find(|&known| known as u32 == origin) {
            Some(origin) if header == HEADER && GAINS.contains(&gain) => {
                *self = Self { gain, origin, ..Self::new() };
                Ok(())
            }
            _ => Err(Error::StateVersion),
        }
    }
}

fn gain_for(reading_uv: i32, true_uv: i32) -> Option<u32> {
    // In tenths of a millivolt, the product fits in 32 bits.
    let true_tenths = Some(true_uv).filter(|uv| (2_000_000..=5_000_000).contains(uv))?.unsigned_abs() / 100;
    (true_tenths * UNITY).checked_div(u32::try_from(reading_uv).ok()? / 100).filter(|gain| GAINS.contains(gain))
}

fn checksum(words: [u32; 3]) -> u32 {
    !words.into_iter().fold(!0, crc::feed)
}
