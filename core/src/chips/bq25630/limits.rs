//! The limits that depend on more than one field.

use super::adc;
use super::registers::*;
use crate::charger::device::{plain, Device};
use crate::charger::field::Field;
use crate::charger::scale::{Rounding, Scale};
use crate::Error;

/// Q4_FULLON silently raises ICHG and IPRECHG to 320 mA and ITERM to 240 mA, so the two are never set together. The
/// watchdog and a register reset lower the currents all the same, and leave Q4_FULLON on.
pub(super) fn current(device: &mut Device, field: Field, request: Option<i32>) -> i32 {
    let code = request.unwrap_or_else(|| device.read_field(field));
    let lowest = lowest_with_q4_full_on(field);
    if code < lowest && device.is_set(Q4_FULLON) {
        return if request.is_some() { device.fail(Error::Interlock) } else { lowest };
    }
    if request.is_some() {
        device.write_field(field, code);
    }
    code
}

pub(super) fn q4_full_on(device: &mut Device, field: Field, request: Option<i32>) -> i32 {
    for limit in [ICHG, IPRECHG, ITERM] {
        if request == Some(1) && device.read_field(limit) < lowest_with_q4_full_on(limit) {
            return device.fail(Error::Interlock);
        }
    }
    // A change zeroes every ADC result.
    adc::discard_results_on_write(device, field, request)
}

fn lowest_with_q4_full_on(field: Field) -> i32 {
    if field.register == ITERM.register {
        24
    } else {
        16
    }
}

/// The two codes of TS_TH1, then the four of TS_TH2 with the cool zone suspended.
pub(super) const COLD: Scale =
    Scale::table(&[-5000, 0, 5000, 7500, 10_000, 12_500]).rounding(Rounding::Up).with(temperature_limit);

/// The two codes of TS_TH6, then the four of TS_TH5 with the warm zone suspended.
pub(super) const HOT: Scale = Scale::table(&[55_000, 60_000, 42_500, 45_000, 47_500, 50_000]).with(temperature_limit);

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
    if outer.lsb() == TS_TH1.lsb() {
        &Zone { inner: TS_TH2, current: TS_ISET_COOL, usual_current: 1 }
    } else {
        &Zone { inner: TS_TH5, current: TS_ISET_WARM, usual_current: 3 }
    }
}

fn temperature_limit(device: &mut Device, outer: Field, request: Option<i32>) -> i32 {
    let zone = zone_within(outer);
    let zone_current = match request {
        None if device.read_field(zone.current) == SUSPEND => return OUTER_CODES + device.read_field(zone.inner),
        None => return device.read_field(outer),
        Some(code @ OUTER_CODES..) => {
            device.write_field(zone.inner, code - OUTER_CODES);
            SUSPEND
        }
        Some(code) => {
            device.write_field(outer, code);
            if device.read_field(zone.current) != SUSPEND {
                return code;
            }
            zone.usual_current
        }
    };
    plain(device, zone.current, Some(zone_current))
}
