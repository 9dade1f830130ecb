//! The status snapshot.

use super::registers::*;
use crate::charger::access::device::Device;
use crate::charger::bits::field::Run;
use crate::charger::{Faults, Phase, Regulation, Source, Status};

/// By the code in CHG_STAT.
const PHASES: [Phase; 8] = {
    use Phase::*;
    [NotCharging, Trickle, Precharge, Fast, Taper, Charging, TopOff, Full]
};

/// The source for a code in VBUS_STAT, with a good input.
fn source(vbus: u32) -> Source {
    match vbus {
        0 => Source::Detecting,
        1 => Source::Sdp,
        2 => Source::Cdp,
        3 => Source::Dcp,
        5 => Source::Proprietary,
        6 => Source::HighVoltage,
        8 => Source::TypeCDefault,
        9 => Source::TypeCMedium,
        10 => Source::TypeCHigh,
        // The chip's own boost, and a sink on the port.
        7 | 11 | 12 => Source::None,
        _ => Source::Unknown,
    }
}

pub(super) fn read(device: &mut Device) -> Status {
    let word = device.read_run(PG_STAT, 4);
    let port = device.read(LQD_STAT);
    let run = Run { first: PG_STAT.register, word };

    let (vbus, zone) = (run.code(VBUS_STAT), run.code(TS_STAT));
    let boosting = vbus == 7 || vbus == 12;
    // The chip also charges from a source that is below a raised power-good threshold.
    let is_usable = run.is_set(PG_STAT) || (vbus != 0 && !run.is_set(VBUS_FAULT_STAT));
    let source = if is_usable { source(vbus) } else { Source::None };
    // While boosting, the two input loops' bits tell of the boost output.
    let input_loops = Regulation::INPUT_CURRENT.when(run.is_set(IINDPM_STAT))
        | Regulation::INPUT_VOLTAGE.when(run.is_set(VINDPM_STAT));
    let regulation = input_loops.when(!boosting)
        | Regulation::THERMAL.when(run.is_set(TREG_STAT))
        | Regulation::SYSTEM_VOLTAGE.when(run.is_set(VSYS_STAT))
        | Regulation::BATTERY_TEMPERATURE.when(zone > 2);
    let faults = Faults::INPUT_OVER_VOLTAGE.when(run.is_set(VBUS_FAULT_STAT))
        | Faults::BATTERY.when(run.is_set(BAT_FAULT_STAT))
        | Faults::SYSTEM.when(run.is_set(VSYS_FAULT_STAT))
        | Faults::BOOST.when(run.is_set(OTG_FAULT_STAT))
        | Faults::DIE_HOT.when(run.is_set(TSHUT_STAT))
        | Faults::BATTERY_COLD.when(zone == 1)
        | Faults::BATTERY_HOT.when(zone == 2)
        | Faults::SAFETY_TIMER.when(run.is_set(SAFETY_TMR_STAT))
        | Faults::WATCHDOG.when(run.is_set(WD_STAT))
        | Faults::PORT.when(port & CC_FAULT_STAT.down_to(LQD_STAT).mask() != 0);
    let phase = CHG_STAT.select(run.byte(CHG_STAT), &PHASES);
    Status { input_present: source != Source::None, boosting, source, phase, regulation, faults, ..Status::IDLE }
}
