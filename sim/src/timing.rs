//! The time from one start condition to the next, on a bus whose clock is known. Transfers take no emulated time.

use crate::breach::BreachKind;
use crate::emulator::Hardware;

/// Eight bits and the acknowledge.
const CLOCKS_PER_BYTE: u32 = 9;

/// The last start condition on the bus.
#[derive(Clone, Copy, Default)]
pub(crate) struct LastStart {
    /// When its transfer ended.
    ended_us: u64,
    /// How long before that it came; 0 if there has been none.
    before_end_us: u32,
}

/// From a start condition to the next, with the address and `bytes` between them.
fn wire_us(bytes: usize, clock_hz: u32) -> u32 {
    let clocks = (bytes as u32).saturating_add(1).saturating_mul(CLOCKS_PER_BYTE).saturating_add(1);
    clocks.saturating_mul(1_000_000).checked_div(clock_hz).unwrap_or(0)
}

/// What a transfer put on the wire after its address. One that is not acknowledged puts nothing.
pub(crate) struct Frame {
    pub register: u8,
    pub tx_len: usize,
    pub rx_len: usize,
}

impl LastStart {
    /// Records a breach for each start of this transfer that comes less than `least_us` after the one before.
    pub fn follow(&mut self, hw: &mut Hardware, now_us: u64, frame: &Frame, least_us: u32) {
        let clock_hz = hw.board.bus_clock_hz;
        if clock_hz == 0 {
            return;
        }
        let gap_us = now_us.saturating_sub(self.ended_us) + u64::from(self.before_end_us);
        if self.before_end_us > 0 && gap_us < u64::from(least_us) {
            hw.breach(BreachKind::StartTooSoon, frame.register);
        }
        if frame.tx_len > 0 && frame.rx_len > 0 && wire_us(frame.tx_len, clock_hz) < least_us {
            hw.breach(BreachKind::RepeatedStartTooSoon, frame.register);
        }
        let last_run = if frame.rx_len > 0 { frame.rx_len } else { frame.tx_len };
        *self = Self { ended_us: now_us, before_end_us: wire_us(last_run, clock_hz) };
    }
}
