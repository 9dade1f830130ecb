//! The status snapshot.
//!
//! No bit says whether there is an input. The charge state tells while charging is enabled; the rest of the time the
//! driver follows the plug and unplug flags.

use super::registers::*;
use crate::charger::device::Device;
use crate::charger::{Faults, Phase, Source, Status};
use crate::Result;

/// In the driver's memory: whether there is an input.
const PLUGGED: usize = 0;

const PLUG: u8 = VBUSPLUG_PENDING.mask() as u8;
const UNPLUG: u8 = VBUSOUT_PENDING.mask() as u8;
const TIMEOUTS: u8 = (CV_OV_TIME.mask() | CHG_OV_TIME.mask() | TK_OV_TIME.mask()) as u8;
const TIMED_OUT: u32 = 6;

/// By the code in CHG_STATE. The datasheet hides the meaning of 3 and 4.
const PHASES: [Phase; 6] = {
    use Phase::*;
    [NotCharging, Precharge, Fast, Charging, Charging, Full]
};

/// Until there is better evidence, the plug that woke the chip is taken to be still there.
pub(super) fn guess_input(device: &mut Device) -> Result {
    device.state.memory[PLUGGED] = device.read_field(VBUS_PON)?;
    Ok(())
}

/// Whichever call clears a plug or unplug flag, its news is kept. Both together most likely cancel out.
pub(super) fn write_noting_plugs(device: &mut Device, tx: &[u8]) -> Result {
    if let &[register, cleared, ..] = tx {
        if register == VBUSPLUG_PENDING.register && matches!(cleared & (PLUG | UNPLUG), PLUG | UNPLUG) {
            device.state.memory[PLUGGED] = (cleared & PLUG != 0).into();
        }
    }
    device.transfer(tx, &mut [])
}

pub(super) fn read(device: &mut Device) -> Result<Status> {
    let [flags] = device.read_array(VBUSPLUG_PENDING.register)?;
    let plugs = flags & (PLUG | UNPLUG);
    if plugs != 0 {
        // Flags left standing would lose their order. The read has kept them as events.
        device.write(&[VBUSPLUG_PENDING.register, flags & !VBUSPLUG_PENDING.write_as_zero | plugs])?;
    }
    let [charge] = device.read_array(CHG_STATE.register)?;
    let state = CHG_STATE.code_in(charge.into());
    let phase = PHASES.get(state as usize).copied().unwrap_or(Phase::NotCharging);
    if phase != Phase::NotCharging {
        device.state.memory[PLUGGED] = 1;
    } else if charge == 0 && plugs != PLUG && device.is_set(CHG_EN)? {
        device.state.memory[PLUGGED] = 0;
    }
    let input_present = device.state.memory[PLUGGED] != 0;
    let source = if input_present { Source::Unknown } else { Source::None };
    let faults = Faults::SAFETY_TIMER.when(state == TIMED_OUT || charge & TIMEOUTS != 0);
    Ok(Status { input_present, source, phase, faults, ..Status::IDLE })
}
