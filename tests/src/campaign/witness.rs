//! Holds each report against what the emulator does.

use cellkeeper_core::supervisor::{Reason, Report, State};
use cellkeeper_sim::{Phase, PinPart, Simulator};

use super::judge::{require, Judge, Verdict};

/// A report may lag by this long, and this many polls, while the supervisor confirms what it saw.
const LAG_MS: u64 = 30_000;
const LAG_POLLS: u32 = 4;
/// The warm zone, the recharge offset and a margin for the measurement.
const NO_LONGER_FULL_UV: i32 = 350_000;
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

        let has_source = board.source.is_some_and(|s| s.voltage_uv == 5_000_000 && s.max_current_ua >= 100_000);
        let has_drained =
            truth.cell_current_ua < 0 && board.cell.ocv_uv() < config.charge_voltage_uv - NO_LONGER_FULL_UV;
        let is_stopped = matches!(report.state, State::Paused | State::Holding | State::Full | State::NoInput);
        let is_light = board.source.is_some_and(|source| source.max_current_ua < 100_000);
        // A BQ24074 keeps its charging pin active while its own thermistor suspends the charge.
        let seems_to_charge = truth.phase.is_charging()
            || (truth.phase == Phase::Suspended
                && sim.chip().name == "pins"
                && board.pin_charger.part == PinPart::Bq24074);
        // A pin charger that is left enabled may never terminate, or restart with its pins dark.
        let is_topped = report.state == State::Full
            && sim.chip().name == "pins"
            && truth.cell_current_ua < truth.charge_current_ua / 5;
        let can_see =
            judge.sees_source || (truth.charge_enabled && !matches!(truth.phase, Phase::Suspended | Phase::Done));
        let claims: [(bool, &'static str); CLAIMS] = [
            (is_stopped && flows && !is_light && !is_topped, "no current flows while the report says so"),
            (report.state.is_charging() && !seems_to_charge && !is_light, "a reported charge is under way"),
            (report.state == State::Full && has_drained, "full is not reported while the cell drains"),
            (report.state == State::NoInput && has_source && can_see, "a source is reported"),
            (report.state != State::NoInput && board.source.is_none() && can_see, "a missing source is reported"),
            (!report.battery_present && board.cell_present && flows, "a cell that charges is reported present"),
            (judge.forbids_charging() && flows && report.reason == Reason::None, "a forbidden charge is reported"),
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
