//! A charger that was prepared for a sleep stays safe with no polls, draws little, and charges a flat cell at a plug.

use cellkeeper_sim::{Cell, Source};

use crate::campaign::judge::{require, Verdict};
use crate::campaign::run::{Run, HOUR_MS, MINUTE_MS, SECOND_MS};
use crate::campaign::stage::{Stage, Violation};

const LONGEST_MS: u64 = 6 * HOUR_MS;

pub fn hold(stage: &mut Stage) -> Result<(), Violation> {
    let mut plan = stage.plan();
    (plan.board.cell, plan.board.source) = (Cell::new(1_000_000, stage.random.pick(&[0.5, 4.0, 30.0])), None);
    // The load keeps an IP5312 awake.
    plan.board.load_ua = if stage.charger == "ip5312" { 60_000 } else { 0 };
    stage.run(plan, plug_while_asleep)?;

    let mut plan = stage.plan();
    plan.board.cell = Cell::new(3_000_000, 20.0);
    stage.run(plan, overheat_while_asleep)
}

/// Sleeps for as long as it may, and changes the board soon after it has begun.
fn sleep_through(run: &mut Run, change: impl FnOnce(&mut Run) -> Verdict) -> Result<u64, &'static str> {
    run.pass_ms(MINUTE_MS)?;
    let ms = run.prepare_sleep()?.min(LONGEST_MS);
    run.wait_ms(SECOND_MS)?;
    change(run)?;
    run.wait_ms(ms.saturating_sub(SECOND_MS))?;
    Ok(ms)
}

fn plug_while_asleep(run: &mut Run) -> Verdict {
    let slept_ms = sleep_through(run, |run| {
        // The ADC and the thermistor's bias each draw more than this, on top of the chip's own current.
        let most_na = match run.product.chip() {
            "bq25630" => 10_000,
            "axp2585" => 90_000,
            _ => u32::MAX,
        };
        require(run.product.truth().standby_current_na <= most_na, "a chip measures nothing during a sleep")?;
        run.note("plug");
        run.sim().plug(Source::DCP);
        Ok(())
    })?;
    // A chip that a plug resets must be looked at again soon.
    require(slept_ms <= MINUTE_MS || run.judge.ceilings(&run.sim()).is_ok(), "the limits hold through a sleep")?;
    run.wait_ms(MINUTE_MS)?;
    require(run.product.truth().charged_uah > 0, "a plug charges a flat cell during a sleep")
}

fn overheat_while_asleep(run: &mut Run) -> Verdict {
    let mut before_uah = 0;
    sleep_through(run, |run| {
        let hot_mdegc = run.judge.config.hot_mdegc + 3000;
        run.note(format!("{hot_mdegc} m°C"));
        run.sim().set_temperature_mdegc(hot_mdegc);
        before_uah = run.product.truth().charged_uah;
        Ok(())
    })?;
    let config = run.judge.config;
    let most_uah = i64::from(config.charge_current_ua) * i64::from(config.reading_timeout_ms) / HOUR_MS as i64;
    let gained_uah = run.product.truth().charged_uah - before_uah;
    require(gained_uah <= most_uah, "a sleep leaves a hot cell unwatched no longer than a stale reading would")
}
