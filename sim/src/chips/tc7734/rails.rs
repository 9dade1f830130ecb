//! The four bucks and the LDOs: power-up sequence, power-good and short circuits. They all go down at once.
//!
//! A rail has the same bit in PWR_EN, STAT5, PGMON, PGMASK and the board's shorted outputs.

use super::lasted;
use super::registers::*;
use crate::emulator::{Hardware, Timer};
use crate::table::Field;

const RAILS: [Field; 6] = [DCDC1EN, DCDC2EN, DCDC4EN, DCDC3EN, LDO2_EN, LDO1_EN];
const ALL: u16 = 0x7B;
/// 680 µs, in the simulator's steps.
const SOFT_START_MS: u64 = 1;
/// Monitoring starts 6 ms after a rail is enabled, and then has a deglitch.
const FAULT_MS: u32 = 9;
/// The outputs that resistors set, as in the application circuit.
const DIVIDED_UV: i32 = 1_800_000;
const LDO2_MV: [i32; 7] = [1_500, 1_600, 1_700, 1_800, 2_300, 2_500, 2_800];

#[derive(Clone, Default)]
pub(super) struct Rails {
    /// When each of `RAILS` is in regulation, if it is enabled.
    good_from_ms: [u64; 6],
    external_from_ms: u64,
    pin_from_ms: u64,
    fault: Timer,
}

fn enabled(hw: &Hardware, active: bool) -> u16 {
    if active {
        hw.regs.peek(DCDC1EN.address) & ALL
    } else {
        0
    }
}

impl Rails {
    /// The settings have just been reloaded, so the order is always the first: EXT_EN comes before DCDC2.
    pub fn power_up(&mut self, hw: &mut Hardware) {
        let delay_ms = |enable, delay| if hw.regs.is_set(enable) { 1 << hw.regs.get(delay) } else { 0 };
        let dcdc1_ms = hw.now_ms + SOFT_START_MS;
        self.external_from_ms = dcdc1_ms + delay_ms(DLY1EN, DLY1);
        let dcdc2_ms = self.external_from_ms + delay_ms(DLY2EN, DLY2) + SOFT_START_MS;
        let dcdc4_ms = dcdc2_ms + delay_ms(DLY3EN, DLY3) + SOFT_START_MS;
        let dcdc3_ms = dcdc4_ms + SOFT_START_MS;
        let ldo1_ms = dcdc3_ms + SOFT_START_MS;
        self.good_from_ms = [dcdc1_ms, dcdc2_ms, dcdc4_ms, dcdc3_ms, dcdc3_ms, ldo1_ms];
        self.pin_from_ms = ldo1_ms + hw.regs.select(PGDLY, &[20, 100, 200, 400]);
        hw.regs.poke(ST_OCLDC1.address, 0);
    }

    /// True when a short takes the system down. Its bit in STAT5 then stays until the next power-up.
    pub fn has_failed(&mut self, hw: &mut Hardware, active: bool) -> bool {
        let shorted = enabled(hw, active) & hw.board.shorted_outputs;
        if active {
            hw.regs.poke(ST_OCLDC1.address, shorted);
        }
        lasted(hw, &mut self.fault, shorted != 0, FAULT_MS)
    }

    pub fn update(&mut self, hw: &mut Hardware, active: bool) {
        let enabled = enabled(hw, active);
        let mut good = 0;
        for (rail, from_ms) in RAILS.iter().zip(&mut self.good_from_ms) {
            if enabled & rail.mask() == 0 {
                *from_ms = hw.now_ms + SOFT_START_MS;
            } else if hw.now_ms >= *from_ms {
                good |= rail.mask();
            }
        }
        hw.regs.poke(DC1PGM.address, good & !hw.board.shorted_outputs);
    }

    pub fn output(&self, hw: &Hardware, name: &str, active: bool) -> Option<i32> {
        let regs = &hw.regs;
        let rail = |good: Field, uv: i32| if regs.is_set(good) { uv } else { 0 };
        Some(match name {
            "DCDC1" => rail(DC1PGM, 900_000 + 50_000 * regs.get(VDCDC1)),
            "DCDC2" => rail(DC2PGM, 1_050_000 + 150_000 * regs.get(VDCDC2)),
            "DCDC3" => rail(DC3PGM, 2_700_000 + 100_000 * regs.get(VDCDC3)),
            "DCDC4" => rail(DC4PGM, DIVIDED_UV),
            "LDO1" => rail(LDO1PGM, 1_200_000 + 100_000 * regs.get(VLDO1)),
            "LDO2" => rail(LDO2PGM, regs.select(VLDO2, &LDO2_MV) * 1_000),
            "LDO3" => DIVIDED_UV.min(hw.engine.flow.system_uv),
            "EXT_EN" => i32::from(active && hw.now_ms >= self.external_from_ms),
            "PGOOD" => {
                let enabled = enabled(hw, active);
                let bad = enabled & !regs.peek(DC1PGM.address) & !regs.peek(DC1PG_MK.address);
                i32::from(enabled != 0 && bad == 0 && hw.now_ms >= self.pin_from_ms)
            }
            _ => return None,
        })
    }
}
