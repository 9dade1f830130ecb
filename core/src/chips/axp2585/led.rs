//! The waveforms on the CHGLED pin: PWM and breathing.

use super::registers::*;
use super::values::LedMode;
use crate::charger::access::device::Device;
use crate::charger::bits::field::Field;
use crate::charger::driver::scale::Scale;
use crate::charger::Charger;
use crate::chips::id::AXP2585 as ID;
use crate::{Bus, Error, Result};

/// The PWM clock at code 0. Each further code halves it.
const CLOCK_HZ: u32 = 1_000_000;
const LAST_CLOCK: u32 = 7;
/// A time unit is a quarter of a millisecond at code 0. Each further code doubles it.
const LAST_UNIT: u32 = 8;
const WHOLE_MPCT: u32 = 100_000;

/// Breathing runs at 5 kHz in steps of 1 %. That period is shorter than any time unit, as the chip requires.
const BREATH_CLOCK: u32 = 1;
const BREATH_PERIOD: u32 = 100;

/// One breath of the CHGLED pin. A duty is the share of the time that the pin is high, and an LED is lit while it is low.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub struct Breathing {
    /// The lowest duty. It rounds down to a whole percent.
    pub min_duty_mpct: u32,
    /// The highest duty, at least one percent above the lowest.
    pub max_duty_mpct: u32,
    /// The time at the lowest duty, from 1 to 16320 ms.
    pub low_ms: u32,
    /// The time of the rise: 0.25 to 16320 ms for each percent.
    pub rise_ms: u32,
    /// The time at the highest duty, from 1 to 16320 ms.
    pub high_ms: u32,
    /// The time of the fall. It and the rise may differ by a factor of 127.
    pub fall_ms: u32,
}

impl Breathing {
    /// A breath over the whole range of duty, with these times. They round down.
    pub const fn new(low_ms: u32, rise_ms: u32, high_ms: u32, fall_ms: u32) -> Self {
        Self { min_duty_mpct: 0, max_duty_mpct: WHOLE_MPCT, low_ms, rise_ms, high_ms, fall_ms }
    }
}

/// Drives the CHGLED pin with a square wave of 31 Hz to 100 kHz, high for this share of the time.
///
/// The period and the high time round down to whole clocks. A period has at least 100 up to 10 kHz.
pub fn start_led_pwm(charger: &mut Charger<impl Bus>, frequency_hz: u32, duty_mpct: u32) -> Result {
    let device = &mut charger.device_of(ID)?;
    if !(31..=100_000).contains(&frequency_hz) || duty_mpct > WHOLE_MPCT {
        return Err(Error::Range);
    }
    let fastest_period = CLOCK_HZ.checked_div(frequency_hz).unwrap_or(0);
    let clock = shift_to_fit(fastest_period, LAST_CLOCK)?;
    let period = fastest_period.wrapping_shr(clock);
    let high = period.wrapping_mul(duty_mpct) / WHOLE_MPCT;
    // The modes share the period, which no duty may pass, and a change of mode alone can start the other waveform.
    start(device, LedMode::Pwm, &[(F0, clock), (PWM_M, period), (NPWM, high), (NMIN, 0), (NS, period)])
}

/// Makes the CHGLED pin breathe. To breathe only during a charge, then set [`LedMode::BreatheWhileCharging`].
pub fn start_led_breathing(charger: &mut Charger<impl Bus>, breathing: &Breathing) -> Result {
    let device = &mut charger.device_of(ID)?;
    let [lowest, highest] = [breathing.min_duty_mpct, breathing.max_duty_mpct].map(|duty| duty / 1000);
    if lowest >= highest || breathing.max_duty_mpct > WHOLE_MPCT {
        return Err(Error::Range);
    }
    let steps = highest - lowest;
    let quarters = |ms: u32, parts: u32| ms.saturating_mul(4).checked_div(parts).unwrap_or(0);
    let (low_unit, [low]) = in_one_unit([quarters(breathing.low_ms, 1)])?;
    let (high_unit, [high]) = in_one_unit([quarters(breathing.high_ms, 1)])?;
    let (step_unit, [rise, fall]) = in_one_unit([breathing.rise_ms, breathing.fall_ms].map(|ms| quarters(ms, steps)))?;
    let codes = [
        (F0, BREATH_CLOCK),
        (PWM_M, BREATH_PERIOD),
        (NPWM, BREATH_PERIOD / 2),
        (NMIN, lowest),
        (NS, steps),
        (OWN_UNITS, 1),
        (TUL, low_unit),
        (TUH, high_unit),
        (TUS, step_unit),
        (CL, low),
        (CH, high),
        (CSR, rise),
        (CSF, fall),
    ];
    start(device, LedMode::Breathe, &codes)
}

/// The least shift that brings a count into a byte.
fn shift_to_fit(count: u32, most: u32) -> Result<u32> {
    (0..=most).find(|&shift| count.wrapping_shr(shift) <= 0xFF).ok_or(Error::Range)
}

/// The finest unit that holds all these quarters of a millisecond, and each as a count of it.
fn in_one_unit<const N: usize>(quarters: [u32; N]) -> Result<(u32, [u32; N])> {
    let unit = shift_to_fit(quarters.iter().fold(0, |all, each| all | each), LAST_UNIT)?;
    let counts = quarters.map(|count| count.wrapping_shr(unit));
    Some((unit, counts)).filter(|_| !counts.contains(&0)).ok_or(Error::Range)
}

/// The waveform rests while its codes disagree with each other.
fn start(device: &mut Device, mode: LedMode, codes: &[(Field, u32)]) -> Result {
    device.write_bits(LED_MODE, LED_DIS.mask() | WAVEFORM_EN.mask() | LED_MODE.mask(), mode as u32);
    codes.iter().for_each(|&(field, code)| device.write_field(field, code as i32));
    device.write_field(WAVEFORM_EN, 1);
    device.take_result()
}

pub(super) const FREQUENCY: Scale = Scale::direct(30, CLOCK_HZ as i32).with(|device, _, _| {
    let clock_hz = CLOCK_HZ.wrapping_shr(device.read_field(F0) as u32);
    per_period(device, clock_hz)
});

/// The duty that a count of clocks gives. NS counts from NMIN.
pub(super) const DUTY: Scale = Scale::direct(0, WHOLE_MPCT as i32).with(|device, count, _| {
    let start = if count == NS.read_only() { device.read_field(NMIN) } else { 0 };
    let clocks = (start + device.read_field(count)) as u32;
    per_period(device, clocks.wrapping_mul(WHOLE_MPCT)).min(WHOLE_MPCT as i32)
});

pub(super) const LOW_TIME: Scale = HOLD_TIME.with(|device, count, _| time_ms(device, count, TUL, 1));
pub(super) const HIGH_TIME: Scale = HOLD_TIME.with(|device, count, _| time_ms(device, count, TUH, 1));
pub(super) const SLOPE_TIME: Scale = Scale::direct(0, 255 * 255 * 64).with(|device, count, _| {
    let steps = device.read_field(NS);
    time_ms(device, count, TUS, steps)
});
const HOLD_TIME: Scale = Scale::direct(0, 255 * 64);

fn per_period(device: &mut Device, amount: u32) -> i32 {
    match amount.checked_div(device.read_field(PWM_M) as u32) {
        Some(share) => share as i32,
        None => device.fail(Error::Undocumented),
    }
}

fn time_ms(device: &mut Device, count: Field, own_unit: Field, times: i32) -> i32 {
    let unit = if device.is_set(OWN_UNITS) { own_unit } else { TUL };
    match device.read_field(unit) as u32 {
        unit @ ..=LAST_UNIT => device.read_field(count).wrapping_mul(times) << unit >> 2,
        _ => device.fail(Error::Undocumented),
    }
}
