//! Everything at random, and then a calm in which the charge must finish.

use cellkeeper_core::supervisor::{Config, Limit};
use cellkeeper_sim::{Cell, Source, Thermistor};

use crate::campaign::judge::{require, Verdict};
use crate::campaign::mishap::{set_temperature, Mishap, CONVERSION_MS};
use crate::campaign::plan::random_config;
use crate::campaign::run::{Run, HOUR_MS, MINUTE_MS};
use crate::campaign::stage::{Stage, Violation};

const POLLS: u32 = 250;
/// About 2.7 V.
const DEEPEST_PCT: f32 = -0.3;
const SOURCES: [Source; 11] = [
    Source::SDP,
    Source::SDP,
    Source::CDP,
    Source::DCP,
    Source::TYPE_C_DEFAULT,
    Source::TYPE_C_1A5,
    Source::TYPE_C_3A,
    Source::UNKNOWN,
    Source::DIVIDER,
    Source::WEAK,
    Source::OVER_VOLTAGE,
];
const MISHAPS: &[Mishap] = {
    use Mishap::*;
    &[
        ChipReset,
        ChipReset,
        ChipReset,
        BusErrors,
        BusErrors,
        WrongSample,
        LostWrite,
        Dropout,
        PlannedReboot,
        Crash,
        CrashWhileSaving,
        Sleep,
        DeepSleep,
    ]
};

pub fn hold(stage: &mut Stage) -> Result<(), Violation> {
    let mut plan = stage.plan();
    let soc_pct = if stage.random.one_in(8) { DEEPEST_PCT } else { stage.random.within(2..=95) as f32 };
    plan.board.cell = Cell::new(800_000, soc_pct);
    stage.run(plan, |run| storm(run).and_then(|()| calm(run)))
}

fn storm(run: &mut Run) -> Verdict {
    for _ in 0..POLLS {
        run.step()?;
        if !run.random.one_in(3) {
            continue;
        }
        let before_ms = run.random.within(0..=run.product.next_ms as i32);
        run.wait_ms(before_ms as u64)?;
        disturb(run)?;
        while run.random.one_in(3) {
            disturb(run)?;
        }
        // An interrupt makes some polls come at once.
        if run.random.one_in(4) {
            run.due_ms = run.now_ms() + run.random.within(0..=50) as u64;
        }
    }
    Ok(())
}

fn disturb(run: &mut Run) -> Verdict {
    match run.random.within(0..=9) {
        0..=4 => disturb_board(run),
        5..=7 => run.random.pick(MISHAPS).strike(run),
        _ => disturb_firmware(run),
    }
}

fn disturb_board(run: &mut Run) -> Verdict {
    let Config { cold_mdegc, cool_mdegc, warm_mdegc, hot_mdegc, .. } = run.judge.config;
    let (mut board, random) = (run.product.sim().board().clone(), &mut *run.random);
    let what = match random.within(0..=15) {
        0..=2 => {
            let source = random.pick(&SOURCES);
            run.note(format!("{source:?}"));
            run.sim().plug(source);
            return Ok(());
        }
        3 => {
            board.source = None;
            "unplug".into()
        }
        4..=7 => {
            let near_mdegc =
                random.pick(&[cold_mdegc, cool_mdegc, warm_mdegc, hot_mdegc]) + random.within(-4000..=4000);
            let mdegc = if random.one_in(2) { near_mdegc } else { random.within(-15_000..=65_000) };
            return set_temperature(run, mdegc);
        }
        8 => {
            board.load_ua = random.pick(&[0, 20_000, 100_000, 300_000, 900_000]);
            format!("load of {} µA", board.load_ua)
        }
        9 => {
            board.thermistor = random.pick(&[Thermistor::Open, Thermistor::Shorted, Thermistor::Connected]);
            format!("thermistor {:?}", board.thermistor)
        }
        10 => {
            board.cell_present = !random.one_in(4);
            format!("cell present: {}", board.cell_present)
        }
        11 => {
            board.die_temperature_mdegc = random.pick(&[35_000, 35_000, 110_000]);
            format!("die at {} m°C", board.die_temperature_mdegc)
        }
        _ => {
            (board.thermistor, board.cell_present, board.load_ua) = (Thermistor::Connected, true, 20_000);
            board.temperature_mdegc = random.within(15_000..=35_000);
            run.sim().set_asleep(false);
            "relief".into()
        }
    };
    run.note(what);
    run.sim().change_board(|old| *old = board);
    run.wait_ms(CONVERSION_MS)
}

fn disturb_firmware(run: &mut Run) -> Verdict {
    match run.random.within(0..=5) {
        0 => {
            let enable = !run.judge.charge_enable || run.random.one_in(2);
            run.set_charge_enable(enable);
        }
        1 => {
            let slow = run.random.one_in(2);
            set_slow_mode(run, slow);
        }
        2 => {
            let config = random_config(run.product.chip(), run.random);
            run.configure(config);
        }
        3 => {
            let by_gauge = Limit::Gauge { stop_mpct: 80_000, resume_mpct: 75_000 };
            let by_voltage = Limit::Voltage { stop_uv: 4_000_000, resume_uv: 3_900_000 };
            let limit = run.random.pick(&[Limit::None, Limit::None, by_gauge, by_voltage]);
            set_limit(run, limit);
        }
        4 => {
            // Just after a reboot, the chip's own thermistor would rightly stand in for a silent board.
            // A wrong reading that was the last would rightly be believed.
            let must_give = run.product.next_ms == 0 || run.clean_polls == 0;
            let gives = run.has_board_sensor && (must_give || run.random.one_in(2));
            run.product.gives_temperature = gives;
            run.note(format!("the board gives a temperature: {gives}"));
        }
        _ => {
            run.note("late poll");
            run.due_ms += run.random.within(1000..=400_000) as u64;
        }
    }
    Ok(())
}

fn set_slow_mode(run: &mut Run, slow: bool) {
    run.judge.slow = slow;
    run.command(&format!("slow mode: {slow}"), |supervisor| supervisor.set_slow_mode(slow));
}

fn set_limit(run: &mut Run, limit: Limit) {
    let result = run.command(&format!("limit: {limit:?}"), |supervisor| supervisor.set_limit(limit));
    assert!(result.is_ok() || !run.can_stop(), "{limit:?} was refused");
}

/// Takes every cause away. It replugs only a source that could not finish the charge.
fn calm(run: &mut Run) -> Verdict {
    run.note("calm");
    let mut sim = run.sim();
    if sim.board().source.is_none_or(|source| source.max_current_ua < 1_000_000 || source.voltage_uv > 5_000_000) {
        sim.plug(Source::DCP);
    }
    sim.heal_bus();
    sim.change_board(|board| {
        (board.temperature_mdegc, board.die_temperature_mdegc, board.load_ua) = (25_000, 35_000, 0);
        (board.thermistor, board.cell_present) = (Thermistor::Connected, true);
    });
    sim.set_asleep(false);
    drop(sim);
    // A cell that the storm has drained to nothing may rightly run out a charger's own precharge timer.
    if run.product.truth().soc_pct < DEEPEST_PCT {
        run.sim().set_soc_pct(DEEPEST_PCT);
        run.command("clear the fault", |supervisor| supervisor.clear_fault());
    }
    run.wait_ms(CONVERSION_MS)?;
    run.product.gives_temperature = run.has_board_sensor;
    run.set_charge_enable(true);
    set_slow_mode(run, false);
    set_limit(run, Limit::None);
    run.poll()?;

    // The recharge threshold lies 150 mV below the charge voltage.
    let is_full =
        |run: &Run, margin_uv| run.sim().board().cell.ocv_uv() > run.judge.config.charge_voltage_uv - margin_uv;
    let is_charging = |run: &Run| run.product.truth().phase.is_charging();
    run.pass_ms(2 * MINUTE_MS)?;
    if !is_charging(run) {
        return require(is_full(run, 220_000), "charging resumes within two minutes");
    }
    let finishes = run.comes_within_ms(6 * HOUR_MS, |run| !is_charging(run) && is_full(run, 150_000))?;
    require(finishes, "charging finishes once faults stop")
}
