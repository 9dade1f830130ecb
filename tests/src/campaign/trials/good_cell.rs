//! A good cell is never run flat while there is power.

use cellkeeper_sim::{Cell, PinPart, Source, SourceKind};

use crate::campaign::judge::require;
use crate::campaign::mishap::{Luck, Mishap};
use crate::campaign::run::MINUTE_MS;
use crate::campaign::stage::{Stage, Violation};

/// None of these starts a cycle afresh, which would hide a timeout.
const MISHAPS: &[Mishap] = {
    use Mishap::*;
    &[Dropout, Pause, BusErrors, WrongSample, PlannedReboot, Crash, CrashWhileSaving, Sleep, DeepSleep]
};
const LIFE_HOURS: u64 = 60;

/// The cell needs several times the charge timeout to fill. It feeds the load's peaks, which last one minute in ten,
/// and would drain it within the trial if the charge were given up.
pub fn hold(stage: &mut Stage) -> Result<(), Violation> {
    let (mut plan, random) = (stage.plan(), &mut stage.random);
    let is_source_weak = !random.one_in(3);
    let supply_ua = if is_source_weak { random.within(120..=300) * 1000 } else { 500_000 };
    let (usual_ua, peak_ua) = (supply_ua / 8, 4 * supply_ua);
    plan.config.rise_timeout_s = 3600;
    plan.config.poll_ms = random.within(15_000..=30_000);
    plan.board.source = Some(Source::new(SourceKind::Dcp, supply_ua));
    if !is_source_weak {
        (plan.config.charge_current_ua, plan.config.input_current_limit_ua) = (supply_ua, 700_000);
        plan.board.source = Some(Source::DCP);
    }
    plan.board.cell = Cell::new(supply_ua * random.within(12..=24), random.within(15..=35) as f32);
    if stage.charger == "pins-watch" && plan.board.pin_charger.part == PinPart::Bq24074 {
        // Only its enable pin or a replug can restart its own timer.
        plan.board.pin_charger.part = PinPart::Cn3065;
    }
    plan.board.pin_charger.current_ua = 500_000;
    let mut luck = Luck::draw(MISHAPS, random);
    stage.run(plan, |run| {
        for _ in 0..LIFE_HOURS * 6 {
            run.sim().set_load_ua(usual_ua);
            luck.pass_ms(run, 9 * MINUTE_MS)?;
            run.sim().set_load_ua(peak_ua);
            run.pass_ms(MINUTE_MS)?;
            require(run.product.truth().soc_pct > 5.0, "a good cell is not run flat")?;
        }
        require(run.product.truth().soc_pct > 50.0, "a good cell gains on a weak source")
    })
}
