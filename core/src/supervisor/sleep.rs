//! Leaving the charger to itself for a long sleep or a power-off.
//!
//! A pause that would pass must not be frozen, since nobody may come to end it. So the charger is enabled wherever it
//! can keep the cell safe alone.

use super::decision::{unwatched_hot_mdegc, Decision};
use super::facts::Facts;
use super::limit::Limiter;
use super::names::Reason;
use super::policy::Policy;
use super::reach::Reach;
use crate::charger::control::Attention;
use crate::charger::Features;

/// From [`Supervisor::prepare_sleep`](super::Supervisor::prepare_sleep): the firmware may sleep for ever.
pub const SLEEP_UNBOUNDED: u32 = u32::MAX;

/// A charge that only the supervisor can end may overshoot for this long.
const WATCH_CHARGE_MS: u32 = 300_000;
/// A charger that has to stay off is looked at this often, in case it may go on.
const WATCH_PAUSE_MS: u32 = 3_600_000;

/// Changes a poll's decision into one for a sleep, and gives how long that may last.
#[inline(never)] // Bounds the stack.
pub(super) fn prepare(decision: &mut Decision, facts: &Facts, reach: &Reach, policy: &mut Policy) -> u32 {
    let (config, has_input, limiter) = (facts.config, facts.has_input(), &policy.limiter);
    let hot_mdegc = if decision.is_derated { config.hot_mdegc } else { unwatched_hot_mdegc(config) };
    // Where the board gives the temperature, the chip's pin may have no thermistor.
    let is_guarded = !facts.board_gives_temperature && reach.guards_alone(hot_mdegc);

    let mut left = decision.obstacles;
    left.passing = Reason::None;
    if is_guarded && left.temperature != Reason::Warm && (left.temperature != Reason::Sensor || !has_input) {
        left.temperature = Reason::None;
    }
    let ceiling_uv = limit_ceiling_uv(facts, limiter).filter(|&uv| reach.can_stop_at(uv));
    if let Some(ceiling_uv) = ceiling_uv.filter(|&uv| uv < decision.voltage_uv) {
        decision.voltage_uv = ceiling_uv;
        policy.fill.aim(false);
    }
    if ceiling_uv.is_some() || !has_input {
        left.limit = Reason::None;
    }
    if !has_input {
        left.fault = Reason::None;
    }
    if !has_input && left.temperature == Reason::Starting {
        left.temperature = Reason::None;
    }
    // Arming the charger of a full cell is a restart.
    let restarts = has_input && !facts.seen.enabled && (policy.fill.has_ended() || limiter.is_holding());
    if restarts && left.first() == Reason::None && !policy.restarts.take() {
        left.passing = Reason::Resting;
    }
    (decision.enable, decision.attention) = (left.first() == Reason::None, Attention::Away);

    let temperature_ms = if has_input { config.reading_timeout_ms } else { config.idle_poll_ms } as u32;
    let needs_ending = (limiter.applies() && ceiling_uv.is_none()) || !reach.has_safety_timer();
    match left.first() {
        // Such a chip wakes with its own limits, whatever it has been told.
        _ if !has_input && facts.abilities.features.contains(Features::SLEEP) => config.idle_poll_ms as u32,
        Reason::Disabled | Reason::Profile => SLEEP_UNBOUNDED,
        Reason::None if !is_guarded && has_input && needs_ending => temperature_ms.min(WATCH_CHARGE_MS),
        Reason::None if !is_guarded => temperature_ms,
        Reason::None if has_input && needs_ending => WATCH_CHARGE_MS,
        Reason::None => SLEEP_UNBOUNDED,
        Reason::Limit | Reason::Resting => WATCH_PAUSE_MS,
        reason if reason == left.fault => WATCH_PAUSE_MS,
        _ => temperature_ms,
    }
}

/// The charge voltage at which the chip would keep the charge limit by itself.
fn limit_ceiling_uv(facts: &Facts, limiter: &Limiter) -> Option<i32> {
    let held_uv = facts.voltage.filter(|_| limiter.is_holding()).map(|voltage| voltage.low_uv());
    limiter.stop_uv().or(held_uv)
}
