//! The six 12-bit channels. A disabled channel keeps its last result.

use super::registers::*;
use crate::breach::BreachKind;
use crate::emulator::{Hardware, Timer};
use crate::table::Field;

const FULL_SCALE: i32 = 0xFFF;
const PIN_STEP_UV: i32 = 800;
pub const VOLTAGE_STEP_UV: i32 = 1200;
const CURRENT_STEP_UA: i32 = 2000;
/// The die's channel runs at 25 Hz whatever the rate setting.
const DIE_PERIOD_MS: u32 = 40;

struct Channel {
    enable: Field,
    high: Field,
    low: Field,
    sample: fn(&Hardware) -> i32,
}

static CHANNELS: [Channel; 6] = [
    Channel { enable: DIE_ADC_EN, high: DIE_ADC_HIGH, low: DIE_ADC_LOW, sample: die_code },
    Channel { enable: TS_ADC_EN, high: TS_ADC_HIGH, low: TS_ADC_LOW, sample: ts_code },
    Channel { enable: GPADC_EN, high: GPADC_HIGH, low: GPADC_LOW, sample: gpadc_code },
    Channel {
        enable: VBAT_ADC_EN,
        high: VBAT_ADC_HIGH,
        low: VBAT_ADC_LOW,
        sample: |hw| quantise(hw.noisy_battery_uv(), VOLTAGE_STEP_UV),
    },
    Channel {
        enable: CHARGE_ADC_EN,
        high: CHARGE_ADC_HIGH,
        low: CHARGE_ADC_LOW,
        sample: |hw| quantise(hw.noisy_battery_ua(), CURRENT_STEP_UA),
    },
    Channel {
        enable: DISCHARGE_ADC_EN,
        high: DISCHARGE_ADC_HIGH,
        low: DISCHARGE_ADC_LOW,
        sample: |hw| quantise(hw.noisy_battery_ua().saturating_neg(), CURRENT_STEP_UA),
    },
];

pub fn quantise(value: i32, step: i32) -> i32 {
    value.saturating_add(step / 2).checked_div(step).unwrap_or(0).clamp(0, FULL_SCALE)
}

/// 0.10625 °C a step, from -267.7 °C.
fn die_code(hw: &Hardware) -> i32 {
    quantise(hw.board.die_temperature_mdegc.saturating_add(267_700).saturating_mul(4), 425)
}

fn bias_ua(hw: &Hardware) -> i32 {
    20 * (hw.regs.get(TS_CURRENT) + 1)
}

/// In every mode but off, the bias flows while the channel converts.
pub fn ts_code(hw: &Hardware) -> i32 {
    let source_ua = if hw.regs.is_set(TS_SOURCE_MODE) { bias_ua(hw) } else { 0 };
    quantise((hw.noisy_thermistor_ohm() * source_ua as f32) as i32, PIN_STEP_UV)
}

/// The bias that flows between conversions too. The datasheet gives no length for the pulses of mode 2.
pub fn lasting_bias_ua(hw: &Hardware) -> i32 {
    let lasts = hw.regs.select(TS_SOURCE_MODE, &[false, hw.regs.is_set(TS_ADC_EN), false, true]);
    i32::from(lasts) * bias_ua(hw)
}

/// GPADC is the board's first general-purpose pin.
pub fn gpadc_code(hw: &Hardware) -> i32 {
    let [pin_uv, ..] = hw.board.pins_uv;
    quantise(pin_uv, PIN_STEP_UV)
}

#[derive(Clone, Copy, Default)]
struct State {
    first_sample: Timer,
    high_was_read: bool,
}

#[derive(Clone, Default)]
pub struct Adc([State; 6]);

impl Adc {
    /// Whether the channel with this enable bit is delivering results.
    pub fn is_sampling(&self, hw: &Hardware, enable: Field) -> bool {
        let mut channels = CHANNELS.iter().zip(&self.0);
        hw.regs.is_set(enable)
            && channels.any(|(channel, state)| channel.enable.lsb == enable.lsb && !state.first_sample.is_running())
    }

    pub fn update(&mut self, hw: &mut Hardware) {
        for (channel, state) in CHANNELS.iter().zip(&mut self.0) {
            if hw.regs.is_set(channel.enable) && !state.first_sample.is_running() {
                let code = (channel.sample)(hw);
                hw.regs.set(channel.high, code >> 4);
                hw.regs.set(channel.low, code);
            }
        }
    }

    /// Comes before anything that asks [`Self::is_sampling`].
    pub fn finish_first_samples(&mut self, hw: &mut Hardware) {
        for state in &mut self.0 {
            hw.expired(&mut state.first_sample);
        }
    }

    pub fn enables_written(&mut self, hw: &mut Hardware, old: u16) {
        for (channel, state) in CHANNELS.iter().zip(&mut self.0) {
            if hw.regs.is_set(channel.enable) && channel.enable.code_in(old) == 0 {
                let is_die = channel.enable == DIE_ADC_EN;
                let period_ms = if is_die { DIE_PERIOD_MS } else { hw.regs.select(ADC_RATE, &[10, 5, 3, 2]) };
                hw.start(&mut state.first_sample, period_ms);
            }
        }
    }

    /// A result must be read high byte first.
    pub fn was_read(&mut self, hw: &mut Hardware, address: u8) {
        for (channel, state) in CHANNELS.iter().zip(&mut self.0) {
            if address == channel.high.address {
                state.high_was_read = true;
            } else if address == channel.low.address && !core::mem::take(&mut state.high_was_read) {
                hw.breach(BreachKind::WrongSequence, address);
            }
        }
    }
}
