//! A bad cell gets a bounded charge, whatever interrupts it.

use cellkeeper_core::supervisor::State;
use cellkeeper_sim::{Cell, CellFault, Phase};

use crate::campaign::judge::{require, Verdict};
use crate::campaign::mishap::{take_source_away, Luck, Mishap};
use crate::campaign::run::{Run, HOUR_MS, MINUTE_MS};
use crate::campaign::stage::{Stage, Violation};

const MISHAPS: &[Mishap] = {
    use Mishap::*;
    &[
        Dropout,
        QuickReplug,
        Pause,
        HotSpell,
        BusErrors,
        WrongSample,
        LostWrite,
        ChipReset,
        PlannedReboot,
        Crash,
        CrashWhileSaving,
        Sleep,
        DeepSleep,
    ]
};
const LIFE_HOURS: u64 = 20;
/// How often a quick replug may give a cell another chance.
const SECOND_CHANCES: f64 = 3.0;

#[derive(Clone, Copy, Debug)]
enum Case {
    /// It swallows the whole charge current.
    Shorted,
    /// The same on a weak source, where the check for a rise has little to go by.
    ShortedAndStarved,
    /// It never leaves precharge.
    Dead,
}

pub fn hold(stage: &mut Stage) -> Result<(), Violation> {
    let (mut plan, random) = (stage.plan(), &mut stage.random);
    let case = random.pick(&[Case::Shorted, Case::Shorted, Case::Shorted, Case::ShortedAndStarved, Case::Dead]);
    (plan.config.precharge_timeout_s, plan.config.charge_timeout_s) = (1800, 2 * 3600);
    plan.config.input_current_limit_ua = 2_000_000;
    plan.board.cell = Cell::new(2_000_000, random.pick(&[3.0, 20.0, 50.0, 70.0]));
    plan.board.cell.fault = Some(CellFault::DoesNotRise);
    plan.board.temperature_mdegc = random.pick(&[14_000, 25_000, 25_000, 37_000]);
    match case {
        Case::Shorted => {}
        Case::ShortedAndStarved => plan.board.source.iter_mut().for_each(|source| source.max_current_ua = 350_000),
        Case::Dead => plan.board.cell.fault = Some(CellFault::OverVoltage { ocv_uv: 2_500_000 }),
    }
    let luck = Luck::draw(MISHAPS, random);
    stage.run(plan, |run| endure(run, case, luck).and_then(|()| start_afresh(run, case)))
}

fn endure(run: &mut Run, case: Case, mut luck: Luck) -> Verdict {
    run.pass_ms(6 * MINUTE_MS)?;
    let (config, truth) = (run.judge.config, run.product.truth());
    // A timer may count at half speed. The check for a rise may need three tries, as noise can look like a rise.
    let sleeps = luck.has_sleeps();
    let (current_ua, seconds) = match case {
        // Nobody looks for a rise during a sleep, and there is none at constant voltage.
        Case::Shorted if sleeps || truth.phase == Phase::Taper => {
            (truth.charge_current_ua, 2 * config.charge_timeout_s)
        }
        Case::Shorted => (truth.charge_current_ua, 3 * config.rise_timeout_s),
        Case::ShortedAndStarved => (config.charge_current_ua, 2 * config.charge_timeout_s),
        Case::Dead => (truth.cell_current_ua, 5 * config.precharge_timeout_s / 2),
    };
    // With no input pin, a part that its own thermistor has stopped looks unplugged.
    let heat_looks_like_a_replug = run.product.chip() == "pins-blind" && run.sim().board().pin_charger.has_thermistor;
    let is_replug =
        |&mishap: &Mishap| mishap == Mishap::QuickReplug || (mishap == Mishap::HotSpell && heat_looks_like_a_replug);
    let chances = if luck.mishaps.iter().any(is_replug) { 1.0 + SECOND_CHANCES } else { 1.0 };
    let most_uah = chances * f64::from(current_ua) * f64::from(seconds) / 3600.0;
    let invariant = match case {
        Case::Shorted => "a shorted cell gets a bounded charge",
        Case::ShortedAndStarved => "a shorted cell gets a bounded charge from a weak source",
        Case::Dead => "a dead cell gets a bounded charge",
    };
    let mut was_reported = false;
    for _ in 0..LIFE_HOURS {
        luck.pass_ms(run, HOUR_MS)?;
        // A supervisor that can only watch has done its part once it has told of the fault.
        was_reported |= !run.can_stop() && run.product.report().state == State::Fault;
        require(run.allowed_uah <= most_uah || was_reported, invariant)?;
    }
    Ok(())
}

fn start_afresh(run: &mut Run, case: Case) -> Verdict {
    run.sim().heal_bus();
    run.pass_ms(MINUTE_MS)?;
    // With no input pin, a part that is off hides a replug. An IP6301 on a dead cell cuts the firmware's power.
    let hides_replug = matches!((run.product.chip(), case), ("pins-blind", _) | ("ip6301", Case::Dead));
    if hides_replug || (run.can_stop() && run.random.one_in(2)) {
        run.command("clear the fault", |supervisor| supervisor.clear_fault());
    } else {
        take_source_away(run, 400_000..=900_000)?;
    }
    run.pass_ms(2 * MINUTE_MS)?;
    require(run.flows(), "a deliberate replug or a cleared fault starts afresh")
}
