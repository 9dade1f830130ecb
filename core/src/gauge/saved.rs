//! The state that survives a reset: sixteen little-endian words, the last a CRC-32 of the others.

use super::filter::State::{Gain, Resistance, Soc};
use super::fixed::{fixed, Fixed};
use super::profile::Profile;
use super::tracker::Cell;
use crate::crc::feed;
use crate::{Error, Result};

/// The length of saved state in bytes.
pub const STATE_SIZE: usize = 64;

type State = [u8; STATE_SIZE];

/// "CKG", then the version of the format.
const HEADER: u32 = u32::from_le_bytes(*b"CKG\x01");
const CHECKSUM_WORD: usize = STATE_SIZE / 4 - 1;

fn word(state: &State, index: usize) -> u32 {
    state.get(index * 4..).and_then(<[u8]>::first_chunk).map_or(0, |&bytes| u32::from_le_bytes(bytes))
}

fn set_word(state: &mut State, index: usize, word: u32) {
    if let Some(bytes) = state.get_mut(index * 4..).and_then(<[u8]>::first_chunk_mut) {
        *bytes = word.to_le_bytes();
    }
}

fn checksum(state: &State) -> u32 {
    !(0..CHECKSUM_WORD).fold(!0, |crc, index| feed(crc, word(state, index)))
}

/// Identifies the model that the estimates belong to. The limits are left out, as they may change in service.
pub(super) fn fingerprint(profile: &Profile, capacity_uah: i32) -> u32 {
    let lists: [&[u16]; 5] = [
        &profile.ocv_mv,
        &profile.diffusion_s,
        profile.instant_mv.as_flattened(),
        profile.fast_mv.as_flattened(),
        profile.slow_mv.as_flattened(),
    ];
    lists.iter().fold(capacity_uah as u32, |crc, list| list.iter().fold(crc, |crc, &value| feed(crc, value.into())))
}

pub fn write(cell: &Cell, fingerprint: u32, state: &mut State) {
    let filter = &cell.estimator.filter;
    let words = [
        HEADER,
        fingerprint,
        filter.value(Soc).0 as u32,
        filter.value(Gain).0 as u32,
        filter.variance(Gain).0 as u32,
        filter.value(Resistance).0 as u32,
        filter.variance(Resistance).0 as u32,
        cell.display.shown.0 as u32,
        cell.usage.load.0 as u32,
        cell.usage.drawn,
    ];
    for index in 0..CHECKSUM_WORD {
        set_word(state, index, words.get(index).map_or(0, |&word| word));
    }
    set_word(state, CHECKSUM_WORD, checksum(state));
}

/// Fills a blank `cell`, or leaves it so.
pub fn read(cell: &mut Cell, fingerprint: u32, state: &[u8]) -> Result {
    let state: &State = state.first_chunk().ok_or(Error::StateTruncated)?;
    if word(state, CHECKSUM_WORD) != checksum(state) {
        return Err(Error::StateDamaged);
    }
    if word(state, 0) != HEADER {
        return Err(Error::StateVersion);
    }
    if word(state, 1) != fingerprint {
        return Err(Error::StateOtherProfile);
    }
    // A checksum proves that the words are as written, not that this library wrote them, so each is kept in range.
    let number = |index| Fixed(word(state, index) as i32);
    let filter = &mut cell.estimator.filter;
    filter.assume(Soc, number(2), Fixed::ZERO);
    filter.assume(Gain, number(3), number(4));
    filter.assume(Resistance, number(5), number(6));
    cell.display.shown = number(7).share();
    cell.usage.load = number(8).within(Fixed::ZERO, fixed!(31.0));
    cell.usage.drawn = word(state, 9);
    Ok(())
}
