//! The settings whose codes are not all plain values, and those that depend on each other.

use super::registers::*;
use crate::charger::access::device::Device;
use crate::charger::bits::field::Field;
use crate::charger::driver::scale::{plain, Scale, INVERTED};
use crate::Error;

/// In CCI and USBILMT, the code that follows the detected source. It is not zero current.
const AUTOMATIC: i32 = 0;

/// The codes of these two scales are one less than the chip's.
pub(super) const CHARGE_CURRENT: Scale = Scale::linear(400_000, 100_000, 0, 11).with(beyond_automatic);
pub(super) const INPUT_CURRENT: Scale =
    Scale::table(&[100_000, 300_000, 400_000, 500_000, 700_000, 1_000_000, 1_200_000, 1_400_000, 1_500_000])
        .with(beyond_automatic);

/// The codes for 500 mA and for 1.5 A, which are the least and the most that the automatic setting gives.
fn automatic_bounds(field: Field) -> (i32, i32) {
    if field.register == CCI.register {
        (2, 12)
    } else {
        (4, 9)
    }
}

/// The automatic setting reads as the highest.
fn beyond_automatic(device: &mut Device, field: Field, request: Option<i32>) -> i32 {
    let (_, highest) = automatic_bounds(field);
    match plain(device, field, request.map(|code| code + 1)) {
        AUTOMATIC => highest - 1,
        code if code > highest => device.fail(Error::Undocumented),
        code => code - 1,
    }
}

pub(super) const AUTOMATIC_SWITCH: Scale =
    INVERTED.with(|device, field, request| device.switch_limit(field, AUTOMATIC, automatic_bounds(field).0, request));

/// Every code from 32 up is full brightness.
pub(super) const BRIGHTNESS: Scale =
    Scale::linear(0, 3125, 0, 32).with(|device, field, request| plain(device, field, request).min(32));

const LOW_UV: &[i32] = &[2_900_000, 3_000_000, 3_150_000, 3_300_000, 3_450_000, 3_550_000, 3_650_000, 3_750_000];
const OFF_UV: &[i32] = &[2_600_000, 2_900_000, 3_100_000, 3_350_000];

pub(super) const SYSTEM_LOW: Scale = Scale::table(LOW_UV).with(warning_first);
pub(super) const SYSTEM_OFF: Scale = Scale::table(OFF_UV).with(warning_first);

/// The lockout must lie below the warning, or the system loses power unwarned.
fn warning_first(device: &mut Device, field: Field, request: Option<i32>) -> i32 {
    if let Some(code) = request {
        let (low, off) =
            if field == VSYS_LOW { (code, device.read_field(VUVLO)) } else { (device.read_field(VSYS_LOW), code) };
        device.fail_if(OFF_UV.get(off as usize) >= LOW_UV.get(low as usize), Error::Interlock);
    }
    plain(device, field, request)
}
