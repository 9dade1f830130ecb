//! The chip's own estimate of the charge, which it would show on a row of LEDs.

use super::registers::*;
use crate::charger::bits::field::Field;
use crate::charger::driver::scale::{plain, Scale, GAP, SWITCH};
use crate::Error;

/// LED has its lowest bit set while the chip is awake, and one more for each LED that is lit.
const ONLY_AWAKE: i32 = 1;

pub(super) const LEVEL: Scale = Scale::codes(5).with(|device, field, _| {
    let code = device.read_field(field);
    device.fail_if(code & (code + 1) != 0, Error::Undocumented);
    (code >> 1).count_ones() as i32
});

pub(super) const LOW: Scale = SWITCH.with(|device, field, _| (device.read_field(field) == ONLY_AWAKE).into());

/// LED_MODE resets to a reserved code, and counts only once SET_DLED_R is set. That bit is the lowest here.
pub(super) const COUNT_FIELD: Field = LED_MODE.down_to(SET_DLED_R);

/// Zero clears SET_DLED_R alone, so that the reserved code is never written over another.
pub(super) const COUNT: Scale = Scale::choice(&[0, GAP, 0, 3, 0, 4, 0, 5])
    .with(|device, field, request| plain(device, if request == Some(0) { SET_DLED_R } else { field }, request));
