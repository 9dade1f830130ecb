//! The E-Gauge: its results, the cell's parameters and the OCV table.

use super::registers::*;
use super::{adc, ID};
use crate::charger::device::Device;
use crate::charger::field::Field;
use crate::charger::scale::{Hooks, Scale};
use crate::charger::Charger;
use crate::{Bus, Error, Result};

/// The number of entries in the OCV table.
pub const OCV_TABLE_LEN: usize = 32;

/// The bit that validates a percentage, the capacity or the counter, in the same register.
const VALID: u8 = SOC_VALID.mask() as u8;
const CHARGE_DONE: i32 = 5;

const PERCENT: Scale = Scale::linear(0, 1000, 0, 100);

pub(super) const ESTIMATE: Scale = PERCENT.with(&Hooks::reader(read_percent));

/// The gauge is known to stick at 99 % on a full cell.
pub(super) const SHOWN: Scale = PERCENT.with(&Hooks::reader(|device, shown| {
    let percent = read_percent(device, shown)?;
    let stuck = percent == 99
        && device.read_array(OCV_SOC.register)? == [VALID | 100]
        && device.read_field(CHG_STAT)? == CHARGE_DONE;
    Ok(percent + i32::from(stuck))
}));

pub(super) const OCV: Scale = Scale::linear(0, 1200, 0, adc::FULL_SCALE)
    .with(&Hooks::reader(|device, high| adc::converted(adc::read_result(device, high)?)));

const VALIDATED_PAIR: Hooks = Hooks {
    read: |device, high| read_pair(device, high, VALID),
    write: |device, high, code| write_pair(device, high, VALID, code),
};

pub(super) const CAPACITY: Scale = Scale::linear(0, 1456, 1, 0x7FFF).with(&VALIDATED_PAIR);
pub(super) const COUNTER: Scale = Scale::linear(0, 1456, 0, 0x7FFF).with(&VALIDATED_PAIR);
pub(super) const RESISTANCE: Scale = Scale::linear(0, 1170, 0, 0x1FFF).with(&Hooks {
    read: |device, high| read_pair(device, high, 0),
    write: |device, high, code| write_pair(device, high, 0, code),
});

fn read_percent(device: &mut Device, percent: Field) -> Result<i32> {
    match device.read_array(percent.register)? {
        [byte] if byte & VALID == 0 => Err(Error::NotReady),
        [byte] => Some(percent.code_in(byte.into()) as i32).filter(|&code| code <= 100).ok_or(Error::Undocumented),
    }
}

/// The field `high` with the next register below it, provided that the bits `required` are set beside it.
fn read_pair(device: &mut Device, high: Field, required: u8) -> Result<i32> {
    let [first, low] = device.read_array(high.register)?;
    if first & required != required {
        return Err(Error::NotReady);
    }
    Ok((high.code_in(first.into()) << 8) as i32 | i32::from(low))
}

/// Writes such a pair, high byte first, and sets the bits `also` beside it.
fn write_pair(device: &mut Device, high: Field, also: u8, code: i32) -> Result {
    let [first] = device.read_array(high.register)?;
    device.write(&[high.register, first & !high.mask() as u8 | also | (code >> 8) as u8, code as u8])
}

/// Gives the gauge the cell's capacity and internal resistance, except where it already holds a valid figure. Call it at
/// each boot: what the gauge has learned stays. Writing the resistance also switches on its measurement.
pub fn seed_gauge(charger: &mut Charger<impl Bus>, capacity_uah: i32, resistance_uohm: i32) -> Result {
    let device = &mut charger.device_of(ID)?;
    let capacity = CAPACITY.round(device.state, capacity_uah)?;
    let resistance = RESISTANCE.round(device.state, resistance_uohm)?;
    if !device.is_set(RDC_VALID)? {
        write_pair(device, RDC_H, RDC_EN.mask() as u8, resistance.code)?;
    }
    if !device.is_set(CAPACITY_VALID)? {
        // The low byte goes first as well, so that a failure never leaves half a capacity marked valid and kept.
        device.write(&[CAPACITY_L.register, capacity.code as u8])?;
        write_pair(device, CAPACITY_H, VALID, capacity.code)?;
    }
    Ok(())
}

/// Switches the gauge off and on, so that it starts again from the cell's voltage.
pub fn restart_gauge(charger: &mut Charger<impl Bus>) -> Result {
    let device = &mut charger.device_of(ID)?;
    device.write_field(GAUGE_EN, 0)?;
    device.write_field(GAUGE_EN, 1)
}

/// The state of charge, in whole percent, at each of the gauge's open-circuit voltages from the lowest up.
pub fn read_ocv_table(charger: &mut Charger<impl Bus>) -> Result<[u8; OCV_TABLE_LEN]> {
    let mut table = [0; OCV_TABLE_LEN];
    charger.device_of(ID)?.read_live(OCV_PCT0.register, &mut table).map(|()| table)
}

/// Replaces that table. One that falls anywhere or passes 100 is [`Error::Range`]. After a bus error, write it again.
pub fn write_ocv_table(charger: &mut Charger<impl Bus>, table_pct: &[u8; OCV_TABLE_LEN]) -> Result {
    charger.device_of(ID)?;
    if !table_pct.is_sorted() || table_pct[OCV_TABLE_LEN - 1] > 100 {
        return Err(Error::Range);
    }
    charger.write_registers(OCV_PCT0.register, table_pct)
}
