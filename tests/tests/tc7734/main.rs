//! The TC7734's driver on its emulator, against bytes worked out from the datasheet.

mod protection;
mod settings;
mod status;
mod supervised;
mod system;

use cellkeeper_sim::Source;
use cellkeeper_tests::Rig;

fn rig() -> Rig {
    Rig::new("tc7734")
}

/// With the source detected and the cell charging.
fn plugged(source: Source) -> Rig {
    let rig = rig();
    rig.sim().plug(source);
    rig.sim().advance_ms(1000);
    rig
}
