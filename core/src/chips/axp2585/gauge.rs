//! The E-Gauge: its results, the cell's parameters and the OCV table.

use super::adc;
use super::registers::*;
use crate::charger::access::device::Device;
use crate::charger::bits::field::Field;
use crate::charger::driver::scale::{Hook, Scale};
use crate::charger::Charger;
use crate::chips::id::AXP2585 as ID;
use crate::{Bus, Error, Result};

/// The number of entries in the OCV table.
pub const OCV_TABLE_LEN: usize = 32;

/// The bit that validates a percentage, the capacity or the counter, in the same register.
const VALID: u8 = SOC_VALID.mask() as u8;
const CHARGE_DONE: i32 = 5;

const PERCENT: Scale = Scale::linear(0, 1000, 0, 100);

pub(super) const ESTIMATE: Scale = PERCENT.with(read_percent);

/// The gauge is known to stick at 99 % on a full cell.
pub(super) const SHOWN: Scale = PERCENT.with(|device, shown, request| {
    let percent = read_percent(device, shown, request);
    let stuck = percent == 99 && device.read_byte(OCV_SOC) == VALID | 100 && device.read_field(CHG_STAT) == CHARGE_DONE;
    percent + i32::from(stuck)
});

pub(super) const OCV: Scale = Scale::linear(0, 1200, 0, adc::FULL_SCALE).with(|device, result, _| {
    let word = device.read_run(result, 2);
    adc::converted(device, word)
});

const VALIDATED_PAIR: Hook = |device, high, request| pair(device, high, VALID, request);

pub(super) const CAPACITY: Scale = Scale::linear(0, 1456, 1, 0x7FFF).with(VALIDATED_PAIR);
pub(super) const COUNTER: Scale = Scale::linear(0, 1456, 0, 0x7FFF).with(VALIDATED_PAIR);
pub(super) const RESISTANCE: Scale =
    Scale::linear(0, 1170, 0, 0x1FFF).with(|device, high, request| pair(device, high, 0, request));

fn read_percent(device: &mut Device, percent: Field, _: Option<i32>) -> i32 {
    let byte = device.read_byte(percent);
    let code = percent.code_in(byte.into()) as i32;
    device.fail_if(byte & VALID == 0, Error::NotReady);
    device.fail_if(code > 100, Error::Undocumented);
    code
}

/// The field `high` with the next register below it. A write sets the bits `marks` beside it, and a read requires them.
fn pair(device: &mut Device, high: Field, marks: u8, request: Option<i32>) -> i32 {
    if let Some(code) = request {
        write_pair(device, high, marks, code);
        return code;
    }
    let [first, low, ..] = device.read_run(high, 2).to_le_bytes();
    device.fail_if(first & marks != marks, Error::NotReady);
    (high.code_in(first.into()) << 8) as i32 | i32::from(low)
}

/// Writes such a pair, high byte first.
fn write_pair(device: &mut Device, high: Field, marks: u8, code: i32) {
    device.write_bits(high, high.mask() | u32::from(marks), u32::from(marks) | code as u32 >> 8);
    device.write_field(Field::new(high.register.wrapping_add(1), 7, 0, high.access), code);
}

/// Gives the gauge the cell's capacity and internal resistance, except where it already holds a valid figure. Call it at
/// each boot: what the gauge has learned stays. Writing the resistance also switches on its measurement.
pub fn seed_gauge(charger: &mut Charger<impl Bus>, capacity_uah: i32, resistance_uohm: i32) -> Result {
    let device = &mut charger.device_of(ID)?;
    let capacity = CAPACITY.round(device.state, capacity_uah)?;
    let resistance = RESISTANCE.round(device.state, resistance_uohm)?;
    if !device.is_set(RDC_VALID) {
        write_pair(device, RDC_H, RDC_EN.mask() as u8, resistance.code);
    }
    if !device.is_set(CAPACITY_VALID) {
        // The low byte goes first as well, so that a failure never leaves half a capacity marked valid and kept.
        device.write_field(CAPACITY_L, capacity.code);
        write_pair(device, CAPACITY_H, VALID, capacity.code);
    }
    device.take_result()
}

/// Switches the gauge off and on, so that it starts again from the cell's voltage.
pub fn restart_gauge(charger: &mut Charger<impl Bus>) -> Result {
    charger.run_on(ID, |device| {
        device.write_field(GAUGE_EN, 0);
        device.write_field(GAUGE_EN, 1);
    })
}

/// The state of charge, in whole percent, at each of the gauge's open-circuit voltages from the lowest up.
pub fn read_ocv_table(charger: &mut Charger<impl Bus>) -> Result<[u8; OCV_TABLE_LEN]> {
    let mut table = [0; OCV_TABLE_LEN];
    charger.run_on(ID, |device| device.fetch(OCV_PCT0.register, &mut table)).map(|()| table)
}

/// Replaces that table. One that falls anywhere or passes 100 is [`Error::Range`]. After a bus error, write it again.
pub fn write_ocv_table(charger: &mut Charger<impl Bus>, table_pct: &[u8; OCV_TABLE_LEN]) -> Result {
    charger.device_of(ID)?;
    if !table_pct.is_sorted() || table_pct[OCV_TABLE_LEN - 1] > 100 {
        return Err(Error::Range);
    }
    charger.write_registers(OCV_PCT0.register, table_pct)
}
