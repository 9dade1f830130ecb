//! The status snapshot.

use super::registers::*;
use super::ChargeTimer;
use crate::charger::device::Device;
use crate::charger::{Events, Faults, Occurred, Phase, Presence, Regulation, Source, Status};
use crate::Result;

/// Whether the last status found the system rail low.
const WAS_LOW: usize = 0;

const UNUSABLE_INPUT: u8 = (ST_VBATN.mask() | ST_DCOVL.mask() | ST_DCUVL.mask()) as u8;
const STOPS_CHARGING: u8 = (ST_BATOV.mask() | ST_OVT.mask() | ST_BATHT.mask() | ST_BATLT.mask()) as u8;
const RAIL_FAULTS: u8 = (ST_OCLDC4.down_to(ST_OCLDC1).mask() | ST_OCLLDO2.down_to(ST_OCLLDO1).mask()) as u8;
/// A string that the board leaves unused is no fault.
const BACKLIGHT_FAULTS: u8 = (ST_OSD2.down_to(ST_OOD1).mask() | ST_OVD.mask()) as u8;

pub(super) fn read(device: &mut Device) -> Result<Status> {
    let [control] = device.read_array(CHG_EN.register)?;
    let [port, errors, cycle, system, rails, backlight] = device.read_array(ST_USBAC.register)?;
    let plugged = ST_USBAC.is_set(port);
    let input_present = plugged && errors & UNUSABLE_INPUT == 0;
    let source = match ST_STYP.code_in(port.into()) {
        _ if !input_present => Source::None,
        _ if ST_DTBSY.is_set(port) || !ST_PSDST.is_set(port) => Source::Detecting,
        1 => Source::Sdp,
        2 => Source::Cdp,
        3 => Source::Dcp,
        _ => Source::Unknown,
    };
    let timer = ST_TMER.code_in(cycle.into()) as i32;
    let timed_out = timer == ChargeTimer::PrechargeExpired as i32 || timer == ChargeTimer::ChargeExpired as i32;
    let free_to_charge = input_present && CHG_EN.is_set(control) && errors & STOPS_CHARGING == 0 && !timed_out;
    let phase = match ST_CGMD.code_in(cycle.into()) {
        1 if ST_TRCHG.is_set(cycle) => Phase::Trickle,
        1 => Phase::Precharge,
        2 => Phase::Fast,
        3 => Phase::Taper,
        // ST_CGED1 stays set until an unplug, also through a later cycle that something cuts short.
        _ if ST_CGED1.is_set(cycle) && free_to_charge => Phase::Full,
        _ => Phase::NotCharging,
    };
    // The cell helps to feed the system only once the input is at its limit.
    let regulation = Regulation::INPUT_CURRENT.when(input_present && DISCHG.is_set(control));
    let faults = Faults::INPUT_OVER_VOLTAGE.when(ST_DCOVL.is_set(errors))
        | Faults::INPUT.when(plugged && !input_present && !ST_DCOVL.is_set(errors))
        | Faults::BATTERY_OVER_VOLTAGE.when(ST_BATOV.is_set(errors))
        | Faults::BATTERY_COLD.when(ST_BATLT.is_set(errors))
        | Faults::BATTERY_HOT.when(ST_BATHT.is_set(errors) || ST_DISBAT.is_set(errors))
        | Faults::DIE_HOT.when(ST_OVT.is_set(errors) || ST_TSD.is_set(system))
        | Faults::SAFETY_TIMER.when(timed_out)
        | Faults::OUTPUT.when(rails & RAIL_FAULTS != 0 || backlight & BACKLIGHT_FAULTS != 0);

    // A low system rail is a flat cell, which wants charging: an event, not a fault.
    let low = ST_VSYS_LOW.is_set(system);
    if core::mem::replace(&mut device.state.memory[WAS_LOW], low.into()) == 0 && low {
        device.state.record(Occurred { events: Events::BATTERY_LOW, faults: Faults::NONE });
    }
    Ok(Status { input_present, boosting: false, source, battery: Presence::Unknown, phase, regulation, faults })
}
