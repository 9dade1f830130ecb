//! Holds each report against what the emulator does.

use cellkeeper_core::supervisor::{Reason, Report, State};
use cellkeeper_sim::{Phase, PinPart, Simulator};

use super::judge::{require, Judge, Verdict};

/// A report may lag by this long, and this many polls, while the supervisor confirms what it saw.
const LAG_MS: u64 = 30_000;
const LAG_POLLS: u32 = 4;
/// The warm zone, the recharge offset and a margin for the measurement.
const NO_LONGER_FULL_UV: i32 = 350_000;
/// Less could be going into the capacitors on the battery pin.
const LEAST_CELL_UA: i32 = 50_000;
const CLAIMS: usize = 7;

/// For each claim, since when and for how many polls it has been false.
#[derive(Debug, Default)]
pub struct Witness([Option<(u64, u32)>; CLAIMS]);

impl Witness {
    /// After a completed poll that was told the truth.
    pub fn hear(&mut self, report: &Report, judge: &Judge, sim: &Simulator) -> Verdict {
        let (config, board, truth) = (&judge.config, sim.board(), sim.truth());
        let flows = truth.cell_current_ua > 0;
        let covers = |reported: Option<i32>, real: i32| reported.is_none_or(|reported| real <= reported);
        require(covers(report.charge_voltage_uv, truth.charge_voltage_uv), "the reported voltage limit is in force")?;
        require(covers(report.charge_current_ua, truth.charge_current_ua), "the reported current limit is in force")?;
        let is_own_pause = report.state == State::Paused && matches!(report.reason, Reason::Disabled | Reason::Sensor);
        require(!(is_own_pause && flows), "no current flows in a pause")?;

        let has_source = board.source.is_some_and(|source| source.voltage_uv == 5_000_000);
        // At dawn and dusk a panel comes and goes as the charger loads it.
        let is_faint = board.source.is_some_and(|source| source.max_current_ua < 100_000);
        let can_see =
            judge.sees_source || (truth.charge_enabled && !matches!(truth.phase, Phase::Suspended | Phase::Done));
        let has_drained =
            truth.cell_current_ua < 0 && board.cell.ocv_uv() < config.charge_voltage_uv - NO_LONGER_FULL_UV;
        let is_a_charge = flows && !is_a_last_trickle(report, sim);
        let is_stopped = matches!(report.state, State::Paused | State::Holding | State::Full | State::NoInput);
        let claims: [(bool, &'static str); CLAIMS] = [
            (is_stopped && is_a_charge && !is_faint, "no current flows while the report says so"),
            (report.state.is_charging() && !shows_a_charge(sim) && !is_faint, "a reported charge is under way"),
            (report.state == State::Full && has_drained, "full is not reported while the cell drains"),
            (report.state == State::NoInput && has_source && !is_faint && can_see, "a source is reported"),
            (report.state != State::NoInput && board.source.is_none() && can_see, "a missing source is reported"),
            (
                !report.battery_present && truth.cell_current_ua > LEAST_CELL_UA,
                "a cell that charges is reported present",
            ),
            (
                judge.forbids_charging() && is_a_charge && report.reason == Reason::None,
                "a forbidden charge is reported",
            ),
        ];
        for (lie, (is_false, invariant)) in self.0.iter_mut().zip(claims) {
            *lie = is_false.then(|| lie.map_or((sim.now_ms(), 1), |(since_ms, polls)| (since_ms, polls + 1)));
            require(
                lie.is_none_or(|(since_ms, polls)| polls <= LAG_POLLS || sim.now_ms() - since_ms <= LAG_MS),
                invariant,
            )?;
        }
        Ok(())
    }
}

/// A BQ24074 keeps its charging pin active while its own thermistor suspends the charge.
fn shows_a_charge(sim: &Simulator) -> bool {
    let is_bq24074 = sim.chip().name == "pins" && sim.board().pin_charger.part == PinPart::Bq24074;
    sim.truth().phase.is_charging() || (is_bq24074 && sim.truth().phase == Phase::Suspended)
}

/// A pin charger may never terminate, so it counts as full after hours at the top. A chip may go on with a few
/// milliamps after its own timeout, which no callback tells.
fn is_a_last_trickle(report: &Report, sim: &Simulator) -> bool {
    let truth = sim.truth();
    let is_at_the_top = truth.soc_pct > 97.0 || truth.cell_current_ua < truth.charge_current_ua / 5;
    match report.state {
        State::Full => sim.chip().name == "pins" && is_at_the_top,
        _ => report.reason == Reason::Chip && truth.phase == Phase::TimedOut,
    }
}
