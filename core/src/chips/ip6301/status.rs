//! The status snapshot.
//!
//! No bit says whether there is an input. The charge state tells while charging is enabled; the rest of the time the
//! driver follows the plug and unplug flags.

use super::registers::*;
use crate::charger::device::Device;
use crate::charger::status::{Outline, Phases};
use crate::charger::{Faults, Phase, Regulation, Source};

/// In the driver's memory: whether there is an input.
const PLUGGED: usize = 0;

const PLUG: u8 = VBUSPLUG_PENDING.mask() as u8;
const UNPLUG: u8 = VBUSOUT_PENDING.mask() as u8;
const TIMEOUTS: u8 = (CV_OV_TIME.mask() | CHG_OV_TIME.mask() | TK_OV_TIME.mask()) as u8;
const TIMED_OUT: u32 = 6;

/// By the code in CHG_STATE. The datasheet hides the meaning of 3 and 4.
const PHASES: Phases = {
    use Phase::*;
    Phases::new(&[NotCharging, Precharge, Fast, Charging, Charging, Full, NotCharging, NotCharging])
};

#[inline(never)]
fn note_input(device: &mut Device, plugged: bool) {
    if let Some(memory) = device.memory() {
        memory[PLUGGED] = plugged.into();
    }
}

/// Until there is better evidence, the plug that woke the chip is taken to be still there.
pub(super) fn guess_input(device: &mut Device) {
    let woken_by_plug = device.is_set(VBUS_PON);
    note_input(device, woken_by_plug);
}

/// Whichever call clears a plug or unplug flag, its news is kept. Both together most likely cancel out.
pub(super) fn write_noting_plugs(device: &mut Device, tx: &[u8]) {
    if let &[register, cleared, ..] = tx {
        if register == VBUSPLUG_PENDING.register() && matches!(cleared & (PLUG | UNPLUG), PLUG | UNPLUG) {
            note_input(device, cleared & PLUG != 0);
        }
    }
    device.send(tx);
}

pub(super) fn read(device: &mut Device) -> Outline {
    let flags = device.read_byte(VBUSPLUG_PENDING);
    let plugs = flags & (PLUG | UNPLUG);
    if plugs != 0 {
        // Flags left standing would lose their order. The read has kept them as events.
        device.write(VBUSPLUG_PENDING, (flags & !VBUSPLUG_PENDING.write_as_zero() | plugs).into());
    }
    let charge = device.read_byte(CHG_STATE);
    let state = CHG_STATE.code_in(charge.into());
    let phase = PHASES.at(state);
    if phase != Phase::NotCharging as u8 {
        note_input(device, true);
    } else if charge == 0 && plugs != PLUG && device.is_set(CHG_EN) {
        note_input(device, false);
    }
    let source = if device.state.memory()[PLUGGED] != 0 { Source::Unknown } else { Source::None };
    let faults = Faults::SAFETY_TIMER.when(state == TIMED_OUT || charge & TIMEOUTS != 0);
    Outline::new(source as u8, phase, Regulation::NONE, faults)
}
