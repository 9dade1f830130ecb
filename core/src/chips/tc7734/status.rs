//! The status snapshot.

use super::registers::*;
use super::values::ChargeTimer;
use crate::charger::access::device::Device;
use crate::charger::access::state::Note;
use crate::charger::bits::field::Run;
use crate::charger::{Events, Faults, Phase, Regulation, Source, Status};

/// Whether the last status found the system rail low.
const WAS_LOW: Note = Note(0);

const UNUSABLE_INPUT: u32 = ST_VBATN.mask() | ST_DCOVL.mask() | ST_DCUVL.mask();
const STOPS_CHARGING: u32 = ST_BATOV.mask() | ST_OVT.mask() | ST_BATHT.mask() | ST_BATLT.mask();
const RAIL_FAULTS: u32 = ST_OCLDC4.down_to(ST_OCLDC1).mask() | ST_OCLLDO2.down_to(ST_OCLLDO1).mask();
/// A string that the board leaves unused is no fault.
const BACKLIGHT_FAULTS: u32 = ST_OSD2.down_to(ST_OOD1).mask() | ST_OVD.mask();

pub(super) fn read(device: &mut Device) -> Status {
    let control = device.read_byte(CHG_EN);
    let word = device.read_run(ST_USBAC, 4);
    let output_faults = device.read(ST_OCLDC1) & RAIL_FAULTS | device.read(ST_OVD) & BACKLIGHT_FAULTS;
    let run = Run { first: ST_USBAC.register, word };
    let errors = word >> 8;

    let plugged = run.is_set(ST_USBAC);
    let input_present = plugged && errors & UNUSABLE_INPUT == 0;
    let source = if input_present { source(word) } else { Source::None };
    let timer = run.code(ST_TMER) as i32;
    let timed_out = timer == ChargeTimer::PrechargeExpired as i32 || timer == ChargeTimer::ChargeExpired as i32;
    let free_to_charge = input_present && CHG_EN.is_set(control) && errors & STOPS_CHARGING == 0 && !timed_out;
    let phase = match run.code(ST_CGMD) {
        1 if run.is_set(ST_TRCHG) => Phase::Trickle,
        1 => Phase::Precharge,
        2 => Phase::Fast,
        3 => Phase::Taper,
        // ST_CGED1 stays set until an unplug, also through a later cycle that something cuts short.
        _ if run.is_set(ST_CGED1) && free_to_charge => Phase::Full,
        _ => Phase::NotCharging,
    };
    // The cell helps to feed the system only once the input is at its limit.
    let regulation = Regulation::INPUT_CURRENT.when(input_present && DISCHG.is_set(control));
    let faults = Faults::INPUT_OVER_VOLTAGE.when(run.is_set(ST_DCOVL))
        | Faults::INPUT.when(plugged && !input_present && !run.is_set(ST_DCOVL))
        | Faults::BATTERY_OVER_VOLTAGE.when(run.is_set(ST_BATOV))
        | Faults::BATTERY_COLD.when(run.is_set(ST_BATLT))
        | Faults::BATTERY_HOT.when(run.is_set(ST_BATHT) || run.is_set(ST_DISBAT))
        | Faults::DIE_HOT.when(run.is_set(ST_OVT) || run.is_set(ST_TSD))
        | Faults::SAFETY_TIMER.when(timed_out)
        | Faults::OUTPUT.when(output_faults != 0);

    if run.is_set(ST_VSYS_LOW) != (device.note(WAS_LOW) != 0) {
        note_low_rail(device);
    }
    Status { input_present, source, phase, regulation, faults, ..Status::IDLE }
}

/// What detection has found, given the register of ST_STYP.
pub(super) fn source(detection: u32) -> Source {
    match ST_STYP.code_in(detection) {
        _ if ST_DTBSY.code_in(detection) != 0 || ST_PSDST.code_in(detection) == 0 => Source::Detecting,
        1 => Source::Sdp,
        2 => Source::Cdp,
        3 => Source::Dcp,
        _ => Source::Unknown,
    }
}

/// A low system rail is a flat cell, which wants charging: an event, not a fault.
fn note_low_rail(device: &mut Device) {
    let is_low = device.read_surely(ST_VSYS_LOW) & ST_VSYS_LOW.mask() != 0;
    device.raised |= Events::BATTERY_LOW.when(is_low && device.note(WAS_LOW) == 0 && device.is_ok());
    device.set_note(WAS_LOW, is_low.into());
}
