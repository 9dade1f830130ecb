//! What the supervisor needs beyond the common properties.

use super::registers::*;
use super::status;
use crate::charger::access::device::Device;
use crate::charger::access::snapshot::Block;
use crate::charger::driver::chip::{Held, Sampling, Supervision, When};
use crate::charger::Source;

/// The enable bit and the flags come before the status, so that a timeout that has cleared the bit always shows.
pub(super) const POLLED: &[Block] = &[Block::settings(0x02, 1), Block::settings(0x09, 6), Block::readings(0x20, 7)];

const HELD: &[Held] = &[
    // With no voltage reading, only the chip can start a recharge.
    (ATRCHG, 1, When::Always),
    // No timer would run on a shorted cell.
    (TCSTON, 1, When::Always),
    (INTUSBAC_MK, 0, When::Resting),
];

pub(super) const SUPERVISION: Supervision = Supervision {
    held: HELD,
    each_poll: Some(|device, _| {
        choose_fallback(device);
        Sampling::Read
    }),
    draining: Some(DISCHG),
    ..Supervision::PLAIN
};

/// The chip has no loop that follows a weak source: at a sag it falls back to 100 mA. That protects a USB port, but would
/// waste all that a solar panel gives between 100 mA and the input limit.
fn choose_fallback(device: &mut Device) {
    let may_sag = matches!(status::source(device.read(ST_STYP)), Source::Dcp | Source::Unknown);
    device.hold(ATILMT, (!may_sag).into());
}
