//! The status snapshot.

use super::adc;
use super::registers::*;
use super::values::TypeCState;
use crate::charger::access::device::Device;
use crate::charger::bits::field::Run;
use crate::charger::{Faults, Phase, Presence, Regulation, Source, Status};

/// By the code in CHG_STAT.
const PHASES: [Phase; 8] = {
    use Phase::*;
    [NotCharging, Trickle, Precharge, Fast, Taper, Full, Charging, Charging]
};

/// In RID_RESULT: the ID pin is grounded, so an OTG device is attached.
const RID_GROUND: u32 = 1 << 3;

pub(super) fn read(device: &mut Device) -> Status {
    let word = device.read_run(CHG_STAT, 4);
    let run = Run { first: CHG_STAT.register, word };
    let fault = device.read_byte(CHG_FAULT);
    let port = device.read_byte(CC_STATE);
    let port_state = CC_STATE.code_in(port.into());
    let input_present = run.is_set(VBUS_GD);

    let offer = if port_state == TypeCState::AttachedSink as u32 { CC_POWER.code_in(port.into()) } else { 0 };
    let source = match (offer, run.code(BC_RESULT)) {
        _ if !input_present => Source::None,
        (3, _) => Source::TypeCHigh,
        (2, _) => Source::TypeCMedium,
        _ if device.is_set(BC_BUSY) => Source::Detecting,
        (_, 2) => Source::Cdp,
        (_, 3) => Source::Dcp,
        (1, _) => Source::TypeCDefault,
        (_, 1) => Source::Sdp,
        _ => Source::Unknown,
    };

    // No bit says that the boost runs, so this is what starts it less what stops it.
    let accessory = run.code(RID_RESULT) & RID_GROUND != 0 || port_state == TypeCState::AttachedSource as u32;
    let boosting = !input_present
        && !BOOST_FAULT.is_set(fault)
        && NTC_FAULT.code_in(fault.into()) < 4
        && device.is_set(BOOST_EN) | (accessory && device.is_set(AUTO_BOOST_EN));

    // With no input, only the cell can be powering the chip. Revision D's detection bits do not work.
    let battery = match () {
        _ if !input_present => Presence::Present,
        _ if run.is_set(REVISION_D) => presence(adc::code_of(device.read_run(OCV_H, 2)) != 0),
        _ if run.is_set(BAT_DET_VALID) => presence(run.is_set(BAT_PRESENT)),
        _ => Presence::Unknown,
    };

    let regulation = Regulation::INPUT_CURRENT.when(run.is_set(IINLIM_STAT))
        | Regulation::INPUT_VOLTAGE.when(run.is_set(VINDPM_STAT))
        | Regulation::THERMAL.when(run.is_set(TREG_STAT));
    let (cause, zone) = (CHG_FAULT.code_in(fault.into()), NTC_FAULT.code_in(fault.into()) & 3);
    let faults = Faults::INPUT.when(cause == 1)
        | Faults::DIE_HOT.when(cause == 2)
        | Faults::SAFETY_TIMER.when(cause == 3)
        | Faults::BATTERY_COLD.when(zone == 1)
        | Faults::BATTERY_HOT.when(zone == 2)
        | Faults::BATTERY_OVER_VOLTAGE.when(BAT_OV_FAULT.is_set(fault))
        | Faults::BOOST.when(BOOST_FAULT.is_set(fault))
        | Faults::WATCHDOG.when(WD_FAULT.is_set(fault))
        | Faults::SYSTEM.when(run.is_set(VSYS_OV_STAT));
    Status { input_present, boosting, source, battery, phase: CHG_STAT.select(word, &PHASES), regulation, faults }
}

fn presence(present: bool) -> Presence {
    if present {
        Presence::Present
    } else {
        Presence::Absent
    }
}
