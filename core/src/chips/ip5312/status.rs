//! The status snapshot.

use super::registers::*;
use super::thermistor::{self, COLD, HOT};
use crate::charger::access::device::Device;
use crate::charger::{Faults, Phase, Regulation, Source, Status};

/// By the code in CHG_STATE. The chip's trickle phase is its only reduced one, and its end-of-charge check is a pause
/// within the taper.
const PHASES: [Phase; 8] = {
    use Phase::*;
    [NotCharging, Precharge, Fast, Taper, Taper, Full, NotCharging, Charging]
};
const CHECKING: u32 = 4;
const FULL: u32 = 5;
const TIMED_OUT: u32 = 6;
/// In CHG_EN_STATE.
const CURRENT_FLOWS: u32 = 3;

/// The high byte of 4.46 V on the system rail, which is more than any cell gives.
const BOOSTED: i32 = 0x25;

pub(super) fn read(device: &mut Device) -> Status {
    let charge = device.read_byte(CHG_STATE);
    let input_present = CHG_EN_STATE.is_set(charge);
    let state = CHG_STATE.code_in(charge.into());
    let is_active =
        CHG_EN_STATE.code_in(charge.into()) == CURRENT_FLOWS || (input_present && (state == CHECKING || state == FULL));
    let phase = if is_active { CHG_STATE.select(charge.into(), &PHASES) } else { Phase::NotCharging };
    let mut faults = Faults::SAFETY_TIMER.when(CHG_OVTIME.down_to(TK_OVTIME).is_set(charge) || state == TIMED_OUT);
    let mut regulation = Regulation::NONE;
    if thermistor::is_watched(device) {
        let ntc = device.read_byte(NTC_IN);
        faults |= match NTC_IN.code_in(ntc.into()) {
            _ if !NTC_SC.is_set(ntc) => Faults::THERMISTOR,
            HOT => Faults::BATTERY_HOT,
            COLD => Faults::BATTERY_COLD,
            _ => Faults::NONE,
        };
        regulation = Regulation::BATTERY_TEMPERATURE.when(NTC_MIN_CHG.is_set(ntc));
    }
    // The register that says whether the boost runs has no known address, so its output is measured.
    let boosting = !input_present && device.is_set(VSYS_EN) && device.read_field(SYSVADC_HIGH) >= BOOSTED;
    let source = if input_present { Source::Unknown } else { Source::None };
    Status { input_present, boosting, source, phase, regulation, faults, ..Status::IDLE }
}
