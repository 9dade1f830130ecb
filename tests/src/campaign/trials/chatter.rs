//! Nothing chatters. The rates of events and saves are judged at every poll: these lives provoke them.

use cellkeeper_sim::Cell;

use crate::campaign::judge::{require, Verdict};
use crate::campaign::mishap::{set_temperature, Luck, Mishap};
use crate::campaign::run::{Run, HOUR_MS, MINUTE_MS};
use crate::campaign::stage::{Stage, Violation};

const MISHAPS: &[Mishap] = {
    use Mishap::*;
    &[Dropout, WrongSample, PlannedReboot, Crash, CrashWhileSaving, Sleep, DeepSleep]
};

#[derive(Clone, Copy, Debug, PartialEq)]
enum FullCell {
    Sound,
    /// The board's divider reads 4 % low.
    ReadLow,
    /// It sags below the recharge threshold as soon as the charge ends.
    Worn,
}

pub fn hold(stage: &mut Stage) -> Result<(), Violation> {
    let (mut plan, random) = (stage.plan(), &mut stage.random);
    let case = random.pick(&[FullCell::Sound, FullCell::ReadLow, FullCell::Worn]);
    plan.board.cell = Cell::new(1_000_000, 80.0);
    match case {
        FullCell::Sound => {}
        FullCell::ReadLow => (plan.has_divider, plan.board.divider_error_mpct) = (true, -4000),
        FullCell::Worn => plan.board.cell.resistance_mohm = 1400,
    }
    let luck = Luck::draw(MISHAPS, random);
    stage.run(plan, |run| rest_at_full(run, case, luck))?;

    let mut plan = stage.plan();
    plan.board.cell = Cell::new(2_000_000, stage.random.pick(&[8.0, 50.0, 90.0]));
    plan.config.poll_ms = stage.random.within(2000..=10_000);
    plan.config.idle_poll_ms = plan.config.poll_ms;
    stage.run(plan, be_restless)
}

fn rest_at_full(run: &mut Run, case: FullCell, mut luck: Luck) -> Verdict {
    run.note(format!("{case:?}"));
    run.pass_ms(2 * HOUR_MS)?;
    // Any other charger has to stay enabled at full, and restarts by itself.
    let owns_restarts = !matches!(run.product.chip(), "pins-blind" | "pins-watch");
    for _ in 0..12 {
        luck.pass_ms(run, HOUR_MS)?;
        require(run.restarts.kept_their_rate || !owns_restarts, "restarts keep their rate")?;
        // To arm a charger for a sleep starts a cycle.
        let may_restart = case != FullCell::Sound || !owns_restarts || luck.has_sleeps();
        require(
            may_restart || run.restarts.count <= run.restarts.forgiven,
            "a full cell with no load is not topped up",
        )?;
    }
    Ok(())
}

/// For three hours, one thing swings across a threshold.
fn be_restless(run: &mut Run) -> Verdict {
    let (what, period_ms) = (run.random.within(0..=3), run.random.within(5000..=90_000));
    if what == 0 {
        let off_ms = run.random.within(500..=60_000);
        run.note(format!("the source is on for {period_ms} ms and off for {off_ms} ms"));
        run.sim().flicker(period_ms as u32, off_ms as u32);
        return run.pass_ms(3 * HOUR_MS);
    }
    let threshold_mdegc = run.random.pick(&[run.judge.config.cool_mdegc, run.judge.config.hot_mdegc]);
    for swing in 0..180 * MINUTE_MS / period_ms as u64 {
        let is_high = swing % 2 == 0;
        match what {
            1 => set_temperature(run, threshold_mdegc + if is_high { 4000 } else { -4000 })?,
            2 => run.sim().set_load_ua(if is_high { 2_500_000 } else { 0 }),
            _ => run.sim().change_board(|board| board.cell_present = !is_high),
        }
        run.note("swing");
        run.pass_ms(period_ms as u64)?;
    }
    Ok(())
}
