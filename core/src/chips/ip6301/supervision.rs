//! What the supervisor needs beyond the common properties.

use super::registers::*;
use super::{adc, limits, status};
use crate::charger::access::device::Device;
use crate::charger::access::snapshot::Block;
use crate::charger::driver::chip::{Held, Sampling, Supervision, When};

/// The enable bit comes before the status, so that a timeout that has cleared it always shows. The status follows the
/// last setting.
pub(super) const POLLED: &[Block] = &[
    Block::settings(0x58, 1),
    Block::settings(0x50, 2),
    Block::settings(0x08, 3),
    Block::settings(0x1A, 1),
    Block::settings(0x97, 1),
    Block::settings(0x53, 1).and_readings(1),
    Block::readings(0x60, 1),
    Block::readings(0x71, 3),
    Block::readings(0x84, 1),
    Block::results(0x64, 3),
];

/// The die's sensor, regulation and shutdown, of which the last two are off after a reset, and the input current loop.
const HELD: &[Held] = &[
    (EN_TEMP, 1, When::Always),
    (EN_TSLP, 1, When::Always),
    (OT_SHUNT_EN, 1, When::Always),
    (EN_IBUSLP, 1, When::Always),
];

pub(super) const SUPERVISION: Supervision = Supervision {
    held: HELD,
    adjust: Some(|device, _| limits::match_loop_to_clamp(device)),
    each_poll: Some(each_poll),
    flat_is_not_ready: true,
    ..Supervision::PLAIN
};

/// A conversion is short enough to wait for.
fn each_poll(device: &mut Device, _: u32) -> Sampling {
    status::store_input(device);
    adc::switch_on(device, ICHG_ADC_EN.down_to(VBAT_ADC_EN).mask());
    if device.state.is_sparing {
        Sampling::ReadAndStop
    } else {
        Sampling::Read
    }
}
