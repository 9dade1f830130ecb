//! The IP6301's driver on its emulator, against bytes worked out from the datasheet.

mod adc;
mod settings;
mod status;
mod system;

use cellkeeper_core::charger::Property::ChargeEnable;
use cellkeeper_sim::Source;
use cellkeeper_tests::Rig;

fn rig() -> Rig {
    Rig::new("ip6301")
}

/// With a source, and charging still disabled.
fn plugged() -> Rig {
    let rig = rig();
    rig.sim().plug(Source::DCP);
    rig.sim().advance_ms(1000);
    rig
}

fn charging() -> Rig {
    let mut rig = plugged();
    rig.charger.set(ChargeEnable, 1).unwrap();
    rig.sim().advance_ms(10_000);
    rig
}
