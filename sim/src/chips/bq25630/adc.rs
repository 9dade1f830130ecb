//! The ADC. All enabled channels are stored together, at the end of a pass over them.

use super::events::{is_above, report_rise};
use super::registers::*;
use super::{jeita, type_c};
use crate::emulator::{Hardware, Timer};
use crate::table::Field;

const LEAST_VBUS_UV: i32 = 3_700_000;
const LEAST_CELL_UV: (i32, i32) = (2_700_000, 2_500_000);
/// The TS channel needs REGN. On a cell below this it stops the whole ADC, and the old results stay.
const LEAST_CELL_FOR_TS_UV: i32 = 3_200_000;
const ABORTED: u16 = 0x8000;

struct Channel {
    result: Field,
    disable: Field,
    /// In µV, µA, m°C, or for TS in 1/1,024,000 of the bias.
    step: i32,
    codes: (i32, i32),
}

const CHANNELS: &[Channel; 10] = &[
    Channel { result: CC1_ADC, disable: DIS_CC1_ADC, step: 1_250, codes: (0, 4000) },
    Channel { result: CC2_ADC, disable: DIS_CC2_ADC, step: 1_250, codes: (0, 4000) },
    Channel { result: IBUS_ADC, disable: DIS_IBUS_ADC, step: 2_500, codes: (-2000, 2000) },
    Channel { result: IBAT_ADC, disable: DIS_IBAT_ADC, step: 5_000, codes: (-2000, 1005) },
    Channel { result: VBUS_ADC, disable: DIS_VBUS_ADC, step: 5_000, codes: (0, 4000) },
    Channel { result: VPMID_ADC, disable: DIS_VPMID_ADC, step: 5_000, codes: (0, 4000) },
    Channel { result: VBAT_ADC, disable: DIS_VBAT_ADC, step: 1_250, codes: (0, 4000) },
    Channel { result: VSYS_ADC, disable: DIS_VSYS_ADC, step: 1_250, codes: (0, 4000) },
    Channel { result: TS_ADC, disable: DIS_TS_ADC, step: 1_000, codes: (0, 1023) },
    Channel { result: TDIE_ADC, disable: DIS_TDIE_ADC, step: 500, codes: (-80, 300) },
];

#[derive(Clone, Default)]
pub(super) struct Adc {
    cell_suffices: bool,
    one_shot: Timer,
    /// When the continuous pass ends. It is no timer, since cutting time at every pass would slow long runs.
    pass_end_ms: Option<u64>,
    last_battery_ua: i32,
    /// Until then, a pass has seen the cell's current change direction.
    reversed_until_ms: u64,
}

fn pass_ms(hw: &Hardware) -> u32 {
    let channels = CHANNELS.iter().filter(|channel| !hw.regs.is_set(channel.disable)).count();
    channels as u32 * hw.regs.select(ADC_SAMPLE, &[24, 12, 6, 3])
}

impl Adc {
    /// Drops the pass under way.
    pub fn stop(&mut self) {
        self.one_shot.stop();
        self.pass_end_ms = None;
    }

    pub fn clear(&mut self, hw: &mut Hardware) {
        self.stop();
        for channel in CHANNELS {
            hw.regs.set(channel.result, 0);
        }
    }

    pub fn update(&mut self, hw: &mut Hardware, vbus_uv: i32) {
        let flow = hw.engine.flow;
        let reversed = flow.battery_ua.signum() * self.last_battery_ua.signum() < 0;
        self.last_battery_ua = flow.battery_ua;
        self.cell_suffices = is_above(flow.battery_uv, self.cell_suffices, LEAST_CELL_UV);
        let has_bias = hw.regs.is_set(DIS_TS_ADC) || flow.battery_uv > LEAST_CELL_FOR_TS_UV;
        let one_shot = hw.regs.is_set(ADC_RATE);
        if hw.regs.is_set(EN_ADC) || !one_shot {
            hw.regs.set(ADC_DONE_STAT, false);
        }
        if !hw.regs.is_set(EN_ADC) || !(vbus_uv > LEAST_VBUS_UV || (self.cell_suffices && has_bias)) {
            return self.stop();
        }
        let pass_ms = pass_ms(hw);
        if reversed {
            self.reversed_until_ms = hw.now_ms + u64::from(pass_ms) + 1;
        }
        if !one_shot {
            let ended = self.pass_end_ms.is_some_and(|end_ms| hw.now_ms >= end_ms);
            if ended {
                self.store(hw, vbus_uv);
            }
            if ended || self.pass_end_ms.is_none() {
                self.pass_end_ms = Some(hw.now_ms + u64::from(pass_ms));
            }
        } else if hw.expired(&mut self.one_shot) {
            self.store(hw, vbus_uv);
            hw.regs.set(EN_ADC, false);
            report_rise(hw, ADC_DONE_STAT, true, ADC_DONE_FLAG);
        } else if !self.one_shot.is_running() {
            hw.start(&mut self.one_shot, pass_ms);
            self.reversed_until_ms = 0;
        }
    }

    fn store(&self, hw: &mut Hardware, vbus_uv: i32) {
        let flow = hw.engine.flow;
        let values = [
            type_c::line_uv(hw, hw.regs.get(CC1_STAT)),
            type_c::line_uv(hw, hw.regs.get(CC2_STAT)),
            flow.input_ua,
            hw.noisy_battery_ua(),
            vbus_uv,
            vbus_uv,
            hw.noisy_battery_uv(),
            flow.system_uv,
            (jeita::ratio(hw.noisy_thermistor_ohm()) * 1_024_000.0) as i32,
            hw.board.die_temperature_mdegc,
        ];
        for (channel, value) in CHANNELS.iter().zip(values) {
            if !hw.regs.is_set(channel.disable) {
                let nearest = value.saturating_add(channel.step / 2).checked_div_euclid(channel.step).unwrap_or(0);
                hw.regs.set(channel.result, nearest.max(channel.codes.0).min(channel.codes.1));
            }
        }
        if hw.now_ms < self.reversed_until_ms && !hw.regs.is_set(DIS_IBAT_ADC) {
            hw.regs.poke(IBAT_ADC.address, ABORTED);
        }
    }
}
