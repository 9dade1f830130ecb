//! The state that survives a reboot: eight little-endian words, the last a CRC-32 of the others.

use super::limit::{Basis, Limiter};
use super::{Reason, Supervisor};
use crate::{crc, Error, Result};

/// The length of saved state in bytes.
pub const STATE_SIZE: usize = 32;

/// "CKS", then the version of the format.
const HEADER: u32 = u32::from_le_bytes(*b"CKS\x01");

const HOLDING: u8 = 1;
const FULL_CHARGE: u8 = 2;
const SLOW: u8 = 4;

type Words = [u32; STATE_SIZE / 4];

/// CRC-32 (IEEE 802.3).
#[inline(never)]
fn checksum([covered @ .., _]: &Words) -> u32 {
    !covered.iter().copied().fold(!0, crc::feed)
}

impl Supervisor {
    /// The charge limit and whether it is holding, the one-off full charge, slow mode and a latched fault.
    pub fn save(&self) -> [u8; STATE_SIZE] {
        let Limiter { basis, holding, lifted, stop, resume, release, .. } = self.limiter;
        let flags = u8::from(holding) * HOLDING + u8::from(lifted) * FULL_CHARGE + u8::from(self.slow) * SLOW;
        let modes = u32::from_le_bytes([basis as u8, flags, self.cycle.fault as u8, 0]);
        let mut words = [HEADER, modes, stop as u32, resume as u32, release as u32, 0, 0, 0];
        words[7] = checksum(&words);
        let mut state = [0; STATE_SIZE];
        for (bytes, word) in state.chunks_exact_mut(4).zip(&words) {
            bytes.copy_from_slice(&word.to_le_bytes());
        }
        state
    }

    /// Resumes from saved state. On an error nothing changes. Bytes after the first [`STATE_SIZE`] are ignored.
    pub fn restore(&mut self, state: &[u8]) -> Result {
        let state: &[u8; STATE_SIZE] = state.first_chunk().ok_or(Error::StateTruncated)?;
        let mut words = Words::default();
        for (word, bytes) in words.iter_mut().zip(state.chunks_exact(4)) {
            *word = bytes.try_into().map_or(0, u32::from_le_bytes);
        }
        let [header, modes, stop, resume, release, .., crc] = words;
        if crc != checksum(&words) {
            return Err(Error::StateDamaged);
        }
        let [basis, flags, fault, _] = modes.to_le_bytes();
        let basis = [Basis::None, Basis::Gauge, Basis::Voltage].get(usize::from(basis)).copied();
        let fault = Reason::try_from(i32::from(fault)).ok().filter(|fault| fault.can_be_latched());
        let limiter = basis.and_then(|basis| Limiter::new(basis, stop as i32, resume as i32).ok());
        let (HEADER, Some(mut limiter), Some(fault)) = (header, limiter, fault) else {
            return Err(Error::StateVersion);
        };
        (limiter.holding, limiter.lifted) =
            (flags & HOLDING != 0 && limiter.basis != Basis::None, flags & FULL_CHARGE != 0);
        limiter.release = limiter.resume.min(release as i32);
        (self.limiter, self.slow) = (limiter, flags & SLOW != 0);
        if self.cycle.fault == Reason::None {
            self.cycle.fault = fault;
        }
        Ok(())
    }
}

impl Reason {
    fn can_be_latched(self) -> bool {
        use Reason::*;
        matches!(self, None | PrechargeTimeout | ChargeTimeout | ChipTimeout | OverVoltage | NotRising)
    }
}
