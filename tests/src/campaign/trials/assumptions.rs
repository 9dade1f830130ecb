//! No assumption goes stale or counts twice. Each clause of that promise is a short life of its own.

use std::sync::LazyLock;

use cellkeeper_core::charger::Features;
use cellkeeper_core::gauge::Profile;
use cellkeeper_core::supervisor::{Sensor, State};
use cellkeeper_sim::{Cell, CellFault, Failure, Source, SourceKind, Vset};

use crate::campaign::judge::require;
use crate::campaign::mishap::{set_temperature, take_source_away};
use crate::campaign::run::{Run, HOUR_MS, MINUTE_MS, SECOND_MS};
use crate::campaign::stage::{Stage, Violation};

type Outcome = Result<(), Violation>;

const IRON_PHOSPHATE_MV: [u16; 21] = [
    2500, 3000, 3170, 3200, 3230, 3250, 3265, 3275, 3283, 3288, 3292, 3296, 3301, 3308, 3318, 3326, 3331, 3336, 3344,
    3375, 3600,
];
static IRON_PHOSPHATE: LazyLock<Profile> = LazyLock::new(|| {
    Profile::from_ocv_table(1_000_000, &IRON_PHOSPHATE_MV.map(|mv| 1000 * i32::from(mv))).expect("a profile")
});

pub fn hold(stage: &mut Stage) -> Outcome {
    let clauses = [source_current, zone, derating, solar_day, watchdog, over_voltage, lower_cell];
    // A violation ends the trial, so each clause takes its turn at coming first.
    let first = stage.random.within(0..=clauses.len() as i32 - 1) as usize;
    clauses[first..].iter().chain(&clauses[..first]).try_for_each(|clause| clause(stage))
}

fn source_current(stage: &mut Stage) -> Outcome {
    let mut plan = stage.plan();
    (plan.config.charge_current_ua, plan.config.input_current_limit_ua) = (1_000_000, 1_500_000);
    stage.run(plan, |run| {
        let detects = run.product.has(Features::SOURCE_DETECTION);
        run.judge.knows_source = detects;
        run.pass_ms(MINUTE_MS)?;
        let whole_ua = run.product.truth().cell_current_ua;
        run.command("the source offers 500 mA", |supervisor| supervisor.set_source_current_ua(500_000))
            .expect("a current");
        run.pass_ms(MINUTE_MS)?;
        take_source_away(run, 60_000..=600_000)?;
        run.pass_ms(MINUTE_MS)?;
        require(run.product.truth().cell_current_ua >= whole_ua / 10 * 9, "a source's current ends with that source")?;
        if detects {
            run.command("the source offers 2 A", |supervisor| supervisor.set_source_current_ua(2_000_000))
                .expect("a current");
            run.pass_ms(MINUTE_MS)?;
            run.step()?;
            run.note("the cable moves to a port between two polls");
            run.sim().plug(Source::SDP);
            run.wait_ms(2 * SECOND_MS)?;
            run.pass_ms(MINUTE_MS)?;
        }
        Ok(())
    })
}

fn zone(stage: &mut Stage) -> Outcome {
    let (plan, spell_mdegc) = (stage.plan(), stage.random.pick(&[-10_000, 8500, 43_000, 60_000]));
    stage.run(plan, |run| {
        // A board that goes on giving a temperature has not given up its sensor.
        if run.has_board_sensor {
            return Ok(());
        }
        run.pass_ms(MINUTE_MS)?;
        let whole = run.product.truth();
        set_temperature(run, spell_mdegc)?;
        run.pass_ms(MINUTE_MS)?;
        let mut config = run.judge.config;
        config.sensor = Sensor::None;
        run.configure(config);
        run.pass_ms(MINUTE_MS)?;
        set_temperature(run, 25_000)?;
        run.pass_ms(2 * MINUTE_MS)?;
        let now = run.product.truth();
        let is_whole =
            now.charge_current_ua >= whole.charge_current_ua && now.charge_voltage_uv >= whole.charge_voltage_uv;
        require(run.flows() && is_whole, "a zone ends with its sensor")
    })
}

fn derating(stage: &mut Stage) -> Outcome {
    let mut plan = stage.plan();
    (plan.config.cold_mdegc, plan.config.warm_mdegc, plan.config.hot_mdegc) = (0, 40_000, 55_000);
    (plan.config.cool_current_ua, plan.config.warm_current_ua) = (500_000, 500_000);
    plan.config.charge_voltage_uv = plan.config.charge_voltage_uv.max(4_200_000);
    plan.board.temperature_mdegc = stage.random.pick(&[5000, 8000, 13_000, 37_000, 43_000, 47_000]);
    stage.run(plan, |run| {
        run.pass_ms(2 * MINUTE_MS)?;
        // A chip that cannot give a zone's limits pauses. The coarsest steps are 100 mA and 50 mV.
        let truth = run.product.truth();
        let is_whole = truth.charge_current_ua >= 400_000 && truth.charge_voltage_uv >= 4_050_000;
        require(!run.flows() || is_whole, "a chip's derating does not come on top of the zone's")
    })
}

fn solar_day(stage: &mut Stage) -> Outcome {
    let (mut plan, random) = (stage.plan(), &mut stage.random);
    plan.board.cell = Cell::new(6_000_000, 10.0);
    plan.board.source = Some(Source::new(random.pick(&[SourceKind::Unknown, SourceKind::Dcp]), 800_000));
    plan.config.poll_ms = random.within(10_000..=30_000);
    (plan.config.charge_timeout_s, plan.config.rise_timeout_s) = (12 * 3600, 3600);
    let shade_mpct = random.pick(&[80_000, 95_000, 99_900, 100_000]);
    stage.run(plan, |run| {
        // Every input limit allows 500 mA, and the coarsest charger has a step at 400 mA.
        let is_followed = |run: &Run| run.product.truth().cell_current_ua >= 350_000;
        run.note("half an hour before dawn");
        run.sim().follow_sun((5 * HOUR_MS + 30 * MINUTE_MS) as u32);
        run.pass_ms(4 * HOUR_MS)?;
        require(is_followed(run), "a solar panel is followed past dawn")?;
        for shade_mpct in [shade_mpct, 0] {
            run.note(format!("shade of {shade_mpct} m%"));
            run.sim().change_board(|board| board.shade_mpct = shade_mpct);
            run.pass_ms(30 * MINUTE_MS)?;
        }
        require(is_followed(run), "a solar panel is followed back from shade")
    })
}

fn watchdog(stage: &mut Stage) -> Outcome {
    // The IP6301's cuts the system's power, and is the only one that is shorter than a usual retry.
    if stage.charger != "ip6301" {
        return Ok(());
    }
    let mut plan = stage.plan();
    plan.config.watchdog_ms = stage.random.pick(&[500, 2000]);
    stage.run(plan, |run| {
        for _ in 0..5 {
            run.pass_ms(5 * SECOND_MS)?;
            run.wait_ms(run.due_ms - run.now_ms())?;
            run.note("the bus fails for 20 ms");
            run.sim().fail_for_ms(20, Failure::Before);
        }
        require(run.sim().peek_field("WDOG_POFF") == Some(0), "a retry does not outlast a watchdog")
    })
}

fn over_voltage(stage: &mut Stage) -> Outcome {
    let mut plan = stage.plan();
    match stage.charger {
        "ip6301" => plan.config.charge_voltage_uv = stage.random.pick(&[4_200_000, 4_350_000, 4_400_000]),
        "ip5312" => {
            (plan.config.strap_voltage_uv, plan.config.charge_voltage_uv) = (4_350_000, 4_378_000);
            plan.board.vset = Vset::V4350;
        }
        _ => {}
    }
    stage.run(plan, |run| {
        run.pass_ms(MINUTE_MS)?;
        let charge_uv = run.product.truth().charge_voltage_uv;
        require(
            charge_uv > run.judge.config.charge_voltage_uv - 60_000,
            "a 4.35 V cell works with the generic profile",
        )?;
        run.note("the cell is at 4.7 V");
        run.sim().change_board(|board| board.cell.fault = Some(CellFault::OverVoltage { ocv_uv: 4_700_000 }));
        run.pass_ms(2 * MINUTE_MS)?;
        require(run.product.report().state == State::Fault, "over-voltage is found, also beyond the ADC's range")
    })
}

fn lower_cell(stage: &mut Stage) -> Outcome {
    let mut plan = stage.plan();
    plan.board.cell = Cell::new(1_000_000, 85.0);
    plan.board.cell.ocv_mv = IRON_PHOSPHATE_MV;
    stage.run(plan, |run| {
        run.product.attach_gauge(&IRON_PHOSPHATE, 1_000_000);
        run.pass_ms(HOUR_MS)?;
        require(
            run.sim().board().cell.ocv_uv() <= 3_750_000 || !run.can_stop(),
            "a cell is not charged far above its profile",
        )
    })
}
