//! How the concerns work together, and the state that they come to.

use super::bench::{config, Bench, Scripted};
use super::scene::Scene;
use crate::charger::control::Reading;
use crate::charger::{Faults, Phase, Presence, Regulation, Source};
use crate::supervisor::allowance::Restarts;
use crate::supervisor::decision::Decision;
use crate::supervisor::facts::Millivolts;
use crate::supervisor::fill::Fill;
use crate::supervisor::gauge_link::Gauged;
use crate::supervisor::limit::Limiter;
use crate::supervisor::policy::Policy;
use crate::supervisor::reach::Reach;
use crate::supervisor::{EventKind, Limit, Reason, Sensor, State};

#[test]
fn each_reduction_lowers_the_limits_and_names_itself() {
    let mut bench = Bench::usual();
    bench.configure(|config| {
        (config.hot_mdegc, config.cool_current_ua, config.warm_current_ua) = (55_000, 300_000, 700_000)
    });
    #[rustfmt::skip]
    let cases = [
        (25, false, Reason::None, 4200, 1000), (25, true, Reason::Slow, 4200, 500), (5, true, Reason::Cool, 4200, 300),
        (50, true, Reason::Warm, 4100, 500), (50, false, Reason::Warm, 4100, 700),
    ];
    for (degc, is_slow, reason, mv, ma) in cases {
        bench.supervisor.set_slow_mode(is_slow);
        let targets = bench.degc(degc).run_s(3).expect(State::Fast, reason, true).targets();
        assert_eq!((targets.charge_voltage_uv / 1000, targets.charge_current_ua / 1000), (mv, ma));
    }
}

#[test]
fn the_chips_loops_and_faults_are_reasons() {
    let mut bench = Bench::usual();
    use Regulation as R;
    for (regulation, reason) in
        [(R::THERMAL, Reason::DieHot), (R::INPUT_CURRENT, Reason::Source), (R::INPUT_VOLTAGE, Reason::Source)]
    {
        bench.charger.shows.status.regulation = regulation;
        bench.phase(Phase::Taper).poll().expect(State::Taper, reason, true);
    }
    bench.faults(Faults::PORT | Faults::DIE_HOT).poll().expect(State::Paused, Reason::Input, false);
    bench.faults(Faults::BATTERY_HOT).poll().expect(State::Paused, Reason::Hot, false);
    bench.configure(|config| config.sensor = Sensor::None).run_s(3).expect(State::Taper, Reason::Source, true);
    bench.source(Source::None).faults(Faults::INPUT_OVER_VOLTAGE).poll().expect(State::NoInput, Reason::Input, true);
}

#[test]
fn a_charger_that_cannot_give_less_pauses() {
    let mut bench = Bench::charging(Scripted::fixed());
    bench.expect(State::Fast, Reason::None, true).degc(5).run_s(3).expect(State::Paused, Reason::Cool, false);
    bench.configure(|config| {
        (config.cool_current_ua, config.warm_current_ua, config.hot_mdegc) = (1_000_000, 1_000_000, 55_000)
    });
    bench.run_s(3).expect(State::Fast, Reason::Cool, true).degc(50).run_s(3).expect(State::Paused, Reason::Warm, false);
    bench.supervisor.set_source_current_ua(999_000).unwrap();
    bench.degc(25).run_s(3).expect(State::Paused, Reason::Source, false);
}

#[test]
fn a_charger_that_goes_on_is_never_called_paused() {
    let mut charger = Scripted::fixed();
    charger.abilities.unstoppable = true;
    let mut bench = Bench::charging(charger);
    bench.degc(50).run_s(3).expect(State::Fast, Reason::Hot, true);
    bench.phase(Phase::NotCharging).poll().expect(State::Paused, Reason::Chip, true);
    bench.degc(25).give_up().expect(State::Fault, Reason::ChipTimeout, true);
    bench.phase(Phase::Full).poll().expect(State::Full, Reason::None, true);

    let mut bench = Bench::usual();
    let flowing = crate::charger::control::Observation { enabled: false, ..bench.charger.shows };
    bench.supervisor.set_charge_enable(false);
    bench.poll().charger.script = [Ok(flowing); 8].into();
    bench.poll().expect(State::Paused, Reason::Disabled, false).poll().expect(State::Fast, Reason::Disabled, false);
    bench.reboot().supervisor.set_charge_enable(false);
    bench.poll().expect(State::Paused, Reason::Disabled, false);
}

#[test]
fn a_chip_that_does_not_start_gets_two_seconds() {
    let mut bench = Bench::new(Scripted::new(), &config());
    bench.phase(Phase::NotCharging).charger.shows.enabled = true;
    bench.poll().expect(State::Paused, Reason::Starting, true).poll().expect(State::Paused, Reason::Chip, true);
    bench.source(Source::None).poll().source(Source::Dcp).poll().run_s(1).poll().expect(
        State::Paused,
        Reason::Starting,
        true,
    );
    bench.poll().expect(State::Paused, Reason::Chip, true);
    bench.phase(Phase::Precharge).poll().phase(Phase::NotCharging).source(Source::Detecting).poll();
    bench.expect(State::Precharge, Reason::None, true);
}

#[test]
fn a_missing_temperature_stops_the_charge_unless_the_chip_stands_in() {
    let mut bench = Bench::usual();
    assert!(bench.targets().zones_are_handled);
    bench.charger.shows.temperature_mdegc = Reading::Absent;
    assert!(!bench.poll().expect(State::Fast, Reason::None, true).targets().zones_are_handled);
    bench.supervisor.set_temperature_mdegc(25_000);
    bench.run_s(62).expect(State::Paused, Reason::NoTemperature, false);
    bench.configure(|config| config.poll_ms = 900).poll().expect(State::Paused, Reason::NoTemperature, false);
    bench.configure(|config| config.sensor = Sensor::None).run_s(3).expect(State::Fast, Reason::None, true);
    bench.supervisor.set_temperature_mdegc(25_000);
    bench.configure(|config| config.sensor = Sensor::Board).poll().expect(State::Fast, Reason::None, true);
}

#[test]
fn a_wait_for_a_reading_leaves_a_guarded_charger_as_it_is() {
    let pending = |bench: &mut Bench| bench.charger.shows.temperature_mdegc = Reading::Pending;
    let mut guarded = Bench::usual();
    pending(&mut guarded);
    assert_eq!(guarded.poll().expect(State::Fast, Reason::Starting, true).targets().charge_current_ua, 1_000_000);
    assert_eq!(guarded.reboot().poll().targets().charge_current_ua, 500_000);
    guarded.configure(|config| config.hot_mdegc = 50_000).poll().expect(State::Paused, Reason::Starting, false);
    guarded.configure(|config| config.hot_mdegc = 45_000).charger.shows.enabled = true;
    guarded.poll().expect(State::Paused, Reason::Starting, false);

    let mut unguarded = Bench::charging(Scripted::fixed());
    pending(&mut unguarded);
    unguarded.reboot().source(Source::None).poll().expect(State::NoInput, Reason::None, true);
    assert_eq!(unguarded.targets().charge_current_ua, 1_000_000);
    unguarded.source(Source::Dcp).poll().expect(State::Paused, Reason::Starting, false);

    for (mv, enabled) in [(3800, true), (4100, false)] {
        let mut bench = Bench::charging(Scripted::fixed());
        bench.supervisor.set_limit(Limit::Voltage { stop_uv: 4_000_000, resume_uv: 3_900_000 }).unwrap();
        let shows = &mut bench.mv(mv).run_s(3).charger.shows;
        (shows.voltage_uv, shows.enabled) = (Reading::Pending, true);
        assert_eq!(bench.poll().charger.shows.enabled, enabled);
    }
}

#[test]
fn unplugged_in_the_cold_only_a_guarded_charger_is_armed() {
    for (charger, board_gives, armed) in
        [(Scripted::new(), false, true), (Scripted::new(), true, false), (Scripted::fixed(), false, false)]
    {
        let mut bench = Bench::charging(charger);
        if board_gives {
            bench.supervisor.set_temperature_mdegc(-5000);
        }
        bench.degc(-5).run_s(3).expect(State::Paused, Reason::Cold, false);
        bench.source(Source::None).poll().expect(State::NoInput, Reason::None, armed);
    }
}

#[test]
fn full_and_a_fault_outlast_a_dropout_and_end_with_an_unplug() {
    type End = fn(&mut Bench) -> &mut Bench;
    let ends: [(End, _, _); 2] =
        [(Bench::fill, State::Full, Reason::None), (Bench::give_up, State::Fault, Reason::ChipTimeout)];
    for (end, state, reason) in ends {
        let mut bench = Bench::usual();
        end(&mut bench).source(Source::None).run_s(5).expect(State::NoInput, Reason::None, false);
        bench.source(Source::Dcp).run_s(3).expect(state, reason, false);
        // The source shows as soon as the charger is armed, so it had never gone.
        bench.source(Source::None).run_s(9).expect(State::NoInput, Reason::None, true);
        assert_eq!(bench.next_ms, 500);
        bench.source(Source::Dcp).poll().expect(state, reason, false);
        bench.source(Source::None).run_s(10).source(Source::Dcp).poll().expect(State::Fast, Reason::None, true);
    }
}

#[test]
fn quick_replugs_run_out_and_a_long_absence_does_not() {
    let mut bench = Bench::usual();
    let states = [20, 20, 20, 20, 310]
        .map(|s| bench.give_up().source(Source::None).run_s(s).source(Source::Dcp).run_s(3).standing().0);
    assert_eq!(states, [State::Fast, State::Fast, State::Fast, State::Fault, State::Fast]);
}

#[test]
fn restarts_run_out_unless_they_bring_real_charge() {
    let restarts = |fast_s| {
        let mut bench = Bench::usual();
        let states = [(); 5].map(|()| bench.fill().mv(4000).run_s(fast_s).standing().0);
        (states, bench)
    };
    assert_eq!(restarts(310).0, [State::Fast; 5]);
    let (states, mut bench) = restarts(60);
    assert_eq!(states, [State::Fast, State::Fast, State::Fast, State::Paused, State::Paused]);
    bench.expect(State::Paused, Reason::Resting, false).reboot().run_s(3).expect(State::Paused, Reason::Resting, false);
    bench.source(Source::None).run_s(20).source(Source::Dcp).run_s(3).fill().mv(4000).run_s(3);
    bench.expect(State::Fast, Reason::None, true);
}

#[test]
fn a_cell_that_is_full_in_the_warm_or_draining_says_so() {
    let mut bench = Bench::usual();
    bench.configure(|config| config.hot_mdegc = 55_000).degc(50).run_s(3).supervisor.set_full_charge(true);
    bench.fill().expect(State::Full, Reason::Warm, false);
    assert!(bench.supervisor.report().full_charge);
    bench.degc(25).run_s(3).phase(Phase::Full).poll().expect(State::Taper, Reason::None, false);
    assert_eq!(bench.next_ms, 500);
    bench.run_s(2).expect(State::Full, Reason::None, false).charger.shows.draining = true;
    assert!(!bench.run_s(121).expect(State::Paused, Reason::Source, false).supervisor.report().full_charge);
}

#[test]
fn a_rounded_charge_voltage_is_still_the_whole_one() {
    let mut bench = Bench::usual();
    bench.configure(|config| config.charge_voltage_uv = 4_205_000);
    bench.supervisor.set_limit(Limit::Voltage { stop_uv: 4_200_000, resume_uv: 4_000_000 }).unwrap();
    bench.poll().fill().expect(State::Holding, Reason::Limit, false);
    assert_eq!((bench.targets().charge_voltage_uv, bench.supervisor.save()[5]), (4_205_000, 1 | 8 | 16));
}

#[test]
fn an_empty_holder_is_no_full_cell() {
    let mut bench = Bench::usual();
    bench.phase(Phase::Full).poll().mv(0).events.clear();
    for _ in 0..20 {
        assert_ne!(bench.poll().standing().0, State::Full);
    }
    assert_eq!(bench.standing().0, State::NoBattery);
    bench.mv(3700).phase(Phase::Fast).run_s(5).expect(State::Fast, Reason::None, true);
    bench.events.retain(|&kind| matches!(kind, EventKind::BatteryRemoved | EventKind::BatteryInserted));
    bench.expect_events(&[EventKind::BatteryRemoved, EventKind::BatteryInserted]);
}

#[test]
fn the_timers_end_with_a_full_cell_a_hold_or_a_new_cell_that_is_not_dead() {
    fn swap(bench: &mut Bench, phase: Phase) -> &mut Bench {
        bench.phase(Phase::NotCharging).charger.shows.status.battery = Presence::Absent;
        bench.poll().phase(phase).charger.shows.status.battery = Presence::Present;
        bench.poll()
    }
    let counted_s = |event: fn(&mut Bench) -> &mut Bench| {
        let mut bench = Bench::usual();
        bench.supervisor.set_limit(Limit::Voltage { stop_uv: 4_250_000, resume_uv: 3_900_000 }).unwrap();
        event(&mut bench).supervisor.save()[20]
    };
    assert_eq!(counted_s(|bench| bench.mv(4295).run_s(3)), 0);
    assert_eq!(counted_s(Bench::fill), 0);
    assert_eq!(counted_s(|bench| swap(bench, Phase::Fast)), 1);
    assert_eq!(counted_s(|bench| swap(bench, Phase::Precharge)), 22);
}

#[test]
fn a_stalled_cell_is_checked_quietly_and_then_given_up() {
    let mut bench = Bench::usual();
    bench.configure(|config| config.rise_timeout_s = 30);
    while bench.poll().standing().0 == State::Fast {
        assert!(bench.now_ms < 60_000);
    }
    bench.expect(State::Paused, Reason::Checking, false).expect_events(&[]);
    bench.mv(3700).run_s(1).expect(State::Fault, Reason::NotRising, false);
    bench.expect_events(&[EventKind::StateChanged, EventKind::SaveNeeded]);
}

fn follow(policy: &mut Policy, scene: &Scene) -> Decision {
    let reach = &Reach { charger: &Scripted::new(), config: &scene.config };
    policy.follow(&scene.facts(), reach);
    policy.decide(&scene.facts(), reach, Gauged::default())
}

#[test]
fn a_second_of_fast_charge_earns_as_much_as_36_of_anything_else() {
    let owed_s = [Scene::charging(), Scene::charging().phase(Phase::Taper)].map(|scene| {
        let mut policy = Policy::NEW;
        policy.restarts = Restarts::owing(1000);
        follow(&mut policy, &scene.after_s(10));
        policy.restarts.owed_s()
    });
    assert_eq!(owed_s, [640, 990]);
}

#[test]
fn full_ends_with_a_change_of_cell_and_never_holds_with_none() {
    let absent = Scene::resting().mv(4190).with(|scene| scene.seen.status.battery = Presence::Absent);
    for (had_cell, scene) in [(false, Scene::resting().mv(4190)), (false, absent.clone()), (true, absent)] {
        let mut policy = Policy::NEW;
        (policy.has_cell, policy.fill) = (had_cell, Fill::restored_full(true, Millivolts(4190)));
        assert!(follow(&mut policy, &scene).enable);
    }
}

#[test]
fn a_hold_that_was_only_restored_keeps_the_timers() {
    let mut policy = Policy::NEW;
    policy.limiter = Limiter::new(Limit::Voltage { stop_uv: 3_700_000, resume_uv: 3_600_000 }).unwrap();
    policy.limiter.hold_until(i32::MAX);
    assert_eq!(follow(&mut policy, &Scene::charging()).obstacles.first(), Reason::Limit);
    assert!(policy.cycle.has_begun());
}

#[test]
fn a_wait_for_a_reading_hides_no_other_obstacle() {
    let mut policy = Policy::NEW;
    policy.supply.set_offer(1000);
    let scene = Scene::charging().with(|scene| scene.seen.temperature_mdegc = Reading::Pending);
    assert_eq!(follow(&mut policy, &scene).obstacles.first(), Reason::Source);
}
