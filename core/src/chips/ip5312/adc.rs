//! The ADCs: 14 bits of two's complement, in two registers that cannot be read together.
//!
//! Each property's field is its high byte. The low byte is at the address before.

use super::pins::ADC_FUNCTION;
use super::registers::*;
use crate::charger::device::Device;
use crate::charger::field::Field;
use crate::charger::scale::{Hooks, Scale};
use crate::{Error, Result};

const FIRST: i16 = -8192;
const LAST: i16 = 8191;

pub(super) const BATTERY_VOLTAGE: Scale =
    Scale::computed(|_, code| 2_600_000 + scaled(code, 1), FIRST, LAST).with(&SAMPLE);
pub(super) const BATTERY_CURRENT: Scale = Scale::computed(|_, code| scaled(code, 10), FIRST, LAST).with(&SAMPLE);
/// The chip counts discharge as positive here, unlike at the battery.
pub(super) const INPUT_CURRENT: Scale = Scale::computed(|_, code| scaled(-code, 4), FIRST, LAST).with(&SAMPLE);
pub(super) const SYSTEM_VOLTAGE: Scale =
    Scale::computed(|_, code| 15_600_000 + scaled(code, 6), FIRST, LAST).with(&SAMPLE);
pub(super) const PIN_VOLTAGE: Scale = Scale::computed(|_, code| 1_500_000 + scaled(code, 1), FIRST, LAST).with(&SAMPLE);

/// The pin is not switched over here: as VSET it selects the charge voltage.
pub(super) const GPIO4_VOLTAGE: Scale = PIN_VOLTAGE.with(&Hooks::reader(|device, field| {
    if device.read_field(VSET_SEL)? != ADC_FUNCTION {
        return Err(Error::Interlock);
    }
    sample(device, field)
}));

/// Every channel's step is a multiple of 4.4 V / 16384, or 268.55 µV. The product fits for a multiple of up to 15.
fn scaled(code: i32, multiple: i32) -> i32 {
    let magnitude =
        (code.unsigned_abs().wrapping_mul(multiple as u32).wrapping_mul(34_375).wrapping_add(64) >> 7) as i32;
    if code < 0 {
        -magnitude
    } else {
        magnitude
    }
}

const SAMPLE: Hooks = Hooks::reader(sample);

/// The enable bits that each result needs, in the order of the result registers.
const CHANNELS: [u8; 8] = [
    VBAT_EN.mask() as u8,
    IBAT_EN.mask() as u8,
    VSYS_EN.mask() as u8,
    ISYS_EN.mask() as u8,
    EXTRSET_EN.mask() as u8,
    0,
    VGPI_EN.mask() as u8,
    (VBAT_EN.mask() | IBAT_EN.mask()) as u8,
];

/// The chip has no done bit and states no conversion time. Two channels can start within the limit of 10 ms for a call.
const START_US: u32 = 5000;

fn sample(device: &mut Device, high: Field) -> Result<i32> {
    let index = usize::from(high.register.wrapping_sub(BATVADC_HIGH.register) >> 1);
    let needed = CHANNELS.get(index).copied().unwrap_or(0);
    let [enabled] = device.read_array(VBAT_EN.register)?;
    if enabled & needed != needed {
        device.write(&[VBAT_EN.register, enabled | needed])?;
        device.bus.delay_us(START_US);
        return Err(Error::NotReady);
    }
    read_whole(device, high)
}

const ATTEMPTS: usize = 3;
/// How close to a carry into the high byte a code must be for noise to take it across.
const NEAR_CARRY: i32 = 64;

/// Reads the low byte between two looks at the high one, since a conversion can land between any two transfers.
fn read_whole(device: &mut Device, high: Field) -> Result<i32> {
    for _ in 0..ATTEMPTS {
        let before = device.read_field(high)?;
        let low = i32::from(u8::from_le_bytes(device.read_array(high.register.wrapping_sub(1))?));
        let mut after = device.read_field(high)?;
        let near_carry = !(NEAR_CARRY..256 - NEAR_CARRY).contains(&low);
        if near_carry && after == before {
            // Noise may have crossed the carry and come back.
            after = device.read_field(high)?;
        }
        let (before, after) = (high.signed(before as u32), high.signed(after as u32));
        if before == after {
            return Ok(before << 8 | low);
        }
        if near_carry && before.abs_diff(after) == 1 {
            // The low byte itself shows on which side of the carry it was read.
            return Ok(if low < NEAR_CARRY { before.max(after) } else { before.min(after) } << 8 | low);
        }
    }
    Err(Error::NotReady)
}
