//! The state that survives a reset: sixteen little-endian words, the last a CRC-32 of the others.

use super::filter::{GAIN, RESISTANCE, SOC, VALUE};
use super::fixed::{fixed, Fixed};
use super::{Gauge, Origin, Phase, Sample};
use crate::crc::feed;
use crate::{Error, Result};

/// The length of saved state in bytes.
pub const STATE_SIZE: usize = 64;

type State = [u8; STATE_SIZE];

/// "CKG", then the version of the format.
const HEADER: u32 = u32::from_le_bytes(*b"CKG\x01");
const CHECKSUM_WORD: usize = STATE_SIZE / 4 - 1;

#[inline(never)]
fn word(state: &State, index: usize) -> u32 {
    state.get(index % 16 * 4..).and_then(<[u8]>::first_chunk).map_or(0, |&bytes| u32::from_le_bytes(bytes))
}

#[inline(never)]
fn set_word(state: &mut State, index: usize, word: u32) {
    if let Some(bytes) = state.get_mut(index % 16 * 4..).and_then(<[u8]>::first_chunk_mut) {
        *bytes = word.to_le_bytes();
    }
}

#[inline(never)]
fn checksum(state: &State) -> u32 {
    !(0..CHECKSUM_WORD).fold(!0, |crc, index| feed(crc, word(state, index)))
}

impl Gauge<'_> {
    /// The state to keep across a reset, once there has been a sample.
    pub fn save(&self) -> Option<[u8; STATE_SIZE]> {
        let mut state = [0; STATE_SIZE];
        self.save_into(&mut state).ok().map(|()| state)
    }

    /// As [`save`](Self::save), with no copy on the stack. Before the first sample it gives [`Error::NotReady`].
    pub fn save_into(&self, state: &mut [u8; STATE_SIZE]) -> Result {
        if self.phase == Phase::Unstarted {
            return Err(Error::NotReady);
        }
        let (cell, filter) = (&self.cell, &self.cell.estimator.filter.0);
        let words = [
            HEADER,
            self.fingerprint(),
            filter[SOC][VALUE].0 as u32,
            filter[GAIN][VALUE].0 as u32,
            filter[GAIN][GAIN].0 as u32,
            filter[RESISTANCE][VALUE].0 as u32,
            filter[RESISTANCE][RESISTANCE].0 as u32,
            cell.display.shown.0 as u32,
            cell.load.0 as u32,
            cell.drawn,
        ];
        for index in 0..CHECKSUM_WORD {
            set_word(state, index, words.get(index).map_or(0, |&word| word));
        }
        set_word(state, CHECKSUM_WORD, checksum(state));
        Ok(())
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
        let state: &State = state.first_chunk().ok_or(Error::StateTruncated)?;
        if word(state, CHECKSUM_WORD) != checksum(state) {
            return Err(Error::StateDamaged);
        }
        if word(state, 0) != HEADER {
            return Err(Error::StateVersion);
        }
        if word(state, 1) != self.fingerprint() {
            return Err(Error::StateOtherProfile);
        }
        let number = |index| Fixed(word(state, index) as i32);
        let cell = &mut self.cell;
        let filter = &mut cell.estimator.filter;
        filter.0[SOC][VALUE] = number(2);
        filter.0[GAIN][VALUE] = number(3);
        filter.0[GAIN][GAIN] = number(4);
        filter.0[RESISTANCE][VALUE] = number(5);
        filter.0[RESISTANCE][RESISTANCE] = number(6);
        // A checksum proves that the words are as written, not that this library wrote them.
        filter.confine();
        cell.display.shown = number(7).share();
        cell.load = number(8).within(Fixed::ZERO, fixed!(31.0));
        cell.drawn = word(state, 9);
        (self.phase, self.origin) = (Phase::Restored, Origin::Restored);
        Ok(())
    }

    /// Identifies the model that the estimates belong to. The limits are left out, as they may change in service.
    #[inline(never)]
    fn fingerprint(&self) -> u32 {
        let profile = self.model.profile;
        let mut crc = self.config.capacity_uah as u32;
        let mut take = |list: &[u16]| crc = feed_list(crc, list);
        take(&profile.ocv_mv);
        take(&profile.diffusion_s);
        take(profile.instant_mv.as_flattened());
        take(profile.fast_mv.as_flattened());
        take(profile.slow_mv.as_flattened());
        crc
    }
}

#[inline(never)]
fn feed_list(crc: u32, list: &[u16]) -> u32 {
    list.iter().fold(crc, |crc, &value| feed(crc, value.into()))
}
