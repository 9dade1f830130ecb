//! The state that survives a reboot: eight little-endian words, the last a CRC-32 of the others.
//!
//! docs/supervisor.md has the format. In each field, zero stands for nothing to carry over.

use super::allowance::Restarts;
use super::cycle::{Course, Cycle};
use super::facts::Millivolts;
use super::fill::Fill;
use super::limit::{Limit, Limiter};
use super::names::{BatteryLevel, Reason};
use super::policy::Policy;
use super::timers::{Check, Progress, Timers};
use super::verdict::Verdict;
use crate::{crc, Error, Result};

/// The length of saved state in bytes.
pub const STATE_SIZE: usize = 32;

/// "CKS", then the version of the format.
const HEADER: u32 = u32::from_le_bytes(*b"CKS\x01");

const HOLDING: u8 = 1;
const FULL_CHARGE: u8 = 2;
const SLOW: u8 = 4;
const FULL: u8 = 8;
const WHOLE: u8 = 16;
const LOW_TOLD: u8 = 32;
const CHANCES_SHIFT: u8 = 6;

/// A timer's seconds lie in the low bits of its word.
const TIMER_BITS: u32 = 20;
const TIMER_MASK: u32 = (1 << TIMER_BITS) - 1;
/// Above them lie the two bits of the check for a rise, and then this one.
const STARVED: u32 = 4 << TIMER_BITS;
const RESTARTS_SHIFT: u32 = TIMER_BITS + 4;
const RESTARTS_STEP_S: u16 = 128;
/// The level at which a charge began is a byte of such steps, above a base. Lower ones count as the first step.
const START_STEP_MV: u16 = 6;
const START_BASE_MV: u16 = 2800;
const LEVEL_STEP_MV: u16 = 2;

type Words = [u32; STATE_SIZE / 4];

/// What calls for a save when it changes. The timers change all the time, so their checkpoint stands for them.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Essentials {
    flags: u8,
    release: i32,
    checkpoint: u16,
    restarts_used: u16,
}

impl Essentials {
    pub fn of(policy: &Policy) -> Self {
        let checkpoint = match policy.cycle.course() {
            Course::Running(timers) => timers.checkpoint(),
            Course::GivenUp(verdict) => verdict.checkpoint(),
        };
        let (release, restarts_used) = (policy.limiter.settled_release(), policy.restarts.used());
        Self { flags: flags(policy), release, checkpoint, restarts_used }
    }
}

fn flags(policy: &Policy) -> u8 {
    let is_full = policy.fill.has_ended() && policy.has_cell;
    let bit = |bit: u8, is_set: bool| u8::from(is_set) * bit;
    bit(HOLDING, policy.limiter.is_holding())
        + bit(FULL_CHARGE, policy.limiter.is_lifted)
        + bit(SLOW, policy.is_slow)
        + bit(FULL, is_full)
        + bit(WHOLE, is_full && policy.fill.is_whole())
        + bit(LOW_TOLD, policy.level.told() != BatteryLevel::Normal)
        + (policy.cycle.chances_used() << CHANCES_SHIFT)
}

pub(super) fn save(policy: &Policy) -> [u8; STATE_SIZE] {
    let (kind, stop, resume) = match policy.limiter.limit() {
        Limit::None => (0, 0, 0),
        Limit::Gauge { stop_mpct, resume_mpct } => (1, stop_mpct, resume_mpct),
        Limit::Voltage { stop_uv, resume_uv } => (2, stop_uv, resume_uv),
    };
    // A cell is given up, full or charging, and each of the three keeps one voltage.
    let progress = match policy.cycle.course() {
        Course::GivenUp(verdict) => {
            Progress { charge_s: verdict.rested_s().into(), mark: verdict.stopped, ..Progress::default() }
        }
        _ if policy.fill.has_ended() => Progress { mark: policy.fill.rest(), ..Progress::default() },
        Course::Running(timers) => timers.progress(),
    };
    let start = match policy.cycle.start() {
        Millivolts::NONE => 0,
        Millivolts(mv) => mv.saturating_sub(START_BASE_MV).div_ceil(START_STEP_MV).clamp(1, 255) as u8,
    };
    let level = u32::from(progress.mark.0 / LEVEL_STEP_MV).min(u32::MAX >> TIMER_BITS);
    let marks = ((progress.check as u32) << TIMER_BITS) + u32::from(progress.is_starved) * STARVED;
    let restarts = u32::from(policy.restarts.owed_s() / RESTARTS_STEP_S);
    let mut words = [
        HEADER,
        u32::from_le_bytes([kind, flags(policy), policy.cycle.fault() as u8, start]),
        stop as u32,
        resume as u32,
        policy.limiter.release() as u32,
        progress.charge_s + (level << TIMER_BITS),
        progress.stall_s + marks + (restarts << RESTARTS_SHIFT),
        0,
    ];
    words[7] = checksum(&words);
    let mut state = [0; STATE_SIZE];
    for (bytes, word) in state.chunks_exact_mut(4).zip(&words) {
        bytes.copy_from_slice(&word.to_le_bytes());
    }
    state
}

/// On an error nothing changes.
pub(super) fn restore(policy: &mut Policy, state: &[u8]) -> Result {
    let [header, modes, stop, resume, release, charge, stall, _] = words_of(state)?;
    let [kind, flags, fault, start] = modes.to_le_bytes();
    let limit = match kind {
        0 if stop == 0 && resume == 0 => Some(Limit::None),
        1 => Some(Limit::Gauge { stop_mpct: stop as i32, resume_mpct: resume as i32 }),
        2 => Some(Limit::Voltage { stop_uv: stop as i32, resume_uv: resume as i32 }),
        _ => None,
    };
    let limiter = limit.and_then(|limit| Limiter::new(limit).ok());
    let fault = Reason::try_from(i32::from(fault)).ok().filter(|&fault| can_be_latched(fault));
    let (HEADER, Some(mut limiter), Some(fault)) = (header, limiter, fault) else {
        return Err(Error::StateVersion);
    };

    let has = |flag| flags & flag != 0;
    if has(HOLDING) {
        limiter.hold_until(release as i32);
    }
    limiter.is_lifted = has(FULL_CHARGE);
    (policy.limiter, policy.is_slow) = (limiter, has(SLOW));
    policy.restarts = Restarts::owing((stall >> RESTARTS_SHIFT) as u16 * RESTARTS_STEP_S);
    if has(LOW_TOLD) {
        policy.level.restore_low_told();
    }

    let level = Millivolts((charge >> TIMER_BITS) as u16 * LEVEL_STEP_MV);
    if has(FULL) {
        policy.fill = Fill::restored_full(has(WHOLE), level);
    }
    let course = match fault {
        Reason::None if has(FULL) => Course::Running(Timers::NEW),
        Reason::None => Course::Running(Timers::resumed(Progress {
            charge_s: charge & TIMER_MASK,
            stall_s: stall & TIMER_MASK,
            mark: level,
            check: match stall >> TIMER_BITS & 3 {
                0 => Check::Counting,
                1 => Check::SetBack,
                2 => Check::Lowered,
                _ => Check::Probing,
            },
            is_starved: stall & STARVED != 0,
        })),
        fault => Course::GivenUp(Verdict::new(fault, level, charge & TIMER_MASK)),
    };
    if policy.cycle.fault() == Reason::None {
        let start_mv = if start == 0 { 0 } else { START_BASE_MV + u16::from(start) * START_STEP_MV };
        policy.cycle = Cycle::restored(course, Millivolts(start_mv), flags >> CHANCES_SHIFT);
    }
    Ok(())
}

fn words_of(state: &[u8]) -> Result<Words> {
    let state: &[u8; STATE_SIZE] = state.first_chunk().ok_or(Error::StateTruncated)?;
    let mut words = Words::default();
    for (word, bytes) in words.iter_mut().zip(state.chunks_exact(4)) {
        *word = bytes.try_into().map_or(0, u32::from_le_bytes);
    }
    (words[7] == checksum(&words)).then_some(words).ok_or(Error::StateDamaged)
}

/// CRC-32 (IEEE 802.3).
fn checksum([covered @ .., _]: &Words) -> u32 {
    !covered.iter().copied().fold(!0, crc::feed)
}

fn can_be_latched(reason: Reason) -> bool {
    use Reason::*;
    matches!(reason, None | PrechargeTimeout | ChargeTimeout | ChipTimeout | OverVoltage | NotRising)
}
