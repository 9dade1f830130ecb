//! The learner's state that survives a reset: little-endian 32-bit words, the last a CRC-32 of the others.
//!
//! | Word | Content |
//! |---|---|
//! | 0 | The bytes `C`, `K`, `L` and the version, 1 |
//! | 1 | The fingerprint of the gauge's own profile, as in the gauge's state |
//! | 2 to 25 | Each point of the curve in mV, and its error in mV in the upper half |
//! | 26 to 77 | The trace: each point's depth, error, quick and slow drop, as 16-bit fractions in steps of 2^-12 |
//! | 78 to 83 | The deepest point, the open stretch and the charge, likewise |
//! | 84 to 101 | The numbers of [`Learner::numbers`]. A fraction is in steps of 2^-24 |
//! | 102 to 126 | Written as zero, and ignored |

use super::learning::{Learner, Live};
use super::point::{Point, StoredPoint};
use crate::crc::feed;
use crate::gauge::fixed::{fixed, Fixed};
use crate::gauge::saved::fingerprint;
use crate::gauge::Tutor;
use crate::{Error, Result};

/// The length of a learner's saved state in bytes.
pub const LEARNER_STATE_SIZE: usize = 512;

type State = [u8; LEARNER_STATE_SIZE];

const HEADER: u32 = u32::from_le_bytes(*b"CKL\x01");
const CHECKSUM_WORD: usize = LEARNER_STATE_SIZE / 4 - 1;

struct Writer<'a>(core::slice::IterMut<'a, u8>);

impl Writer<'_> {
    fn half(&mut self, half: u16) {
        if let (Some(low), Some(high)) = (self.0.next(), self.0.next()) {
            [*low, *high] = half.to_le_bytes();
        }
    }

    fn word(&mut self, word: u32) {
        self.half(word as u16);
        self.half((word >> 16) as u16);
    }

    fn point(&mut self, point: &StoredPoint) {
        point.iter().for_each(|&value| self.half(value as u16));
    }
}

struct Reader<'a>(core::slice::Iter<'a, u8>);

impl Reader<'_> {
    fn half(&mut self) -> u16 {
        self.0.next().zip(self.0.next()).map_or(0, |(&low, &high)| u16::from_le_bytes([low, high]))
    }

    fn word(&mut self) -> u32 {
        u32::from(self.half()) | u32::from(self.half()) << 16
    }

    fn point(&mut self) -> StoredPoint {
        [self.half() as i16, self.half() as i16, self.half() as i16, self.half() as i16]
    }

    /// A checksum proves that the words are as written, not that this library wrote them.
    fn fraction(&mut self, least: Fixed, most: Fixed) -> Fixed {
        Fixed(self.word() as i32).within(least, most)
    }
}

/// The checksum of the words before the last, and a reader of that one.
fn checksum(state: &State) -> (u32, Reader<'_>) {
    let mut reader = Reader(state.iter());
    (!(0..CHECKSUM_WORD).fold(!0, |crc, _| feed(crc, reader.word())), reader)
}

impl Learner<'_> {
    /// Writes the state to keep across a reset: what is learned, and the cycle under way.
    pub fn save_into(&self, state: &mut [u8; LEARNER_STATE_SIZE]) {
        let (known, cycle) = (&self.known, &self.cycle);
        state.fill(0);
        let mut writer = Writer(state.iter_mut());
        writer.word(HEADER);
        writer.word(self.fingerprint());
        for (&mv, &error_mv) in known.profile.ocv_mv.iter().zip(&known.errors_mv) {
            writer.half(mv);
            writer.half(error_mv.into());
        }
        cycle.trace.iter().for_each(|point| writer.point(point));
        for point in [&cycle.deepest, &cycle.stretch.point, &cycle.charge.point] {
            writer.point(&point.stored());
        }
        self.numbers().iter().for_each(|&number| writer.word(number));
        let (checksum, _) = checksum(state);
        let [.., a, b, c, d] = state;
        [*a, *b, *c, *d] = checksum.to_le_bytes();
    }

    fn numbers(&self) -> [u32; 18] {
        let (known, cycle) = (&self.known, &self.cycle);
        [
            self.cycles_learned,
            known.profile.charge_voltage_uv as u32,
            known.profile.resistance_error_pct.into(),
            known.quick_pct.into(),
            known.slow_pct.into(),
            known.gain.0 as u32,
            self.full.0 as u32,
            self.gauge_soc_mpct as u32,
            cycle.is_open.into(),
            cycle.is_suspect.into(),
            cycle.depth.0 as u32,
            cycle.guessed.0 as u32,
            cycle.elapsed_s,
            cycle.traced as u32,
            cycle.stretch.weight_ms,
            cycle.charge.weight_ms,
            cycle.steps_squared.0 as u32,
            cycle.steps_error.0 as u32,
        ]
    }

    /// Resumes from saved state. Do this before the gauge is restored or takes a sample.
    ///
    /// On an error the learner starts afresh. Bytes after the first [`LEARNER_STATE_SIZE`] are ignored.
    pub fn restore(&mut self, state: &[u8]) -> Result {
        self.forget();
        let state: &State = state.first_chunk().ok_or(Error::StateTruncated)?;
        let (checksum, mut last) = checksum(state);
        if last.word() != checksum {
            return Err(Error::StateDamaged);
        }
        let mut reader = Reader(state.iter());
        if reader.word() != HEADER {
            return Err(Error::StateVersion);
        }
        if reader.word() != self.fingerprint() {
            return Err(Error::StateOtherProfile);
        }
        self.load(&mut reader);
        Ok(())
    }

    fn load(&mut self, reader: &mut Reader) {
        let (known, cycle) = (&mut self.known, &mut self.cycle);
        for (mv, error_mv) in known.profile.ocv_mv.iter_mut().zip(&mut known.errors_mv) {
            (*mv, *error_mv) = (reader.half(), reader.half().min(100) as u8);
        }
        cycle.trace.iter_mut().for_each(|point| *point = reader.point());
        for point in [&mut cycle.deepest, &mut cycle.stretch.point, &mut cycle.charge.point] {
            *point = Point::from_stored(&reader.point());
        }
        self.cycles_learned = reader.word();
        known.profile.charge_voltage_uv = known.profile.charge_voltage_uv.max(reader.word().min(4_800_000) as i32);
        known.profile.resistance_error_pct = reader.word().min(50) as u16;
        (known.quick_pct, known.slow_pct) = (reader.word() as u16, reader.word() as u16);
        known.gain = reader.fraction(fixed!(0.75), fixed!(4.0));
        self.full = reader.fraction(Fixed::ZERO, Fixed::ONE);
        self.gauge_soc_mpct = reader.word().min(100_000) as i32;
        (cycle.is_open, cycle.is_suspect) = (reader.word() != 0, reader.word() != 0);
        cycle.depth = reader.fraction(fixed!(-2.0), fixed!(2.0));
        cycle.guessed = reader.fraction(Fixed::ZERO, Fixed::ONE);
        (cycle.elapsed_s, cycle.traced) = (reader.word(), reader.word() as usize);
        (cycle.stretch.weight_ms, cycle.charge.weight_ms) = (reader.word(), reader.word());
        cycle.steps_squared = reader.fraction(Fixed::ZERO, fixed!(32.0));
        cycle.steps_error = reader.fraction(fixed!(-32.0), fixed!(32.0));
        known.derive_profile(self.own);
        self.live = Live::default();
    }

    fn fingerprint(&self) -> u32 {
        fingerprint(self.own, self.known.profile.capacity_uah)
    }
}
