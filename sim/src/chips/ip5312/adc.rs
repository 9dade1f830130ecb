//! The 14-bit ADCs and the LED level. Nothing holds one byte of a result while the host reads the other.

use super::boost;
use super::registers::*;
use crate::emulator::Hardware;
use crate::table::Field;

const VOLTAGE_LSB_UV: f32 = 268.55;
/// With noise on the board, a conversion lands after every so many byte reads. It is odd so that it splits pairs, and
/// long enough that one read of high, low and high meets at most one.
const READS_PER_CONVERSION: u8 = 5;
const OFFSET_OHM: [f32; 4] = [0.0, 0.0125, 0.025, 0.05];
/// The datasheet gives no thresholds for the LEDs, so they divide this range evenly.
const LED_EMPTY_UV: i32 = 3_300_000;
const LED_SPAN_UV: i32 = 900_000;

#[derive(Clone, Default)]
pub(super) struct Adc {
    /// The bits of ADC_CTL2 that have been set for long enough to give a sample.
    running: u16,
    reads: u8,
    noise_is_high: bool,
}

/// An external resistor is taken to suit the cell, given the reset value of the offset.
fn open_circuit_uv(hw: &Hardware) -> i32 {
    let base_ohm = if hw.regs.is_set(RSET_EXTERNAL) {
        (hw.board.cell.resistance_mohm.saturating_sub(50).max(0)) as f32 * 1e-3
    } else {
        hw.regs.get(set_bat_imp) as f32 * 0.0125
    };
    let flow = &hw.engine.flow;
    flow.battery_uv
        .saturating_sub((flow.battery_ua as f32 * (base_ohm + hw.regs.select(RSET_OFFSET, &OFFSET_OHM))) as i32)
}

fn led_level(hw: &Hardware) -> i32 {
    let leds = if hw.regs.is_set(set_dled_r) { hw.regs.select(led_mode, &[4, 3, 4, 5]) } else { 4 };
    let above_empty_uv = open_circuit_uv(hw).saturating_sub(LED_EMPTY_UV).min(LED_SPAN_UV);
    let lit =
        if above_empty_uv < 0 { i32::from(hw.board.source.is_some()) } else { 1 + above_empty_uv * leds / LED_SPAN_UV };
    (2 << lit.min(leds)) - 1
}

impl Adc {
    pub fn restart(&mut self, hw: &Hardware) {
        self.running = hw.regs.peek(VBAT_EN.address);
    }

    pub fn update(&mut self, hw: &mut Hardware, awake: bool, dt_ms: u32) {
        let enabled = hw.regs.peek(VBAT_EN.address);
        self.running = if dt_ms > 0 { enabled } else { self.running & enabled };
        hw.regs.set(LED, if awake { led_level(hw) } else { 0 });
        if awake {
            self.convert(hw);
        }
    }

    pub fn was_read(&mut self, hw: &mut Hardware, address: u8) {
        if hw.board.adc_noise_lsb > 0 && (BATVADC_LOW.address..=BATOCV_HIGH.address).contains(&address) {
            self.reads = (self.reads + 1) % READS_PER_CONVERSION;
            if self.reads == 0 {
                self.noise_is_high = !self.noise_is_high;
                self.convert(hw);
            }
        }
    }

    fn convert(&self, hw: &mut Hardware) {
        let flow = hw.engine.flow;
        let [.., rset_uv, vset_uv, _] = hw.board.pins_uv;
        let gpi_uv = if hw.regs.get(VSET_sel) == 2 { vset_uv.clamp(0, 3_000_000) } else { 0 };
        let boosting = hw.engine.settings.boost_uv > 0;
        let port_ua = if boosting { boost::output_ua(hw) } else { flow.input_ua.saturating_neg() };
        let (battery_uv, battery_ua, ocv_uv) = (hw.noisy_battery_uv(), hw.noisy_battery_ua(), open_circuit_uv(hw));
        let noise = f32::from(hw.board.adc_noise_lsb) * if self.noise_is_high { 1.0 } else { -1.0 };
        let mut store = |enable: Field, low: Field, high: Field, value: i32, zero: f32, lsb: f32| {
            if enable.code_in(self.running) != 0 {
                let code = libm::roundf((value as f32 - zero) / lsb + noise).clamp(-8_192.0, 8_191.0) as i32;
                hw.regs.set(low, code);
                hw.regs.set(high, code >> 8);
            }
        };
        store(VBAT_EN, BATVADC_LOW, BATVADC_HIGH, battery_uv, 2.6e6, VOLTAGE_LSB_UV);
        store(VBAT_EN, BATOCV_LOW, BATOCV_HIGH, ocv_uv, 2.6e6, VOLTAGE_LSB_UV);
        store(IBAT_EN, BATIADC_LOW, BATIADC_HIGH, battery_ua, 0.0, 2_685.54);
        // A negative code from 15.6 V down, so it bottoms out at 2.4 V.
        store(VSYS_EN, SYSVADC_LOW, SYSVADC_HIGH, flow.input_uv.min(15_000_000), 15.6e6, 1_611.33);
        store(ISYS_EN, SYSIADC_LOW, SYSIADC_HIGH, port_ua, 0.0, 1_074.2);
        store(EXTRSET_EN, RSETADC_LOW, RSETADC_HIGH, rset_uv, 1.5e6, VOLTAGE_LSB_UV);
        store(VGPI_EN, GPIADC_LOW, GPIADC_HIGH, gpi_uv, 1.5e6, VOLTAGE_LSB_UV);
    }
}
