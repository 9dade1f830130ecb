//! The settings whose codes are not all plain values, and those that depend on each other.

use super::registers::*;
use crate::charger::field::Field;
use crate::charger::scale::{Hooks, Scale, GAP, SWITCH};
use crate::Error;

/// In CCI and USBILMT, the code that follows the detected source. It is not zero current.
const AUTOMATIC: i32 = 0;

pub(super) const CHARGE_CURRENT: Scale = Scale::linear(300_000, 100_000, 1, 12).with(&AUTOMATIC_AS_HIGHEST);
pub(super) const INPUT_CURRENT: Scale =
    Scale::table(&[GAP, 100_000, 300_000, 400_000, 500_000, 700_000, 1_000_000, 1_200_000, 1_400_000, 1_500_000])
        .with(&AUTOMATIC_AS_HIGHEST);

/// The codes for 500 mA and for 1.5 A, which are the least and the most that the automatic setting gives.
fn automatic_bounds(field: Field) -> (i32, i32) {
    if field.register == CCI.register {
        (2, 12)
    } else {
        (4, 9)
    }
}

const AUTOMATIC_AS_HIGHEST: Hooks = Hooks::reader(|device, field| {
    let (_, highest) = automatic_bounds(field);
    match device.read_field(field)? {
        AUTOMATIC => Ok(highest),
        code if code > highest => Err(Error::Undocumented),
        code => Ok(code),
    }
});

pub(super) const AUTOMATIC_SWITCH: Scale = SWITCH.with(&Hooks {
    read: |device, field| Ok((device.read_field(field)? == AUTOMATIC).into()),
    write: |device, field, on| match (on, device.read_field(field)?) {
        (0, AUTOMATIC) => device.write_field(field, automatic_bounds(field).0),
        (0, _) => Ok(()),
        _ => device.write_field(field, AUTOMATIC),
    },
});

/// Every code from 32 up is full brightness.
pub(super) const BRIGHTNESS: Scale =
    Scale::linear(0, 3125, 0, 32).with(&Hooks::reader(|device, field| Ok(device.read_field(field)?.min(32))));

const LOW_UV: &[i32] = &[2_900_000, 3_000_000, 3_150_000, 3_300_000, 3_450_000, 3_550_000, 3_650_000, 3_750_000];
const OFF_UV: &[i32] = &[2_600_000, 2_900_000, 3_100_000, 3_350_000];

pub(super) const SYSTEM_LOW: Scale = Scale::table(LOW_UV).with(&WARNING_FIRST);
pub(super) const SYSTEM_OFF: Scale = Scale::table(OFF_UV).with(&WARNING_FIRST);

/// The lockout must lie below the warning, or the system loses power unwarned.
const WARNING_FIRST: Hooks = Hooks::writer(|device, field, code| {
    let (low, off) =
        if field == VSYS_LOW { (code, device.read_field(VUVLO)?) } else { (device.read_field(VSYS_LOW)?, code) };
    if OFF_UV.get(off as usize) >= LOW_UV.get(low as usize) {
        return Err(Error::Interlock);
    }
    device.write_field(field, code)
});
