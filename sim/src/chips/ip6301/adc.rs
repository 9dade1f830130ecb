//! The four 8-bit channels. A disabled channel keeps its last result.

use super::registers::*;
use crate::emulator::{Hardware, Timer};
use crate::table::Field;

const STEP_UV: i32 = 15_625;
/// The datasheet gives only the 500 kHz clock, at which a round of all channels takes well under this.
const FIRST_SAMPLE_MS: u32 = 1;
const ENABLES: [Field; 4] = [VBAT_ADC_EN, IBAT_ADC_EN, ICHG_ADC_EN, GP1_ADC_EN];
const RESULTS: [Field; 4] = [ADC_DATA_VBAT, ADC_DATA_IBAT, ADC_DATA_ICHG, ADC_DATA_GP1];

#[derive(Clone, Default)]
pub struct Adc {
    first_samples: [Timer; 4],
}

/// What each channel's converter sees. GPIO1 reaches its channel only in its ADC function.
fn inputs_uv(hw: &Hardware) -> [Option<i32>; 4] {
    let battery_ua = hw.noisy_battery_ua();
    let [gpio1_uv, ..] = hw.board.pins_uv;
    [
        Some(hw.noisy_battery_uv().saturating_sub(500_000)),
        Some(1_100_000 - battery_ua.clamp(-10_000_000, 0) * 99 / 200),
        Some(750_000 + battery_ua.clamp(0, 10_000_000) * 3),
        (!hw.regs.is_set(IO1_MFP)).then_some(gpio1_uv.saturating_add(500_000)),
    ]
}

impl Adc {
    pub fn enables_written(&mut self, hw: &mut Hardware, old: u16) {
        for (enable, first_sample) in ENABLES.iter().zip(&mut self.first_samples) {
            if hw.regs.is_set(*enable) && enable.code_in(old) == 0 {
                hw.start(first_sample, FIRST_SAMPLE_MS);
            }
        }
    }

    pub fn update(&mut self, hw: &mut Hardware) {
        let channels = ENABLES.iter().zip(&RESULTS).zip(inputs_uv(hw));
        for (((enable, result), input_uv), first_sample) in channels.zip(&mut self.first_samples) {
            hw.expired(first_sample);
            if let Some(input_uv) = input_uv.filter(|_| hw.regs.is_set(*enable) && !first_sample.is_running()) {
                // The datasheet's formulas add half a step, so the converter rounds down.
                hw.regs.set(*result, (input_uv / STEP_UV).clamp(0, 255));
            }
        }
    }
}
