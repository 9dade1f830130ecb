//! The boost converter. The board's accessory hangs on VBUS while the RBFET is on, and otherwise on VCC5V.

use super::changed;
use super::irq;
use super::registers::*;
use super::temperature::Temperature;
use crate::emulator::Hardware;

const CONVERTER_LIMIT_UA: i32 = 2_500_000;
const NTC_FAULT_IN_BOOST: i32 = 0b100;
/// The datasheet gives none, but without it the cell's recovery would restart the converter at once.
const LOW_BATTERY_HYSTERESIS_UV: i32 = 200_000;

#[derive(Clone, Default)]
pub struct Boost {
    overloaded: bool,
    battery_low: bool,
    /// A fault has disabled the converter, until it is enabled again or the accessory goes.
    tripped: bool,
    had_accessory: bool,
}

impl Boost {
    pub fn trip(&mut self, hw: &mut Hardware) {
        hw.regs.set(BOOST_EN, false);
        self.tripped = true;
    }

    /// The output voltage; 0 while off.
    pub fn update(&mut self, hw: &mut Hardware, temperature: &Temperature, overheated: bool) -> i32 {
        let accessory_changed = changed(&mut self.had_accessory, hw.board.accessory_ua.is_some());
        self.tripped &= !accessory_changed && !hw.regs.is_set(BOOST_EN);
        let automatic = self.had_accessory && hw.regs.is_set(AUTO_BOOST_EN);
        let wanted = (hw.regs.is_set(BOOST_EN) || automatic) && hw.board.source.is_none() && !self.tripped;

        let limit_ua = if automatic || hw.regs.is_set(RBFET_FORCE_ON) {
            hw.regs.select(BOOST_CURRENT_LIMIT, &[500_000, 900_000, 1_500_000, CONVERTER_LIMIT_UA])
        } else {
            CONVERTER_LIMIT_UA
        };
        let overloaded = wanted && hw.board.accessory_ua.is_some_and(|load_ua| load_ua > limit_ua);
        if changed(&mut self.overloaded, overloaded) && overloaded {
            irq::raise(hw, BOOST_OCP_IRQ);
        }
        if overloaded && hw.regs.is_set(BOOST_OCP_DISABLES) {
            self.trip(hw);
        }
        let floor_uv = 2_400_000 + 200_000 * hw.regs.get(VBAT_LOW);
        self.battery_low =
            wanted && hw.cell_uv() < floor_uv + if self.battery_low { LOW_BATTERY_HYSTERESIS_UV } else { 0 };

        let fault = overloaded || self.battery_low || self.tripped;
        hw.regs.set(BOOST_FAULT, fault);
        let paused = wanted && temperature.work.is_outside();
        if paused {
            hw.regs.set(NTC_FAULT, NTC_FAULT_IN_BOOST | temperature.work.fault_code());
        }
        if wanted && !fault && !paused && !overheated {
            4_550_000 + 64_000 * hw.regs.get(BOOST_VOLTAGE)
        } else {
            0
        }
    }
}
