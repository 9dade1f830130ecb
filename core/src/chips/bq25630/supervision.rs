//! What the supervisor needs beyond the common properties.

use super::adc::AGE_MS;
use super::flags::flag;
use super::registers::*;
use super::standby;
use super::values::ZoneCurrent;
use crate::charger::access::device::Device;
use crate::charger::access::snapshot::Block;
use crate::charger::driver::chip::{Held, Sampling, Supervision, When};

/// Most settings with the status, the flags and the ADC's controls; the limits; and the results from IBAT to TS.
pub(super) const POLLED: &[Block] =
    &[Block::settings(0x10, 15).and_readings(15), Block::settings(0x02, 6), Block::results(0x34, 12)];

/// In TS_VSET_COOL and TS_VSET_WARM.
const NO_DROP: u8 = 3;
const DROP_200_MV: u8 = 1;

const HELD: &[Held] = &[
    // The low-resistance BATFET rules out small currents.
    (Q4_FULLON, 0, When::Always),
    // The optimiser keeps the first limit that it finds, which on a solar panel is that of dawn. The input voltage loop
    // follows a weak source without it.
    (EN_ICO, 0, When::Always),
    (TS_VSET_COOL, NO_DROP, When::ZonesAreHandled),
    (TS_VSET_WARM, NO_DROP, When::ZonesAreHandled),
    // A plug wakes the firmware, and the end of a conversion does not.
    (PG_MASK, 0, When::Resting),
    (VBUS_MASK, 0, When::Resting),
    (ADC_DONE_MASK, 1, When::Resting),
];

pub(super) const SUPERVISION: Supervision = Supervision {
    held: HELD,
    adjust: Some(|device, zones_are_handled| {
        cap_trickle_current(device);
        if zones_are_handled {
            lift_derating(device);
        } else {
            restore_derating(device);
        }
    }),
    each_poll: Some(each_poll),
    replug_flags: Some(flag::POWER_GOOD.union(flag::VBUS)),
    ..Supervision::PLAIN
};

fn each_poll(device: &mut Device, elapsed_ms: u32) -> Sampling {
    device.set_note(AGE_MS, device.note(AGE_MS).saturating_add(elapsed_ms.try_into().unwrap_or(u16::MAX)));
    if device.state.is_sparing {
        return standby::convert_once(device);
    }
    // 11 bits. The default of 8 is too coarse for the gauge.
    device.hold(ADC_SAMPLE, 0);
    Sampling::Read
}

/// The code of IPRECHG for 80 mA, the higher trickle current.
const HIGH_TRICKLE: i32 = 4;

fn cap_trickle_current(device: &mut Device) {
    if device.read_field(IPRECHG) < HIGH_TRICKLE {
        device.hold(ITRICKLE, 0);
    }
}

/// The chip would take a share of a current that is already reduced. A suspended zone is a temperature limit, and stays.
fn lift_derating(device: &mut Device) {
    for zone in [TS_ISET_COOL, TS_ISET_WARM] {
        if device.read_field(zone) != ZoneCurrent::Suspend as i32 {
            device.hold(zone, ZoneCurrent::Full as i32);
        }
    }
}

/// Brings back the chip's default cuts, where it has none.
fn restore_derating(device: &mut Device) {
    if device.read_field(TS_ISET_COOL) == ZoneCurrent::Full as i32 {
        device.write_field(TS_ISET_COOL, ZoneCurrent::Foldback as i32);
    }
    if device.read_field(TS_VSET_WARM) == NO_DROP.into() {
        device.write_field(TS_VSET_WARM, DROP_200_MV.into());
    }
}
