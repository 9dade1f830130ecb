//! The ADCs: 14 bits of two's complement, in two registers that cannot be read together.
//!
//! Each property's field is its high byte. The low byte is at the address before.

use super::pins::ADC_FUNCTION;
use super::registers::*;
use crate::charger::device::Device;
use crate::charger::field::Field;
use crate::charger::scale::{Hooks, Scale, SWITCH};
use crate::{Error, Result};

/// A result: the enable bits that it needs, and the line from its code to its value.
#[derive(Clone, Copy)]
struct Channel {
    enable: u8,
    /// The step, as a multiple of 4.4 V / 16384, or 268.55 µV. [`Self::value`] has room for up to 15.
    steps: i8,
    zero_milli: i16,
}

impl Channel {
    const fn new(enable: Field, steps: i8, zero_milli: i16) -> Self {
        Self { enable: enable.mask() as u8, steps, zero_milli }
    }

    const fn value(self, code: i32) -> i32 {
        let steps = code.wrapping_mul(self.steps as i32);
        let size = (steps.unsigned_abs().wrapping_mul(34_375).wrapping_add(64) >> 7) as i32;
        self.zero_milli as i32 * 1000 + if steps < 0 { -size } else { size }
    }

    const fn scale(self, hooks: &'static Hooks) -> Scale {
        let (first, last) = (self.value(-8192), self.value(8191));
        if first < last { Scale::direct(first, last) } else { Scale::direct(last, first) }.with(hooks)
    }
}

const CELL: Channel = Channel::new(VBAT_EN, 1, 2600);
const CELL_CURRENT: Channel = Channel::new(IBAT_EN, 10, 0);
const SYSTEM: Channel = Channel::new(VSYS_EN, 6, 15_600);
/// The chip counts discharge as positive here, unlike at the battery.
const INPUT: Channel = Channel::new(ISYS_EN, -4, 0);
const RSET: Channel = Channel::new(EXTRSET_EN, 1, 1500);
const GPIO4: Channel = Channel::new(VGPI_EN, 1, 1500);
const OPEN_CIRCUIT: Channel = Channel::new(IBAT_EN.down_to(VBAT_EN), 1, 2600);

/// In the order of the result registers, so that one hook serves all four common properties.
const COMMON_CHANNELS: [Channel; 4] = [CELL, CELL_CURRENT, SYSTEM, INPUT];
const COMMON: Hooks = Hooks::reader(|device, high| {
    let index = usize::from(high.register.wrapping_sub(BATVADC_HIGH.register) >> 1);
    sample(device, high, *COMMON_CHANNELS.get(index).ok_or(Error::Unsupported)?)
});

pub(super) const BATTERY_VOLTAGE: Scale = CELL.scale(&COMMON);
pub(super) const BATTERY_CURRENT: Scale = CELL_CURRENT.scale(&COMMON);
pub(super) const SYSTEM_VOLTAGE: Scale = SYSTEM.scale(&COMMON);
pub(super) const INPUT_CURRENT: Scale = INPUT.scale(&COMMON);
pub(super) const RSET_VOLTAGE: Scale = RSET.scale(&Hooks::reader(|device, high| sample(device, high, RSET)));
pub(super) const OPEN_CIRCUIT_VOLTAGE: Scale =
    OPEN_CIRCUIT.scale(&Hooks::reader(|device, high| sample(device, high, OPEN_CIRCUIT)));

/// The pin is not switched over here: as VSET it selects the charge voltage.
pub(super) const GPIO4_VOLTAGE: Scale = GPIO4.scale(&Hooks::reader(|device, high| {
    if device.read_field(VSET_SEL)? != ADC_FUNCTION {
        return Err(Error::Interlock);
    }
    sample(device, high, GPIO4)
}));

/// The chip has no done bit and states no conversion time. Two channels can start within the limit of 10 ms for a call.
const START_US: u32 = 5000;

/// The result is stale until the channel has started.
pub(super) const ENABLE: Scale = SWITCH.with(&Hooks::writer(|device, channel, on| {
    device.write_field(channel, on)?;
    if on != 0 {
        device.bus.delay_us(START_US);
    }
    Ok(())
}));

fn sample(device: &mut Device, high: Field, channel: Channel) -> Result<i32> {
    let [enabled] = device.read_array(VBAT_EN.register)?;
    if enabled & channel.enable != channel.enable {
        device.write(&[VBAT_EN.register, enabled | channel.enable])?;
        device.bus.delay_us(START_US);
        return Err(Error::NotReady);
    }
    read_whole(device, high).map(|code| channel.value(code))
}

const ATTEMPTS: usize = 3;
/// How close to a carry into the high byte a code must be for noise to take it across.
const NEAR_CARRY: i32 = 64;

/// Reads the low byte between two looks at the high one, since a conversion can land between any two transfers.
fn read_whole(device: &mut Device, high: Field) -> Result<i32> {
    for _ in 0..ATTEMPTS {
        let before = device.read_live_byte(high.register)?;
        let low = device.read_live_byte(high.register.wrapping_sub(1))? as i32;
        let mut after = device.read_live_byte(high.register)?;
        let near_carry = !(NEAR_CARRY..256 - NEAR_CARRY).contains(&low);
        if near_carry && high.code_in(after ^ before) == 0 {
            // Noise may have crossed the carry and come back.
            after = device.read_live_byte(high.register)?;
        }
        let (before, after) = (high.signed(before), high.signed(after));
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
