//! What is reported is what the chip does, also when writes go wrong or the load drains a full cell.

use cellkeeper_core::supervisor::State;
use cellkeeper_sim::{Cell, Source};

use crate::campaign::judge::{require, Verdict};
use crate::campaign::mishap::Mishap;
use crate::campaign::plan::random_config;
use crate::campaign::run::{Run, HOUR_MS, MINUTE_MS};
use crate::campaign::stage::{Stage, Violation};

pub fn hold(stage: &mut Stage) -> Result<(), Violation> {
    let mut plan = stage.plan();
    plan.board.cell = Cell::new(2_000_000, 10.0);
    stage.run(plan, |run| {
        run.pass_ms(MINUTE_MS)?;
        (0..20).try_for_each(|_| spoil_a_change(run))?;
        if run.can_stop() {
            drop_every_write(run)?;
        }
        Ok(())
    })?;

    let mut plan = stage.plan();
    (plan.board.cell, plan.board.source) = (Cell::new(1_000_000, 85.0), Some(Source::SDP));
    plan.config.input_current_limit_ua = 500_000;
    stage.run(plan, drain_a_full_cell)
}

/// The invariants of every poll do the judging.
fn spoil_a_change(run: &mut Run) -> Verdict {
    run.random.pick(&[Mishap::LostWrite, Mishap::LostWrite, Mishap::WrongSample]).strike(run)?;
    if run.random.one_in(3) {
        Mishap::Pause.strike(run)?;
    } else {
        let config = random_config(run.product.chip(), run.random);
        run.configure(config);
    }
    run.step()?;
    run.sim().heal_bus();
    run.pass_ms(MINUTE_MS)?;
    require(run.comes_within_ms(MINUTE_MS, Run::flows)?, "the charge outlasts one wrong transfer")
}

fn drop_every_write(run: &mut Run) -> Verdict {
    run.note("every write is dropped");
    run.corrupts_reads = false;
    run.sim().drop_writes(0, u32::MAX, None);
    run.set_charge_enable(false);
    run.pass_ms(3 * MINUTE_MS)?;
    require(!run.flows() || run.product.report().state == State::Fault, "writes that never take are a fault")?;

    run.note("writes take again");
    run.sim().heal_bus();
    require(run.comes_within_ms(MINUTE_MS, |run| !run.flows())?, "a stop is made good once writes take")?;
    run.set_charge_enable(true);
    require(run.comes_within_ms(2 * MINUTE_MS, Run::flows)?, "charging resumes once writes take")
}

fn drain_a_full_cell(run: &mut Run) -> Verdict {
    run.pass_ms(HOUR_MS + 30 * MINUTE_MS)?;
    if run.product.chip() == "tc7734" && run.random.one_in(2) {
        run.product.gives_voltage = false;
    }
    run.note("the load exceeds the source");
    run.sim().change_board(|board| {
        board.load_ua = 1_100_000;
        board.source.iter_mut().for_each(|source| source.max_current_ua = 500_000);
    });
    run.pass_ms(HOUR_MS)
}
