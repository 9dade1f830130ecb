//! Measuring on battery under a supervisor. The running ADC draws 260 µA, so one poll starts a single conversion of the
//! channels that it needs, and asks for another poll to fetch it.

use super::adc::{self, AGE_MS, ASKED, CHANNELS, IBAT, LAST_VBAT, RUN, SHOT, SINGLE, TS, UNREAD, VBAT};
use super::flags::flag;
use super::registers::*;
use crate::charger::access::device::Device;
use crate::charger::driver::chip::Sampling;
use crate::charger::Flags;

/// In [`SHOT`]: a poll has started a conversion.
const STARTED: u16 = 1;
/// The same, by a poll that came too late for the one before.
const STARTED_LATE: u16 = 2;

/// The ten channels, among the other bits of their two registers.
const ALL: u32 = 0xC0FF;
/// In ADC_SAMPLE: 10 effective bits or more, in half the time of the finest setting.
const TEN_BITS: u32 = 1;
/// A channel takes 12 ms. This is enough for all ten.
const CONVERSION_MS: u16 = 150;
/// A result that is fetched later than this may be from before a sleep.
const FRESH_MS: u16 = 10_000;
/// On a battery below 3.2 V, a conversion with the TS channel on never ends. This code is 3.3 V.
const LOWEST_VBAT_WITH_TS: u16 = 2640;

pub(super) fn convert_once(device: &mut Device) -> Sampling {
    let control = device.read_run(EN_ADC, 3);
    let (mode, disabled) = (control & (RUN | SINGLE), control >> 8);
    let is_done = mode == SINGLE && device.is_set(ADC_DONE_STAT);
    let (shot, age_ms) = (device.note(SHOT), device.note(AGE_MS));
    // Only the flag shows a result that nobody has fetched, as when firmware polls once at each boot.
    let is_inherited = shot == 0 && age_ms == 0 && Flags::from_bytes(device.state.fresh_flags).contains(flag::ADC_DONE);
    let vbat = device.note(LAST_VBAT);
    let mut with_thermistor = vbat == 0 || vbat >= LOWEST_VBAT_WITH_TS;
    device.ready_channels = Some(0);

    let mut next_shot = STARTED;
    if shot != 0 && mode == RUN | SINGLE {
        if age_ms < CONVERSION_MS {
            return Sampling::ComeBack(CONVERSION_MS - age_ms);
        }
        if disabled & TS != 0 {
            // The cell is too flat for the ADC.
            adc::stop(device);
            return Sampling::Read;
        }
        with_thermistor = false;
    } else if shot != 0 && is_done && age_ms <= FRESH_MS {
        device.ready_channels = Some(!disabled as u16);
        device.set_note(SHOT, 0);
        return Sampling::Read;
    } else if is_done && (shot != 0 || is_inherited) {
        // Firmware that never comes back in time gets results that are one poll old, rather than none.
        if shot != STARTED {
            device.ready_channels = Some(!disabled as u16);
        }
        next_shot = STARTED_LATE;
    }
    start(device, control, with_thermistor);
    device.set_note(SHOT, next_shot);
    Sampling::ComeBack(CONVERSION_MS)
}

/// It also converts what a direct read is waiting for, which would otherwise never get its turn.
fn start(device: &mut Device, control: u32, with_thermistor: bool) {
    let asked = device.note(ASKED);
    let wanted = (VBAT | IBAT | TS | u32::from(asked)) & !if with_thermistor { 0 } else { TS };
    let disabled = ALL & !wanted;
    if control >> 8 & ALL != disabled {
        device.write_bits(CHANNELS, ALL, disabled);
    }
    let control = device.read_surely(EN_ADC);
    adc::start(device, control & !ADC_SAMPLE.mask() | TEN_BITS << ADC_SAMPLE.lsb, disabled);
    device.set_note(UNREAD, asked);
    device.set_note(LAST_VBAT, 0);
}
