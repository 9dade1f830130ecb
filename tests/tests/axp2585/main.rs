//! The AXP2585's driver on its emulator, against bytes worked out from the datasheet.

mod adc;
mod gauge;
mod led;
mod settings;
mod status;
mod system;

use cellkeeper_sim::Source;
use cellkeeper_tests::Rig;

fn rig() -> Rig {
    Rig::new("axp2585")
}

/// With the source and the battery detected, and the cell charging.
fn plugged(source: Source) -> Rig {
    let rig = rig();
    rig.sim().plug(source);
    rig.sim().advance_ms(5000);
    rig
}

/// A chip that stands still with these bytes in its registers.
fn showing(bytes: &[(u8, u16)]) -> Rig {
    let rig = rig();
    rig.sim().set_frozen(true);
    bytes.iter().for_each(|&(register, byte)| rig.sim().poke(register, byte));
    rig
}

fn peek<const N: usize>(rig: &Rig, registers: [u8; N]) -> [u16; N] {
    registers.map(|register| rig.sim().peek(register))
}
