//! The status snapshot.

use super::adc;
use super::registers::*;
use super::TypeCState;
use crate::charger::device::Device;
use crate::charger::{Faults, Phase, Presence, Regulation, Source, Status};
use crate::Result;

/// By the code in CHG_STAT.
const PHASES: [Phase; 6] = {
    use Phase::*;
    [NotCharging, Trickle, Precharge, Fast, Taper, Full]
};

/// In RID_RESULT: the ID pin is grounded, so an OTG device is attached.
const RID_GROUND: u8 = 1 << 3;

pub(super) fn read(device: &mut Device) -> Result<Status> {
    let [charge, usb, power, id, fault] = device.read_array(CHG_STAT.register)?;
    let [port] = device.read_array(CC_STATE.register)?;
    let port_state = CC_STATE.code_in(port.into());
    let input_present = VBUS_GD.is_set(charge);

    let offer = if port_state == TypeCState::AttachedSink as u32 { CC_POWER.code_in(port.into()) } else { 0 };
    let source = match (offer, BC_RESULT.code_in(usb.into())) {
        _ if !input_present => Source::None,
        (3, _) => Source::TypeCHigh,
        (2, _) => Source::TypeCMedium,
        _ if device.is_set(BC_BUSY)? => Source::Detecting,
        (_, 2) => Source::Cdp,
        (_, 3) => Source::Dcp,
        (1, _) => Source::TypeCDefault,
        (_, 1) => Source::Sdp,
        _ => Source::Unknown,
    };

    // No bit says that the boost runs, so this is what starts it less what stops it.
    let accessory = usb & RID_GROUND != 0 || port_state == TypeCState::AttachedSource as u32;
    let boosting = !input_present
        && !BOOST_FAULT.is_set(fault)
        && NTC_FAULT.code_in(fault.into()) < 4
        && device.is_set(BOOST_EN)? | (accessory && device.is_set(AUTO_BOOST_EN)?);

    // With no input, only the cell can be powering the chip. Revision D's detection bits do not work.
    let battery = match () {
        _ if !input_present => Presence::Present,
        _ if REVISION_D.is_set(id) => presence(adc::read_result(device, OCV_H)? != 0),
        _ if BAT_DET_VALID.is_set(power) => presence(BAT_PRESENT.is_set(power)),
        _ => Presence::Unknown,
    };

    let regulation = Regulation::INPUT_CURRENT.when(IINLIM_STAT.is_set(power))
        | Regulation::INPUT_VOLTAGE.when(VINDPM_STAT.is_set(power))
        | Regulation::THERMAL.when(TREG_STAT.is_set(power));
    let (cause, zone) = (CHG_FAULT.code_in(fault.into()), NTC_FAULT.code_in(fault.into()) & 3);
    let faults = Faults::INPUT.when(cause == 1)
        | Faults::DIE_HOT.when(cause == 2)
        | Faults::SAFETY_TIMER.when(cause == 3)
        | Faults::BATTERY_COLD.when(zone == 1)
        | Faults::BATTERY_HOT.when(zone == 2)
        | Faults::BATTERY_OVER_VOLTAGE.when(BAT_OV_FAULT.is_set(fault))
        | Faults::BOOST.when(BOOST_FAULT.is_set(fault))
        | Faults::WATCHDOG.when(WD_FAULT.is_set(fault))
        | Faults::SYSTEM.when(VSYS_OV_STAT.is_set(power));
    let phase = PHASES.get(CHG_STAT.code_in(charge.into()) as usize).copied().unwrap_or(Phase::Charging);
    Ok(Status { input_present, boosting, source, battery, phase, regulation, faults })
}

fn presence(present: bool) -> Presence {
    if present {
        Presence::Present
    } else {
        Presence::Absent
    }
}
