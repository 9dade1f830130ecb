//! The status snapshot.
//!
//! No bit says whether there is an input. The charge state tells while charging is enabled; the rest of the time the
//! driver follows the plug and unplug flags.

use super::flags::PLUG_BANK;
use super::registers::*;
use crate::charger::access::device::Device;
use crate::charger::access::state::Note;
use crate::charger::bits::field::Field;
use crate::charger::{Faults, Phase, Source, Status};

/// Whether there is an input.
const PLUGGED: Note = Note(0);
/// Whether the chip has been given that in [`LAST_FLAG`].
const IS_STORED: Note = Note(1);

const PLUG: u8 = VBUSPLUG_PENDING.mask() as u8;
const UNPLUG: u8 = VBUSOUT_PENDING.mask() as u8;
const TIMEOUTS: u8 = (CV_OV_TIME.mask() | CHG_OV_TIME.mask() | TK_OV_TIME.mask()) as u8;
const TIMED_OUT: u32 = 6;

/// By the code in CHG_STATE. The datasheet hides the meaning of 3 and 4.
const PHASES: [Phase; 8] = {
    use Phase::*;
    [NotCharging, Precharge, Fast, Charging, Charging, Full, NotCharging, NotCharging]
};

/// The masks of the two flags switch nothing, as there is no interrupt pin. So they can carry what is known of the input
/// through a reboot of the MCU: that of the last flag is clear.
const LAST_FLAG: Field = VBUSOUT_MASK.down_to(VBUSPLUG_MASK);
const WAS_UNPLUGGED: i32 = 0b01;
const WAS_PLUGGED: i32 = 0b10;
const NOTHING_STORED: u32 = 0b11;

pub(super) fn store_input(device: &mut Device) {
    device.hold(LAST_FLAG, if device.note(PLUGGED) != 0 { WAS_PLUGGED } else { WAS_UNPLUGGED });
    device.set_note(IS_STORED, 1);
}

/// A reset of the chip loses its flags, but also shows in the masks and renews the reason for power-on.
fn notice_reset(device: &mut Device) {
    let is_reset = |masks| LAST_FLAG.code_in(masks) == NOTHING_STORED;
    if device.note(IS_STORED) != 0 && is_reset(device.read(LAST_FLAG)) && is_reset(device.read_surely(LAST_FLAG)) {
        let reasons = device.read_surely(VBUS_PON) as u8;
        // The watchdog brings the power back with or without an input.
        if fresh_plugs(device) == 0 && !WDOG_PON.is_set(reasons) {
            device.set_note(PLUGGED, VBUS_PON.is_set(reasons).into());
        }
        device.set_note(IS_STORED, 0);
    }
}

/// The plug and unplug flags that have been seen since the last status.
fn fresh_plugs(device: &Device) -> u8 {
    let [flags, ..] = device.state.fresh_flags;
    flags & (PLUG | UNPLUG)
}

/// With nothing stored, the plug that woke the chip is taken to be still there until there is better evidence.
pub(super) fn recall_input(device: &mut Device) {
    let plugged = match device.read_field(LAST_FLAG) {
        WAS_PLUGGED => true,
        WAS_UNPLUGGED => false,
        _ => device.is_set(VBUS_PON),
    };
    device.set_note(PLUGGED, plugged.into());
}

/// Whichever call clears a plug or unplug flag, its news is kept. Both together most likely cancel out.
pub(super) fn write_noting_plugs(device: &mut Device, tx: &[u8]) {
    if let &[register, cleared, ..] = tx {
        if register == VBUSPLUG_PENDING.register && matches!(cleared & (PLUG | UNPLUG), PLUG | UNPLUG) {
            device.set_note(PLUGGED, (cleared & PLUG != 0).into());
        }
    }
    device.transfer(tx, &mut []);
}

pub(super) fn read(device: &mut Device) -> Status {
    // Flags left standing would lose their order.
    device.clear_flags(&PLUG_BANK, PLUG | UNPLUG);
    notice_reset(device);
    let mut charge = device.read_byte(CHG_STATE);
    let is_enabled = device.is_set(CHG_EN);
    if shows_input(device, charge, is_enabled).is_some_and(|plugged| plugged != (device.note(PLUGGED) != 0)) {
        // The note may outlast the evidence, so one read is not enough.
        charge = device.read_surely(CHG_STATE) as u8;
        let is_enabled = device.read_surely(CHG_EN) & CHG_EN.mask() != 0;
        if let Some(plugged) = shows_input(device, charge, is_enabled) {
            device.set_note(PLUGGED, plugged.into());
        }
    }
    let input_present = device.note(PLUGGED) != 0;
    let timed_out = CHG_STATE.code_in(charge.into()) == TIMED_OUT || charge & TIMEOUTS != 0;
    Status {
        input_present,
        source: if input_present { Source::Unknown } else { Source::None },
        phase: CHG_STATE.select(charge.into(), &PHASES),
        faults: Faults::SAFETY_TIMER.when(timed_out),
        ..Status::IDLE
    }
}

/// Whether the charge state shows an input or shows none, if it tells. Just after a plug it is still idle.
fn shows_input(device: &Device, charge: u8, is_enabled: bool) -> Option<bool> {
    if CHG_STATE.select(charge.into(), &PHASES) != Phase::NotCharging {
        Some(true)
    } else {
        (charge == 0 && fresh_plugs(device) != PLUG && is_enabled).then_some(false)
    }
}
