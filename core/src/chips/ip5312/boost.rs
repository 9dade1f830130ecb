//! The output: starting the boost, its trims, and passing the input through.

use super::pins;
use super::registers::*;
use super::values::Guard;
use crate::charger::bits::field::Field;
use crate::charger::driver::scale::Scale;
use crate::charger::Charger;
use crate::chips::id::IP5312 as ID;
use crate::{Bus, Error, Result};

/// What the datasheet's recipe for a guard pin writes to IOPIN_CTL, two reserved bits included.
const GUARD_SIGNAL: u32 = 0xC1;

/// Starts the boost now, as the button would. It runs until a light load or until `BoostEnable` is cleared. While that
/// is clear, this is [`Error::Interlock`].
pub fn start_boost(charger: &mut Charger<impl Bus>) -> Result {
    charger.run_on(ID, |device| {
        device.require(EN_BST, true);
        device.write_field(EN_FORCE_BOOST, 1);
        device.write_field(FORCE_BOOST, 1);
        device.write_field(EN_FORCE_BOOST, 0);
    })
}

/// Moves the 5 V output, which is trimmed to about 5.1 V in each part, in steps of 66.7 mV. It rounds down, and returns
/// the change made. Calls add up until the chip sleeps or resets; one that gave [`Error::Bus`] may have counted.
pub fn adjust_boost_voltage(charger: &mut Charger<impl Bus>, change_uv: i32) -> Result<i32> {
    adjust(charger, BST_5V_VSET, &const { Scale::linear(0, 66_700, -31, 31) }, change_uv)
}

/// Like [`adjust_boost_voltage`], for that output's current limit of about 3 A, in steps of about 50 mA.
pub fn adjust_boost_current_limit(charger: &mut Charger<impl Bus>, change_ua: i32) -> Result<i32> {
    adjust(charger, BST_5V_ISET, &const { Scale::linear(0, 50_000, -63, 63) }, change_ua)
}

fn adjust(charger: &mut Charger<impl Bus>, trim: Field, steps: &Scale, change: i32) -> Result<i32> {
    let device = &mut charger.device_of(ID)?;
    let change = steps.round(device.state, change)?;
    let code = device.read_field(trim) + change.code;
    device.fail_if(!(0..=trim.code_in(u32::MAX) as i32).contains(&code), Error::Range);
    device.write_field(trim, code);
    device.take_result().map(|()| change.value)
}

/// Lets the output run from the input while the cell charges.
///
/// If a protocol chip on the input then asks for 9 or 12 V, that reaches the device on the output and can destroy it.
/// So the guard is set up first, and its pin cannot be changed until [`disable_pass_through`].
pub fn enable_pass_through(charger: &mut Charger<impl Bus>, guard: Guard) -> Result {
    charger.run_on(ID, |device| {
        let selector = match guard {
            Guard::Caller => None,
            Guard::RsetPin => Some(RSET_SEL),
            Guard::L4Pin => Some(L4_SEL),
        };
        if let Some(selector) = selector {
            device.write_bits(IOPIN_CTL, 0xFF, GUARD_SIGNAL);
            pins::route_signal(device, selector);
        }
        device.write_field(CHG_OUT, 1);
    })
}

/// Turns the output off while the cell charges, as after reset. A guard pin stays as it is.
pub fn disable_pass_through(charger: &mut Charger<impl Bus>) -> Result {
    charger.run_on(ID, |device| device.write_field(CHG_OUT, 0))
}
