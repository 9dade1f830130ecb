//! The comparators on the thermistor and on the die.

use super::registers::*;
use crate::emulator::Hardware;

/// What 2 °C do to a thermistor's resistance.
const HYSTERESIS: f32 = 1.08;
const DIE_STOP_MDEGC: i32 = 130_000;
const DIE_RESUME_MDEGC: i32 = 120_000;

/// The series resistor that goes with each RTYPE, and the shares of TH_REF at 0, 10, 45, 50, 60 and 65 °C.
const NETWORKS: [(f32, [f32; 6]); 2] = [
    (4_700.0, [0.8594, 0.7967, 0.5075, 0.4658, 0.3878, 0.3523]),
    (47_000.0, [0.8824, 0.8152, 0.4725, 0.4231, 0.3338, 0.2946]),
];

#[derive(Clone, Default)]
pub(super) struct Temperature {
    below_0: bool,
    pub below_10: bool,
    above_45: bool,
    above_50: bool,
    above_60: bool,
    pub above_65: bool,
    die_hot: bool,
}

impl Temperature {
    /// Fills the status bits, and tells whether any of them stops the charge.
    pub fn update(&mut self, hw: &mut Hardware) -> bool {
        let (series_ohm, shares) = hw.regs.select(RTYPE, &NETWORKS);
        let [at_0, at_10, at_45, at_50, at_60, at_65] = shares.map(|share| series_ohm * share / (1.0 - share));
        let ohm = hw.thermistor_ohm;
        for (colder, threshold_ohm) in [(&mut self.below_0, at_0), (&mut self.below_10, at_10)] {
            *colder = ohm > if *colder { threshold_ohm / HYSTERESIS } else { threshold_ohm };
        }
        for (hotter, threshold_ohm) in [
            (&mut self.above_45, at_45),
            (&mut self.above_50, at_50),
            (&mut self.above_60, at_60),
            (&mut self.above_65, at_65),
        ] {
            *hotter = ohm < if *hotter { threshold_ohm * HYSTERESIS } else { threshold_ohm };
        }
        self.die_hot = hw.board.die_temperature_mdegc > if self.die_hot { DIE_RESUME_MDEGC } else { DIE_STOP_MDEGC };

        let cold = hw.regs.select(COLDTEMP, &[self.below_0, self.below_10]);
        let hot = hw.regs.select(HOTTEMP, &[self.above_45, self.above_60, self.above_50]);
        hw.regs.set(ST_BATLT, cold);
        hw.regs.set(ST_BATHT, hot);
        hw.regs.set(ST_OVT, self.die_hot);
        cold || hot || self.die_hot
    }

    pub fn highest_float_uv(&self) -> i32 {
        match (self.above_50, self.above_45) {
            (true, _) => 4_100_000,
            (_, true) => 4_150_000,
            _ => i32::MAX,
        }
    }
}
