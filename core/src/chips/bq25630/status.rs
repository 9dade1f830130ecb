//! The status snapshot.

use super::registers::*;
use crate::charger::device::Device;
use crate::charger::field::Field;
use crate::charger::status::{sources, Outline, Phases};
use crate::charger::{Faults, Phase, Regulation, Source};

/// By the code in CHG_STAT.
const PHASES: Phases = {
    use Phase::*;
    Phases::new(&[NotCharging, Trickle, Precharge, Fast, Taper, Charging, TopOff, Full])
};

/// By the code in VBUS_STAT, with a good input. The gaps are the chip's own boost, and a sink on the port.
static SOURCES: [u8; 13] = {
    use Source::*;
    sources([
        Detecting,
        Sdp,
        Cdp,
        Dcp,
        Unknown,
        Proprietary,
        HighVoltage,
        None,
        TypeCDefault,
        TypeCMedium,
        TypeCHigh,
        None,
        None,
    ])
};

pub(super) fn read(device: &mut Device) -> Outline {
    let word = device.read(const { span(PG_STAT, 4) });
    let port = device.read(LQD_STAT);
    let code = |field: Field| field.code_in_word(PG_STAT, word) as usize;
    let is_set = |field| code(field) != 0;

    let (vbus, zone) = (code(VBUS_STAT), code(TS_STAT));
    let boosting = vbus == 7 || vbus == 12;
    // The chip also charges from a source that is below a raised power-good threshold.
    let is_usable = is_set(PG_STAT) || (vbus != 0 && !is_set(VBUS_FAULT_STAT));
    let source =
        if is_usable { SOURCES.get(vbus).map_or(Source::Unknown as u8, |&source| source) } else { Source::None as u8 };
    // While boosting, the two input loops' bits tell of the boost output.
    let input_loops =
        Regulation::INPUT_CURRENT.when(is_set(IINDPM_STAT)) | Regulation::INPUT_VOLTAGE.when(is_set(VINDPM_STAT));
    let regulation = input_loops.when(!boosting)
        | Regulation::THERMAL.when(is_set(TREG_STAT))
        | Regulation::SYSTEM_VOLTAGE.when(is_set(VSYS_STAT))
        | Regulation::BATTERY_TEMPERATURE.when(zone > 2);
    let faults = Faults::INPUT_OVER_VOLTAGE.when(is_set(VBUS_FAULT_STAT))
        | Faults::BATTERY.when(is_set(BAT_FAULT_STAT))
        | Faults::SYSTEM.when(is_set(VSYS_FAULT_STAT))
        | Faults::BOOST.when(is_set(OTG_FAULT_STAT))
        | Faults::DIE_HOT.when(is_set(TSHUT_STAT))
        | Faults::BATTERY_COLD.when(zone == 1)
        | Faults::BATTERY_HOT.when(zone == 2)
        | Faults::SAFETY_TIMER.when(is_set(SAFETY_TMR_STAT))
        | Faults::WATCHDOG.when(is_set(WD_STAT))
        | Faults::PORT.when(port & CC_FAULT_STAT.down_to(LQD_STAT).mask() != 0);
    Outline::new(source, PHASES.at(code(CHG_STAT) as u32), regulation, faults).with_boosting(boosting)
}
