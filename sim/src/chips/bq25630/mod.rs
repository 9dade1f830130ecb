//! Texas Instruments BQ25630.

mod registers;

use crate::emulator::{Emulator, Hardware, Model};
use crate::engine::Settings;
use crate::table::Register;
use registers::*;

#[derive(Clone, Default)]
pub(crate) struct Bq25630 {}

impl Model for Bq25630 {
    const NAME: &'static str = "bq25630";
    const ADDRESS: u8 = 0x6B;
    const REGISTERS: &'static [Register] = REGISTERS;
}

impl Emulator for Bq25630 {
    fn update(&mut self, hw: &mut Hardware, dt_ms: u32) {
        let settings = Settings { voltage_uv: hw.regs.get(VREG) * 10_000, ..Settings::default() };
        hw.run_charger(&settings, dt_ms);
    }
}
