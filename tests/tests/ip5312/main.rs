//! The IP5312's driver on its emulator, against bytes worked out from the datasheet.

mod adc;
mod charge;
mod output;
mod pins;
mod settings;
mod status;

use cellkeeper_sim::Source;
use cellkeeper_tests::Rig;

fn rig() -> Rig {
    Rig::new("ip5312")
}

/// With the cell charging from 5 V.
fn plugged() -> Rig {
    let rig = rig();
    rig.sim().plug(Source::DCP);
    rig.sim().advance_ms(1000);
    rig
}

/// With these bytes in their registers, which the chip no longer updates.
fn frozen(bytes: &[(u8, u16)]) -> Rig {
    let rig = rig();
    rig.sim().set_frozen(true);
    bytes.iter().for_each(|&(register, value)| rig.sim().poke(register, value));
    rig
}

/// Some bits of a register. The reserved ones have no known value, and changing one is a breach.
fn bits(rig: &Rig, register: u8, mask: u16) -> u16 {
    rig.sim().peek(register) & mask
}
