//! The charge settings, none of which is one plain field.

use super::registers::*;
use crate::charger::access::device::Device;
use crate::charger::access::state::Note;
use crate::charger::bits::field::Field;
use crate::charger::driver::scale::{plain, Scale, GAP, SWITCH};
use crate::Error;

/// What the chip adds to the strap's voltage, by a field in the register whose address is unknown.
pub(super) const OFFSET_UV: i32 = 28_000;

/// The place of the declared strap among [`straps`], or 0 for none.
const STRAP: Note = Note(0);

const fn straps(offset_uv: i32) -> [i32; 5] {
    [GAP, 4_200_000 + offset_uv, 4_300_000 + offset_uv, 4_350_000 + offset_uv, 4_400_000 + offset_uv]
}

pub(super) const STRAP_VOLTAGE: Scale = Scale::choice(&straps(0)).with(declared_strap);

pub(super) const VOLTAGE: Scale = Scale::table(&straps(OFFSET_UV)).with(|device, field, _| {
    if !device.is_set(BATSET_SEL) || device.is_set(VSET_SEL) {
        return device.fail(Error::Undocumented);
    }
    declared_strap(device, field, None)
});

fn declared_strap(device: &mut Device, _: Field, request: Option<i32>) -> i32 {
    if let Some(code) = request {
        device.set_note(STRAP, code as u16);
    }
    match device.note(STRAP) {
        0 => device.fail(Error::NotReady),
        code => code.into(),
    }
}

pub(super) const CURRENT: Scale = Scale::linear(200_000, 200_000, 0, 31);

/// The highest of the three fields, since the source decides which applies.
pub(super) const ANY_CURRENT: Scale = CURRENT
    .with(|device, field, request| five_volt_current(device, field, request).max(plain(device, CHG_IS_HIGH, request)));

pub(super) const FIVE_VOLT_CURRENT: Scale = CURRENT.with(five_volt_current);

fn five_volt_current(device: &mut Device, _: Field, request: Option<i32>) -> i32 {
    plain(device, CHG_IS_5, request).max(plain(device, CHG_IS_5_TWIN, request))
}

/// The two 5 V fields must agree. If a failed transfer has left them apart, the lower one wins before a charge starts.
pub(super) const ENABLE: Scale = SWITCH.with(|device, field, request| {
    if request == Some(1) {
        // With another job, the pin could select any voltage.
        device.require(VSET_SEL, false);
        let (code, twin) = (device.read_field(CHG_IS_5), device.read_field(CHG_IS_5_TWIN));
        if code != twin {
            five_volt_current(device, field, Some(code.min(twin)));
        }
    }
    plain(device, field, request)
});
