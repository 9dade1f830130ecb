//! The charge settings, none of which is one plain field.

use super::registers::*;
use crate::charger::device::Device;
use crate::charger::field::Field;
use crate::charger::scale::{Hooks, Scale, GAP, SWITCH};
use crate::{Error, Result};

/// What the chip adds to the strap's voltage, by a field in the register whose address is unknown.
pub(super) const OFFSET_UV: i32 = 28_000;

/// The place of the declared strap among [`straps`], or 0 for none.
const STRAP: usize = 0;

const fn straps(offset_uv: i32) -> [i32; 5] {
    [GAP, 4_200_000 + offset_uv, 4_300_000 + offset_uv, 4_350_000 + offset_uv, 4_400_000 + offset_uv]
}

pub(super) const STRAP_VOLTAGE: Scale = Scale::choice(&straps(0)).with(&Hooks {
    read: declared_strap,
    write: |device, _, code| {
        device.state.memory[STRAP] = code;
        Ok(())
    },
});

pub(super) const VOLTAGE: Scale = Scale::table(&straps(OFFSET_UV)).with(&Hooks::reader(|device, field| {
    if !device.is_set(BATSET_SEL)? || device.is_set(VSET_SEL)? {
        return Err(Error::Undocumented);
    }
    declared_strap(device, field)
}));

fn declared_strap(device: &mut Device, _: Field) -> Result<i32> {
    match device.state.memory[STRAP] {
        0 => Err(Error::NotReady),
        code => Ok(code),
    }
}

pub(super) const CURRENT: Scale = Scale::linear(200_000, 200_000, 0, 31);

/// The highest of the three fields, since the source decides which applies.
pub(super) const ANY_CURRENT: Scale = CURRENT.with(&Hooks {
    read: |device, field| Ok(read_five_volt_current(device, field)?.max(device.read_field(CHG_IS_HIGH)?)),
    write: |device, field, code| {
        write_five_volt_current(device, field, code)?;
        device.write_field(CHG_IS_HIGH, code)
    },
});

pub(super) const FIVE_VOLT_CURRENT: Scale =
    CURRENT.with(&Hooks { read: read_five_volt_current, write: write_five_volt_current });

fn read_five_volt_current(device: &mut Device, _: Field) -> Result<i32> {
    Ok(device.read_field(CHG_IS_5)?.max(device.read_field(CHG_IS_5_TWIN)?))
}

fn write_five_volt_current(device: &mut Device, _: Field, code: i32) -> Result {
    device.write_field(CHG_IS_5, code)?;
    device.write_field(CHG_IS_5_TWIN, code)
}

/// The two 5 V fields must agree. If a failed transfer has left them apart, the lower one wins before a charge starts.
pub(super) const ENABLE: Scale = SWITCH.with(&Hooks::writer(|device, field, on| {
    if on != 0 {
        if device.is_set(VSET_SEL)? {
            // With another job, the pin could select any voltage.
            return Err(Error::Interlock);
        }
        let (code, twin) = (device.read_field(CHG_IS_5)?, device.read_field(CHG_IS_5_TWIN)?);
        if code != twin {
            write_five_volt_current(device, field, code.min(twin))?;
        }
    }
    device.write_field(field, on)
}));
