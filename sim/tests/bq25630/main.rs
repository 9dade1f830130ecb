//! The emulated BQ25630, driven with literal bytes from its datasheet.

mod adc;
mod batfet;
mod charge;
mod input;
mod port;
mod registers;
mod temperature;

use std::ops::{Deref, DerefMut};

use cellkeeper_sim::{chips, Simulator, Source};

const ADDRESS: u8 = 0x6B;
const MINUTE_MS: u32 = 60_000;
const HOUR_MS: u32 = 60 * MINUTE_MS;

/// A chip on the bench, which fails its test if a breach is left on record.
struct Bench(Simulator);

impl Bench {
    fn new() -> Self {
        Self(Simulator::new(&chips::BQ25630))
    }

    /// With the watchdog off, the source detected, and no flag or interrupt waiting.
    fn on(source: Source) -> Self {
        let mut bench = Self::unplugged();
        bench.plug(source);
        bench.advance_ms(800);
        bench.forget_events();
        bench
    }

    fn unplugged() -> Self {
        let mut bench = Self::new();
        bench.write(&[0x16, 0xA0]);
        bench.forget_events();
        bench
    }

    fn forget_events(&mut self) {
        self.flags();
        self.take_interrupt();
    }

    fn write(&mut self, bytes: &[u8]) {
        self.transfer(ADDRESS, bytes, &mut []).unwrap();
    }

    fn read<const N: usize>(&mut self, register: u8) -> [u8; N] {
        let mut bytes = [0; N];
        self.transfer(ADDRESS, &[register], &mut bytes).unwrap();
        bytes
    }

    fn byte(&mut self, register: u8) -> u8 {
        self.read::<1>(register)[0]
    }

    fn word(&mut self, register: u8) -> u16 {
        u16::from_le_bytes(self.read(register))
    }

    fn flags(&mut self) -> [u8; 3] {
        self.read(0x23)
    }

    /// CHG_STAT.
    fn phase(&mut self) -> u8 {
        self.byte(0x20) >> 3 & 7
    }

    fn answers(&mut self) -> bool {
        self.transfer(ADDRESS, &[0x4D], &mut [0]).is_ok()
    }

    /// Runs until CHG_STAT changes, and gives the new code and the whole minutes that it took.
    fn next_phase(&mut self) -> (u8, u32) {
        let before = self.phase();
        for seconds in 1..200_000 {
            self.advance_ms(1000);
            if self.phase() != before {
                return (self.phase(), seconds / 60);
            }
        }
        panic!("stuck in phase {before}");
    }
}

impl Deref for Bench {
    type Target = Simulator;

    fn deref(&self) -> &Simulator {
        &self.0
    }
}

impl DerefMut for Bench {
    fn deref_mut(&mut self) -> &mut Simulator {
        &mut self.0
    }
}

impl Drop for Bench {
    fn drop(&mut self) {
        if !std::thread::panicking() {
            assert_eq!(self.breaches(), []);
        }
    }
}
