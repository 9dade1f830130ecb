//! One wrong sample changes nothing that lasts.

use cellkeeper_core::supervisor::{EventKind, Limit};
use cellkeeper_sim::{Access, Cell, CellFault, Phase};

use crate::campaign::judge::{require, Verdict};
use crate::campaign::mishap::{set_temperature, Mishap};
use crate::campaign::run::{Run, HOUR_MS, MINUTE_MS};
use crate::campaign::stage::{Stage, Violation};

const SAMPLES: u32 = 30;

/// A state that would last through the trial.
#[derive(Clone, Copy, Debug, PartialEq)]
enum Case {
    Charging,
    Full,
    Holding,
    TooHot,
    GivenUp,
    Unplugged,
}

pub fn hold(stage: &mut Stage) -> Result<(), Violation> {
    use Case::*;
    let (mut plan, random) = (stage.plan(), &mut stage.random);
    let case = random.pick(&[Charging, Charging, Full, Holding, TooHot, GivenUp, Unplugged]);
    let case = match (stage.charger, case) {
        ("pins-watch", Holding | TooHot | GivenUp) => Charging,
        // It stays enabled at full, so even the shortest stop begins a new cycle.
        ("pins-blind", Full) => Charging,
        _ => case,
    };
    plan.config.poll_ms = random.within(1000..=10_000);
    plan.config.idle_poll_ms = plan.config.poll_ms;
    plan.config.charge_current_ua = 600_000;
    plan.board.cell = match case {
        Full => Cell::new(1_000_000, 80.0),
        Holding => Cell::new(1_000_000, 70.0),
        _ => Cell::new(3_000_000, 20.0),
    };
    plan.board.cell.fault = (case == GivenUp).then_some(CellFault::DoesNotRise);
    stage.run(plan, |run| {
        reach(run, case)?;
        (0..SAMPLES).try_for_each(|_| survive_one(run, case))
    })
}

fn reach(run: &mut Run, case: Case) -> Verdict {
    run.pass_ms(MINUTE_MS)?;
    run.note(format!("{case:?}"));
    match case {
        Case::Holding => {
            let limit = Limit::Voltage { stop_uv: 4_000_000, resume_uv: 3_800_000 };
            run.command("limit", |supervisor| supervisor.set_limit(limit)).expect("a limit");
        }
        Case::TooHot => set_temperature(run, 62_000)?,
        Case::Unplugged => run.sim().change_board(|board| (board.source, board.load_ua) = (None, 60_000)),
        _ => {}
    }
    if case != Case::Charging {
        // An IP6301 also stops for a moment to check for the end of its charge.
        let has_ended = |run: &Run| {
            let truth = run.product.truth();
            !truth.charge_enabled || truth.phase == Phase::Done || case == Case::Unplugged
        };
        require(run.comes_within_ms(9 * HOUR_MS, has_ended)?, "the charge comes to an end")?;
    }
    run.pass_ms(15 * MINUTE_MS)
}

/// Every field that the host can set, by its name.
fn settings(run: &Run) -> Vec<(&'static str, u16)> {
    let sim = run.sim();
    let fields = sim.chip().fields().filter(|field| field.access == Access::Rw);
    fields.map(|field| (field.name, field.code_in(sim.peek(field.address)))).collect()
}

fn survive_one(run: &mut Run, case: Case) -> Verdict {
    let faults = |run: &Run| run.product.supervisor.fault_history().collect::<Vec<_>>();
    let shown_mpct = |run: &Run| run.product.gauge.as_ref().and_then(|gauge| Some(gauge.report()?.display_mpct));
    let (truth, report, settings_before) = (run.product.truth(), run.product.report(), settings(run));
    let (faults_before, shown_before_mpct) = (faults(run), shown_mpct(run));
    run.product.events.clear();

    Mishap::WrongSample.strike(run)?;
    run.comes_within_ms(5 * MINUTE_MS, |run| run.product.wrong_reading.is_none() && !run.sim().fault_pending())?;
    run.pass_ms(MINUTE_MS)?;

    let (truth_now, report_now) = (run.product.truth(), run.product.report());
    require(faults(run) == faults_before, "one wrong sample records no fault")?;
    require(run.flows() == (truth.cell_current_ua > 0), "one wrong sample neither ends nor starts a charge")?;
    // Through a wrong temperature, it may flow for one poll.
    let one_poll_uah = i64::from(truth.charge_current_ua) * i64::from(run.judge.config.poll_ms) / HOUR_MS as i64;
    let most_uah = if case == Case::TooHot { one_poll_uah + 1 } else { 0 };
    require(
        run.flows() || truth_now.charged_uah - truth.charged_uah <= most_uah,
        "one wrong sample lets no charge in",
    )?;
    require(report_now.state == report.state, "one wrong sample leaves the state as it was")?;
    let is_harmless =
        |kind| matches!(kind, EventKind::StateChanged | EventKind::SettingsRestored | EventKind::SaveNeeded);
    require(run.product.events.iter().all(|event| is_harmless(event.kind)), "one wrong sample is not announced")?;
    let moved_mpct = shown_mpct(run).zip(shown_before_mpct).map_or(0, |(now, before)| (now - before).abs());
    if moved_mpct > 3000 {
        run.note(format!("the display went from {shown_before_mpct:?} to {:?}", shown_mpct(run)));
        return Err("one wrong sample does not move the gauge");
    }

    // Unplugged, the ADC is switched on and off.
    let changed: Vec<_> = settings(run).into_iter().filter(|setting| !settings_before.contains(setting)).collect();
    if case != Case::Unplugged && !changed.is_empty() {
        run.note(format!("changed: {changed:?}"));
        return Err("one wrong sample leaves every setting as it was");
    }
    Ok(())
}
