//! The limits that depend on more than one field.

use super::adc;
use super::registers::*;
use crate::charger::device::Device;
use crate::charger::field::Field;
use crate::charger::scale::{Hooks, Rounding, Scale};
use crate::{Error, Result};

/// Q4_FULLON silently raises ICHG and IPRECHG to 320 mA and ITERM to 240 mA, so the two are never set together. The
/// watchdog and a register reset lower the currents all the same, and leave Q4_FULLON on.
pub(super) const CURRENT: Hooks = Hooks {
    read: |device, field| {
        let code = device.read_field(field)?;
        in_force(device, field, code)
    },
    write: |device, field, code| {
        if in_force(device, field, code)? != code {
            return Err(Error::Interlock);
        }
        device.write_field(field, code)
    },
};

#[inline(never)]
fn in_force(device: &mut Device, field: Field, code: i32) -> Result<i32> {
    let lowest = lowest_with_q4_full_on(field);
    Ok(if code < lowest && device.is_set(Q4_FULLON)? { lowest } else { code })
}

pub(super) const Q4_FULL_ON: Hooks = Hooks::writer(|device, field, on| {
    for limit in [ICHG, IPRECHG, ITERM] {
        if on != 0 && device.read_field(limit)? < lowest_with_q4_full_on(limit) {
            return Err(Error::Interlock);
        }
    }
    // A change zeroes every ADC result.
    adc::write_and_discard_results(device, field, on)
});

fn lowest_with_q4_full_on(field: Field) -> i32 {
    if field.register == ITERM.register {
        24
    } else {
        16
    }
}

/// The two codes of TS_TH1, then the four of TS_TH2 with the cool zone suspended.
pub(super) const COLD: Scale =
    Scale::table(&[-5000, 0, 5000, 7500, 10_000, 12_500]).rounding(Rounding::Up).with(&TEMPERATURE_LIMIT);

/// The two codes of TS_TH6, then the four of TS_TH5 with the warm zone suspended.
pub(super) const HOT: Scale = Scale::table(&[55_000, 60_000, 42_500, 45_000, 47_500, 50_000]).with(&TEMPERATURE_LIMIT);

const TEMPERATURE_LIMIT: Hooks = Hooks { read: read_temperature_limit, write: write_temperature_limit };
const OUTER_CODES: i32 = 2;
const SUSPEND: i32 = 0;

/// The zone next to an outer threshold.
struct Zone {
    inner: Field,
    current: Field,
    /// The reset code of `current`.
    usual_current: i32,
}

fn zone_within(outer: Field) -> &'static Zone {
    if outer.lsb == TS_TH1.lsb {
        &Zone { inner: TS_TH2, current: TS_ISET_COOL, usual_current: 1 }
    } else {
        &Zone { inner: TS_TH5, current: TS_ISET_WARM, usual_current: 3 }
    }
}

fn read_temperature_limit(device: &mut Device, outer: Field) -> Result<i32> {
    let zone = zone_within(outer);
    let (field, first) =
        if device.read_field(zone.current)? == SUSPEND { (zone.inner, OUTER_CODES) } else { (outer, 0) };
    Ok(first + device.read_field(field)?)
}

fn write_temperature_limit(device: &mut Device, outer: Field, code: i32) -> Result {
    let zone = zone_within(outer);
    if code >= OUTER_CODES {
        device.write_field(zone.inner, code - OUTER_CODES)?;
        return device.write_field(zone.current, SUSPEND);
    }
    device.write_field(outer, code)?;
    if device.read_field(zone.current)? == SUSPEND {
        device.write_field(zone.current, zone.usual_current)?;
    }
    Ok(())
}
