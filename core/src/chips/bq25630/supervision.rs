//! What the supervisor needs beyond the common properties.

use super::registers::*;
use super::ZoneCurrent;
use crate::charger::chip::Supervision;
use crate::charger::device::Device;
use crate::charger::field::Field;

/// The low-resistance BATFET rules out small currents, and the default 8-bit conversion is too coarse for the gauge.
static PINNED: [(Field, u8); 2] = [(Q4_FULLON, 0), (ADC_SAMPLE, 0)];

pub(super) const SUPERVISION: Supervision = Supervision {
    blocks: &POLLED,
    pinned: &PINNED,
    settings_len: 24,
    adjust: Some(|device| {
        cap_trickle_current(device);
        leave_cool_zone_to_supervisor(device);
    }),
    ..Supervision::PLAIN
};

/// The code of IPRECHG for 80 mA, the higher trickle current.
const HIGH_TRICKLE: i32 = 4;

fn cap_trickle_current(device: &mut Device) {
    if device.read_field(IPRECHG) < HIGH_TRICKLE && device.is_set(ITRICKLE) {
        device.write_field(ITRICKLE, 0);
    }
}

/// The chip would take a fifth of a current that is already reduced. A suspended zone is the cold limit, and stays.
fn leave_cool_zone_to_supervisor(device: &mut Device) {
    if device.read_field(TS_ISET_COOL) == ZoneCurrent::Foldback as i32 {
        device.write_field(TS_ISET_COOL, ZoneCurrent::Full as i32);
    }
}
