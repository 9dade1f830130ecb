//! The state that survives a reset: sixteen little-endian words, the last a CRC-32 of the others.

use super::filter::{GAIN, RESISTANCE, SOC};
use super::fixed::{fixed, Fixed};
use super::{Gauge, Origin, Phase, Sample};
use crate::{Error, Result};

/// The length of saved state in bytes.
pub const STATE_SIZE: usize = 64;

/// "CKG", then the version of the format.
const HEADER: u32 = u32::from_le_bytes(*b"CKG\x01");

type Words = [u32; STATE_SIZE / 4];

/// Feeds the low `bits` of `value` to a CRC-32 (IEEE 802.3).
#[inline(never)]
fn feed(crc: u32, value: u32, bits: u32) -> u32 {
    (0..bits).fold(crc ^ value, |crc, _| crc >> 1 ^ if crc & 1 == 0 { 0 } else { 0xedb8_8320 })
}

#[inline(never)]
fn checksum([covered @ .., _]: &Words) -> u32 {
    !covered.iter().fold(!0, |crc, &word| feed(crc, word, 32))
}

impl Gauge<'_> {
    /// The state to keep across a reset, once there has been a sample.
    pub fn save(&self) -> Option<[u8; STATE_SIZE]> {
        let cell = &self.cell;
        if cell.phase == Phase::Unstarted {
            return None;
        }
        let filter = &cell.estimator.filter;
        let mut words = [
            HEADER,
            self.fingerprint(),
            cell.estimator.soc.0 as u32,
            filter.state[GAIN].0 as u32,
            filter.state[RESISTANCE].0 as u32,
            filter.covariance[SOC][SOC].0 as u32,
            filter.covariance[GAIN][GAIN].0 as u32,
            filter.covariance[RESISTANCE][RESISTANCE].0 as u32,
            cell.display.shown.0 as u32,
            cell.load.0 as u32,
            cell.drawn,
            0,
            0,
            0,
            0,
            0,
        ];
        words[15] = checksum(&words);
        let mut state = [0; STATE_SIZE];
        for (bytes, word) in state.chunks_exact_mut(4).zip(&words) {
            bytes.copy_from_slice(&word.to_le_bytes());
        }
        Some(state)
    }

    /// Resumes from saved state. On any error but [`Error::Sample`] the gauge starts afresh.
    ///
    /// The first sample is checked against the state. Pass it here to get the verdict as the result; otherwise the
    /// next [`update`](Self::update) checks it and [`Report::origin`](super::Report::origin) tells. Bytes after the
    /// first [`STATE_SIZE`] are ignored.
    pub fn restore(&mut self, state: &[u8], first: Option<&Sample>) -> Result {
        self.reset();
        let loaded = self.load(state);
        let updated = first.map_or(Ok(()), |sample| self.update(sample));
        if self.origin == Origin::Contradicted {
            return Err(Error::StateContradicted);
        }
        loaded.and(updated)
    }

    #[inline(never)]
    fn load(&mut self, state: &[u8]) -> Result {
        let state: &[u8; STATE_SIZE] = state.first_chunk().ok_or(Error::StateTruncated)?;
        let mut words = Words::default();
        for (word, bytes) in words.iter_mut().zip(state.chunks_exact(4)) {
            *word = bytes.try_into().map_or(0, u32::from_le_bytes);
        }
        if words[15] != checksum(&words) {
            return Err(Error::StateDamaged);
        }
        if words[0] != HEADER {
            return Err(Error::StateVersion);
        }
        if words[1] != self.fingerprint() {
            return Err(Error::StateOtherProfile);
        }
        let cell = &mut self.cell;
        let filter = &mut cell.estimator.filter;
        filter.state[SOC].0 = words[2] as i32;
        filter.state[GAIN].0 = words[3] as i32;
        filter.state[RESISTANCE].0 = words[4] as i32;
        filter.covariance[SOC][SOC].0 = words[5] as i32;
        filter.covariance[GAIN][GAIN].0 = words[6] as i32;
        filter.covariance[RESISTANCE][RESISTANCE].0 = words[7] as i32;
        // A checksum proves that the words are as written, not that this library wrote them.
        filter.confine();
        cell.estimator.soc = filter.state[SOC];
        cell.display.shown.0 = words[8].min(Fixed::ONE.0 as u32) as i32;
        cell.load.0 = words[9].min(const { fixed(31.0).0 as u32 }) as i32;
        cell.drawn = words[10];
        (cell.phase, self.origin) = (Phase::Restored, Origin::Restored);
        Ok(())
    }

    /// Identifies the model that the estimates belong to. The limits are left out, as they may change in service.
    #[inline(never)]
    fn fingerprint(&self) -> u32 {
        let profile = self.profile;
        let lists = [
            &profile.ocv_mv[..],
            &profile.diffusion_s,
            profile.instant_mv.as_flattened(),
            profile.fast_mv.as_flattened(),
            profile.slow_mv.as_flattened(),
        ];
        let mut crc = feed(!0, self.config.capacity_uah as u32, 32);
        for list in &lists {
            for &value in *list {
                crc = feed(crc, value.into(), 16);
            }
        }
        !crc
    }
}
