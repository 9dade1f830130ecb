//! The ADCs: 14 bits of two's complement, in two registers that cannot be read together.
//!
//! Each property's field is its high byte. The low byte is at the address before.

use super::pins::ADC_FUNCTION;
use super::registers::*;
use crate::charger::access::device::Device;
use crate::charger::bits::field::Field;
use crate::charger::driver::scale::{plain, Hook, Scale, SWITCH};
use crate::Error;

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

    const fn scale(self, hook: Hook) -> Scale {
        let (first, last) = (self.value(-8192), self.value(8191));
        if first < last { Scale::direct(first, last) } else { Scale::direct(last, first) }.with(hook)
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
const COMMON: Hook = |device, high, _| {
    let index = usize::from(high.register.wrapping_sub(BATVADC_HIGH.register) >> 1);
    COMMON_CHANNELS.get(index % 4).map_or(0, |&channel| sample(device, high, channel))
};

pub(super) const BATTERY_VOLTAGE: Scale = CELL.scale(COMMON);
pub(super) const BATTERY_CURRENT: Scale = CELL_CURRENT.scale(COMMON);
pub(super) const SYSTEM_VOLTAGE: Scale = SYSTEM.scale(COMMON);
pub(super) const INPUT_CURRENT: Scale = INPUT.scale(COMMON);
pub(super) const RSET_VOLTAGE: Scale = RSET.scale(|device, high, _| sample(device, high, RSET));
pub(super) const OPEN_CIRCUIT_VOLTAGE: Scale = OPEN_CIRCUIT.scale(|device, high, _| sample(device, high, OPEN_CIRCUIT));

/// The pin is not switched over here: as VSET it selects the charge voltage.
pub(super) const GPIO4_VOLTAGE: Scale = GPIO4.scale(|device, high, _| {
    if device.read_field(VSET_SEL) != ADC_FUNCTION {
        return device.fail(Error::Interlock);
    }
    sample(device, high, GPIO4)
});

/// The chip has no done bit and states no conversion time. Two channels can start within the limit of 10 ms for a call.
const START_US: u32 = 5000;

/// The result is stale until the channel has started.
pub(super) const ENABLE: Scale = SWITCH.with(|device, channel, request| {
    let code = plain(device, channel, request);
    if request == Some(1) {
        device.delay_us(START_US);
    }
    code
});

fn sample(device: &mut Device, high: Field, channel: Channel) -> i32 {
    let enabled = device.read_byte(VBAT_EN);
    if enabled & channel.enable != channel.enable {
        device.write_bits(VBAT_EN, channel.enable.into(), channel.enable.into());
        device.delay_us(START_US);
        return device.fail(Error::NotReady);
    }
    channel.value(read_whole(device, high))
}

const ATTEMPTS: usize = 3;
/// How close to a carry into the high byte a code must be for noise to take it across.
const NEAR_CARRY: i32 = 64;

/// Reads the low byte between two looks at the high one, since a conversion can land between any two transfers.
fn read_whole(device: &mut Device, high: Field) -> i32 {
    // Every high byte has the same bits.
    const HIGH: Field = BATVADC_HIGH;
    for _ in 0..ATTEMPTS {
        let before = device.read(high);
        let low = device.read(Field::whole(high.register.wrapping_sub(1))) as i32;
        let mut after = device.read(high);
        let near_carry = !(NEAR_CARRY..256 - NEAR_CARRY).contains(&low);
        if near_carry && HIGH.code_in(after ^ before) == 0 {
            // Noise may have crossed the carry and come back.
            after = device.read(high);
        }
        let (before, after) = (HIGH.signed(before), HIGH.signed(after));
        if before == after {
            return before << 8 | low;
        }
        if near_carry && before.abs_diff(after) == 1 {
            // The low byte itself shows on which side of the carry it was read.
            return (if low < NEAR_CARRY { before.max(after) } else { before.min(after) }) << 8 | low;
        }
    }
    device.fail(Error::NotReady)
}
