//! The hot and cold limits on TS and GPADC. They compare ADC results, so a disabled channel protects nothing.

use super::adc::{gpadc_code, ts_code, Adc};
use super::irq;
use super::registers::*;
use crate::emulator::Hardware;
use crate::table::Field;

/// ADC steps in one step of a limit or a hysteresis.
const LIMIT_STEP: i32 = 16;

/// A limit, and the flags for entering and leaving what lies beyond it.
struct Limit(Field, Field, Field);

struct Limits {
    cold: Limit,
    hot: Limit,
}

const CHARGE: Limits = Limits { cold: Limit(VLTF_CHG, BCUTIRQ, QBCUTIRQ), hot: Limit(VHTF_CHG, BCOTIRQ, QBCOTIRQ) };
const WORK: Limits = Limits { cold: Limit(VLTF_WORK, BWUTIRQ, QBWUTIRQ), hot: Limit(VHTF_WORK, BWOTIRQ, QBWOTIRQ) };
const GPADC: Limits = Limits {
    cold: Limit(VLTF_GPADC, GPADC_COLD_IRQ, GPADC_QUIT_COLD_IRQ),
    hot: Limit(VHTF_GPADC, GPADC_HOT_IRQ, GPADC_QUIT_HOT_IRQ),
};

#[derive(Clone, Copy, Default)]
pub struct Window {
    cold: bool,
    hot: bool,
}

impl Window {
    pub fn is_outside(self) -> bool {
        self.cold || self.hot
    }

    /// The low two bits of the NTC fault status.
    pub fn fault_code(self) -> i32 {
        if self.hot {
            0b10
        } else {
            i32::from(self.cold)
        }
    }

    /// `code` is `None` while the limits do not apply. The voltage falls as the thermistor warms.
    fn update(&mut self, hw: &mut Hardware, limits: &Limits, code: Option<i32>) {
        let Some(code) = code else {
            *self = Self::default();
            return;
        };
        let Limits { cold: Limit(cold, cold_flag, quit_cold_flag), hot: Limit(hot, hot_flag, quit_hot_flag) } = *limits;
        let cold_above = hw.regs.get(cold) - if self.cold { hw.regs.get(HYSL2H) } else { 0 };
        let hot_below = hw.regs.get(hot) + if self.hot { hw.regs.get(HYSH2L) } else { 0 };
        irq::follow_pair(hw, &mut self.cold, code > cold_above * LIMIT_STEP, cold_flag, quit_cold_flag);
        irq::follow_pair(hw, &mut self.hot, code < hot_below * LIMIT_STEP, hot_flag, quit_hot_flag);
    }
}

#[derive(Clone, Default)]
pub struct Temperature {
    /// Applies with a good input.
    pub charge: Window,
    /// Applies without one.
    pub work: Window,
    gpadc: Window,
}

impl Temperature {
    pub fn update(&mut self, hw: &mut Hardware, adc: &Adc) {
        let ts = (!hw.regs.is_set(TS_EXTERNAL) && adc.is_sampling(hw, TS_ADC_EN)).then(|| ts_code(hw));
        let gpadc = (!hw.regs.is_set(GPADC_NO_CURRENT) && adc.is_sampling(hw, GPADC_EN)).then(|| gpadc_code(hw));
        let has_input = hw.regs.is_set(VBUS_GD);
        self.charge.update(hw, &CHARGE, ts.filter(|_| has_input));
        self.work.update(hw, &WORK, ts.filter(|_| !has_input));
        self.gpadc.update(hw, &GPADC, gpadc);
        hw.regs.set(NTC_FAULT, self.charge.fault_code());
    }
}
