//! Whether there is a cell.

use super::facts::Facts;
use crate::charger::{Phase, Presence};

/// With the charger off, the battery pin falls below this if it has no cell.
const LEAST_CELL_UV: i32 = 1_000_000;
/// The pin's capacitors take no such current for long.
const LEAST_CELL_UA: i32 = 20_000;

/// Whether the poll shows a cell, if it can tell.
pub(super) fn shows_cell(facts: &Facts) -> Option<bool> {
    let status = &facts.seen.status;
    let rested = facts.voltage.filter(|voltage| voltage.is_rested && voltage.before_uv.is_some());
    match (status.phase, status.battery, rested) {
        (Phase::Trickle | Phase::Precharge | Phase::Fast, ..) => Some(true),
        _ if takes_current(facts) => Some(true),
        (_, Presence::Absent, _) => Some(false),
        (.., Some(voltage)) if voltage.high_uv() < LEAST_CELL_UV => Some(false),
        (.., Some(voltage)) => (voltage.low_uv() >= LEAST_CELL_UV).then_some(true),
        (Phase::Charging, ..) | (_, Presence::Present, _) => Some(true),
        // With no voltage to go by, a chip that switches itself off and names no fault has found no cell.
        _ if facts.lacks_voltage() && facts.has_input() && facts.in_force.enabled && facts.is_settled => {
            Some(facts.seen.enabled || !status.faults.is_empty())
        }
        _ => None,
    }
}

/// With no sensor, a taper that lasts has to do.
fn takes_current(facts: &Facts) -> bool {
    let still_tapers = [facts.seen.status.phase, facts.last.phase()] == [Phase::Taper; 2] && facts.is_settled;
    facts.seen.enabled && facts.has_input() && facts.current_ua().map_or(still_tapers, |ua| ua > LEAST_CELL_UA)
}
