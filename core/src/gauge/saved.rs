//! The state that survives a reset: sixteen little-endian words, the last a CRC-32 of the others.

use super::cell::{Cell, Charge};
use super::filter::State::{Bias, Gain, Resistance, Soc};
use super::fixed::{fixed, Fixed};
use super::profile::Profile;
use crate::crc::feed;
use crate::{Error, Result};

/// The length of saved state in bytes.
pub const STATE_SIZE: usize = 64;

type State = [u8; STATE_SIZE];

/// "CKG", then the version of the format.
const HEADER: u32 = u32::from_le_bytes(*b"CKG\x01");
const CHECKSUM_WORD: usize = STATE_SIZE / 4 - 1;
const HALF_STEP: Fixed = fixed!(1.0 / 256.0);
/// Of a spread of 0.03, in the state of charge or in volts.
const UNKNOWN_VARIANCE: Fixed = fixed!(16.0 * 0.03 * 0.03);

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

/// Two numbers from -0.5 to 0.5 in one word.
fn pair(low: Fixed, high: Fixed) -> u32 {
    let half = |number: Fixed| u32::from(HALF_STEP.of(number.bounded(fixed!(0.4999)).0) as u16);
    half(low) | half(high) << 16
}

fn unpair(word: u32) -> (Fixed, Fixed) {
    let number = |half: u32| Fixed(i32::from(half as i16) * 256);
    (number(word), number(word >> 16))
}

/// `pending` is the charge of the samples that no window has counted yet.
pub fn write(cell: &Cell, pending: Fixed, fingerprint: u32, state: &mut State) {
    let filter = &cell.estimator.filter;
    let mut usage = cell.usage.clone();
    usage.count(-pending);
    let if_known = |variance: Fixed| if variance == UNKNOWN_VARIANCE { 0 } else { variance.0 as u32 };
    let charge = match cell.charge {
        Charge::Unfinished | Charge::Claimed(_) => 0,
        Charge::Complete => 1,
        Charge::Spent => 2,
    };
    let marks = u32::from(usage.charging) | charge << 1 | u32::from(cell.display.ahead_s).div_ceil(60) << 3;
    let words = [
        HEADER,
        fingerprint,
        (filter.value(Soc) + pending * filter.value(Gain)).0 as u32,
        filter.value(Gain).0 as u32,
        filter.variance(Gain).0 as u32,
        filter.value(Resistance).0 as u32,
        filter.variance(Resistance).0 as u32,
        cell.display.shown.0 as u32,
        usage.load.0 as u32,
        usage.drawn,
        if_known(filter.variance(Soc)),
        if_known(filter.variance(Bias)),
        filter.covariance(Soc, Bias).0 as u32,
        pair(filter.covariance(Soc, Gain), filter.covariance(Bias, Gain)),
        pair(filter.value(Bias), Fixed::ZERO) | (usage.drawn_rest.0 as u32 / 16) << 16 | marks << 24,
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
    filter.assume(Gain, number(3), number(4));
    filter.assume(Resistance, number(5), number(6));
    // The first release left the last five words zero.
    let or_unknown = |variance: Fixed| if variance == Fixed::ZERO { UNKNOWN_VARIANCE } else { variance };
    let ((soc_gain, bias_gain), (bias, _)) = (unpair(word(state, 13)), unpair(word(state, 14)));
    filter.assume(Soc, number(2), or_unknown(number(10)));
    filter.assume(Bias, bias, or_unknown(number(11)));
    filter.correlate(Soc, Bias, number(12));
    filter.correlate(Soc, Gain, soc_gain);
    filter.correlate(Bias, Gain, bias_gain);
    let [_, _, drawn_rest, marks] = word(state, 14).to_le_bytes();
    cell.display.shown = number(7).within(Fixed::ZERO, Fixed::ONE);
    cell.display.ahead_s = u16::from(marks >> 3) * 60;
    cell.usage.load = number(8).within(Fixed::ZERO, fixed!(31.0));
    (cell.usage.drawn, cell.usage.drawn_rest) = (word(state, 9), Fixed(i32::from(drawn_rest) * 16));
    cell.usage.charging = marks & 1 != 0;
    cell.charge = match marks >> 1 & 3 {
        1 => Charge::Complete,
        2 => Charge::Spent,
        _ => Charge::Unfinished,
    };
    Ok(())
}
