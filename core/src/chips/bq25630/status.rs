//! The status snapshot.

use super::registers::*;
use crate::charger::device::Device;
use crate::charger::{Faults, Phase, Presence, Regulation, Source, Status};
use crate::Result;

/// By the code in CHG_STAT.
const PHASES: [Phase; 8] = {
    use Phase::*;
    [NotCharging, Trickle, Precharge, Fast, Taper, Charging, TopOff, Full]
};

pub(super) fn read(device: &mut Device) -> Result<Status> {
    let [power, charge, vbus, fault] = device.read_array(PG_STAT.register)?;
    let [port] = device.read_array(LQD_STAT.register)?;
    let vbus = VBUS_STAT.code_in(vbus.into());
    let zone = TS_STAT.code_in(fault.into());
    let boosting = vbus == 7 || vbus == 12;
    let input_present = PG_STAT.is_set(power) && !boosting && vbus != 11;
    let source = match vbus {
        _ if !input_present => Source::None,
        0 => Source::Detecting,
        1 => Source::Sdp,
        2 => Source::Cdp,
        3 => Source::Dcp,
        5 => Source::Proprietary,
        6 => Source::HighVoltage,
        8 => Source::TypeCDefault,
        9 => Source::TypeCMedium,
        10 => Source::TypeCHigh,
        _ => Source::Unknown,
    };
    // While boosting, the two input loops' bits tell of the boost output.
    let regulation = Regulation::INPUT_CURRENT.when(IINDPM_STAT.is_set(power) && !boosting)
        | Regulation::INPUT_VOLTAGE.when(VINDPM_STAT.is_set(power) && !boosting)
        | Regulation::THERMAL.when(TREG_STAT.is_set(power))
        | Regulation::SYSTEM_VOLTAGE.when(VSYS_STAT.is_set(power))
        | Regulation::BATTERY_TEMPERATURE.when(zone > 2);
    let faults = Faults::INPUT_OVER_VOLTAGE.when(VBUS_FAULT_STAT.is_set(fault))
        | Faults::BATTERY.when(BAT_FAULT_STAT.is_set(fault))
        | Faults::SYSTEM.when(VSYS_FAULT_STAT.is_set(fault))
        | Faults::BOOST.when(OTG_FAULT_STAT.is_set(fault))
        | Faults::DIE_HOT.when(TSHUT_STAT.is_set(fault))
        | Faults::BATTERY_COLD.when(zone == 1)
        | Faults::BATTERY_HOT.when(zone == 2)
        | Faults::SAFETY_TIMER.when(SAFETY_TMR_STAT.is_set(power))
        | Faults::WATCHDOG.when(WD_STAT.is_set(power))
        | Faults::PORT.when(CC_FAULT_STAT.is_set(port) || LQD_STAT.is_set(port));
    let phase = PHASES.get(CHG_STAT.code_in(charge.into()) as usize).copied().unwrap_or(Phase::Charging);
    Ok(Status { input_present, boosting, source, battery: Presence::Unknown, phase, regulation, faults })
}
