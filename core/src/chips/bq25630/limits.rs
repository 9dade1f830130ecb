//! The limits that depend on more than one field.

use super::adc;
use super::registers::*;
use crate::charger::access::device::Device;
use crate::charger::bits::field::Field;
use crate::charger::driver::scale::{Rounding, Scale};
use crate::Error;

/// Q4_FULLON silently raises ICHG and IPRECHG to 320 mA and ITERM to 240 mA, so the two are never set together. The
/// watchdog and a register reset lower the currents all the same, and leave Q4_FULLON on.
pub(super) fn current(device: &mut Device, field: Field, request: Option<i32>) -> i32 {
    let code = request.unwrap_or_else(|| device.read_field(field));
    let lowest = lowest_with_q4_full_on(field);
    if code < lowest && device.is_set(Q4_FULLON) {
        device.fail_if(request.is_some(), Error::Interlock);
        return lowest;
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

/// By the position of the outer threshold's bit.
static ZONES: [Zone; 2] = {
    assert!(TS_TH6.lsb == 0 && TS_TH1.lsb == 1);
    [
        Zone { inner: TS_TH5, current: TS_ISET_WARM, usual_current: 3 },
        Zone { inner: TS_TH2, current: TS_ISET_COOL, usual_current: 1 },
    ]
};

fn temperature_limit(device: &mut Device, outer: Field, request: Option<i32>) -> i32 {
    let Some(zone) = ZONES.get(usize::from(outer.lsb & 1)) else { return 0 };
    let is_inner = match request {
        Some(code) => code >= OUTER_CODES,
        None => device.read_field(zone.current) == SUSPEND,
    };
    let (field, first) = if is_inner { (zone.inner, OUTER_CODES) } else { (outer, 0) };
    let Some(code) = request else { return first + device.read_field(field) };
    device.write_field(field, code - first);
    if is_inner || device.read_field(zone.current) == SUSPEND {
        device.write_field(zone.current, if is_inner { SUSPEND } else { zone.usual_current });
    }
    code
}
