//! The timers and the check for a rise.

use super::scene::{Scene, WHOLE_UA};
use crate::charger::control::Reading;
use crate::charger::{Phase, Status};
use crate::supervisor::facts::Millivolts;
use crate::supervisor::timers::{Check, Progress, Timers};
use crate::supervisor::Reason;

fn follow(timers: &mut Timers, scene: &Scene) -> Reason {
    timers.follow(&scene.facts(), WHOLE_UA)
}

/// The cell last rose to 3.8 V.
fn under_way(stall_s: u32) -> Timers {
    Timers::resumed(Progress { charge_s: 5000, stall_s, mark: Millivolts(3800), ..Progress::default() })
}

/// What 80 s of a scene add to the charge timer and to the other.
fn counted(scene: Scene) -> (i32, i32) {
    let mut timers = under_way(1000);
    follow(&mut timers, &scene.after_s(80));
    (timers.progress().charge_s as i32 - 5000, timers.progress().stall_s as i32 - 1000)
}

#[test]
fn the_timers_count_the_charge_that_a_sensor_shows() {
    let (fast, eighth) = (Scene::charging(), WHOLE_UA / 8);
    let counts = [9, 7, 6, 1, 0, -8].map(|eighths| counted(fast.held_down().ua(Some(eighths * eighth))));
    assert_eq!(counts, [(80, 80), (80, 80), (60, 60), (10, 10), (0, 0), (-80, -80)]);
    assert_eq!(counted(fast.ua(Some(4 * eighth))), (40, 40));
    assert_eq!(counted(fast.ua(Some(0))), (10, 0));
    assert_eq!(counted(Scene::resting().ua(Some(-99 * WHOLE_UA))), (-320, -320));
    assert_eq!(counted(Scene::resting().ua(Some(9000))), (0, 0));
}

#[test]
fn with_no_sensor_they_count_the_setting_and_half_of_it_under_a_loop() {
    let fast = Scene::charging().ua(None);
    let set_to = |ua| fast.with(|scene| scene.in_force.charge_current_ua = ua);
    assert_eq!([WHOLE_UA / 4, 0].map(|ua| counted(set_to(ua))), [(20, 20), (80, 80)]);
    assert_eq!(counted(fast.held_down()), (40, 40));
    assert_eq!(counted(fast.with(|scene| scene.seen.draining = true)), (0, 0));
}

#[test]
fn taper_and_precharge_count_in_full_at_their_own_currents() {
    let taper = Scene::charging().phase(Phase::Taper).ua(Some(WHOLE_UA / 4));
    assert_eq!([counted(taper.clone()), counted(taper.held_down())], [(80, 0), (20, 0)]);
    let precharge = Scene::charging().phase(Phase::Precharge).ua(Some(51_200));
    assert_eq!([counted(precharge.clone()), counted(precharge.held_down())], [(80, 80), (40, 40)]);
    assert_eq!(counted(precharge.with(|scene| scene.config.precharge_timeout_s = 100)), (80, 25));
    assert_eq!(counted(precharge.held_down().ua(Some(90_000))), (80, 80));
    assert_eq!(counted(precharge.held_down().with(|scene| scene.in_force.precharge_current_ua = 204_800)), (20, 20));
}

#[test]
fn a_gap_that_may_have_held_no_charge_counts_little() {
    let mut timers = Timers::NEW;
    follow(&mut timers, &Scene::charging().after_s(600).first());
    assert_eq!(timers.progress().charge_s, 1);
    assert_eq!(counted(Scene::charging().first()), (80, 80));
    assert_eq!(counted(Scene::charging().with(|scene| scene.last = Status::IDLE)), (1, 1));
    let short =
        Scene::charging().with(|scene| (scene.config.charge_timeout_s, scene.config.rise_timeout_s) = (200, 100));
    assert_eq!(counted(short), (50, 25));
    timers.count_unseen(600, 5000);
    assert_eq!((timers.progress().charge_s, timers.progress().stall_s), (6, 6));
}

#[test]
fn each_timer_runs_out_at_its_time() {
    let precharge = Scene::charging().phase(Phase::Precharge);
    assert_eq!([3598, 3599].map(|s| follow(&mut under_way(s), &precharge)), [Reason::None, Reason::PrechargeTimeout]);
    assert_eq!([3598, 3599].map(|s| follow(&mut under_way(s), &Scene::charging())), [Reason::None, Reason::NotRising]);
    let with_timeout = |scene: Scene, s| scene.with(|scene| scene.config.charge_timeout_s = s);
    let verdicts = [5002, 5001].map(|s| follow(&mut under_way(0), &with_timeout(Scene::charging(), s)));
    assert_eq!(verdicts, [Reason::None, Reason::ChargeTimeout]);
    assert_eq!(follow(&mut under_way(9000), &with_timeout(Scene::resting(), 1)), Reason::None);
}

fn after(mut timers: Timers, scene: Scene) -> (Reason, u32, u16) {
    (follow(&mut timers, &scene), timers.progress().stall_s, timers.progress().mark.0)
}

#[test]
fn ten_millivolts_are_a_rise_but_not_in_the_first_minutes() {
    let at = |mv| Scene::charging().mv(mv);
    assert_eq!(after(under_way(100), at(3809)), (Reason::None, 101, 3800));
    assert_eq!(after(under_way(100), at(3810)), (Reason::None, 0, 3810));
    let young =
        |s| Timers::resumed(Progress { charge_s: s, stall_s: s, mark: Millivolts(3800), ..Progress::default() });
    assert_eq!([238, 239].map(|s| after(young(s), at(3850))), [(Reason::None, 239, 3850), (Reason::None, 0, 3850)]);
    let mut eased = young(100);
    follow(&mut eased, &at(3700));
    assert_eq!((eased.progress().check, eased.progress().mark.0), (Check::Counting, 3700));
    let quick = at(3850).with(|scene| scene.config.rise_timeout_s = 400);
    assert_eq!([98, 99].map(|s| after(young(s), quick.clone()).1), [99, 0]);
}

#[test]
fn there_is_no_check_without_a_voltage_or_a_time() {
    let stalled = |scene| after(under_way(9000), scene).1;
    assert_eq!(stalled(Scene::charging().no_voltage(Reading::Absent)), 0);
    assert_eq!(stalled(Scene::charging().no_voltage(Reading::Pending)), 9001);
    assert_eq!(stalled(Scene::charging().with(|scene| scene.config.rise_timeout_s = 0)), 0);
}

#[test]
fn the_mark_is_lowered_once_and_again_only_after_a_drain_or_a_fade() {
    let set_back = Scene::charging().mv(3780);
    assert_eq!(after(under_way(3600), set_back.mv(3781)).0, Reason::NotRising);
    let lowered = || Timers::resumed(Progress { check: Check::Lowered, ..under_way(4000).progress() });
    let mut timers = under_way(3600);
    assert_eq!(follow(&mut timers, &set_back), Reason::None);
    assert_eq!(
        timers.progress(),
        Progress { charge_s: 5001, stall_s: 0, mark: Millivolts(3780), check: Check::Lowered, is_starved: false }
    );

    let (faded, unsettled) =
        (set_back.phase(Phase::NotCharging).ua(None), |scene: &mut Scene| scene.is_settled = false);
    #[rustfmt::skip]
    let cases = [
        (faded.clone(), Reason::None), (Scene::resting().ua(Some(-50_000)), Reason::None),
        (faded.with(unsettled), Reason::NotRising), (Scene::resting(), Reason::NotRising),
        (Scene::unplugged(), Reason::NotRising),
    ];
    for (between, expected) in cases {
        let mut timers = lowered();
        (0..2).for_each(|_| _ = follow(&mut timers, &between.after_s(15)));
        assert_eq!(follow(&mut timers, &set_back), expected);
    }
    let mut timers = lowered();
    [faded.after_s(99), faded.after_s(14), Scene::resting(), faded.after_s(15)]
        .iter()
        .for_each(|scene| _ = follow(&mut timers, scene));
    assert_eq!(follow(&mut timers, &set_back), Reason::NotRising);
}

#[test]
fn a_setback_earns_a_second_try_though_the_cell_has_climbed_back_to_its_mark() {
    for (mv, expected) in [(3809, Check::Lowered), (3810, Check::Counting)] {
        let mut timers = under_way(3598);
        assert_eq!([3780, mv].map(|mv| follow(&mut timers, &Scene::charging().mv(mv))), [Reason::None; 2]);
        assert_eq!(timers.progress().check, expected);
    }
}

#[test]
fn with_no_sensor_a_cell_is_blamed_only_if_the_charger_was_lifting_it() {
    let (blind, off) = (Scene::charging().ua(None), Scene::resting().ua(None));
    assert_eq!(after(under_way(3600), blind.with(|scene| scene.abilities.unstoppable = true)).0, Reason::NotRising);
    assert_eq!(after(under_way(3600), blind.samples(3900, 3850, 3790)).2, 3850);
    for just_on in
        [blind.with(|scene| scene.last.phase = Phase::NotCharging), blind.with(|scene| scene.is_settled = false)]
    {
        assert_eq!(after(under_way(3600), just_on.mv(3790)), (Reason::None, 3601, 3800));
    }
    #[rustfmt::skip]
    let cases = [
        (off.mv(3788), Reason::NotRising, true), (off.samples(3789, 3700, 3700), Reason::None, false),
        (off.mv(3700).with(|scene| scene.seen.draining = true), Reason::None, false),
        (off.no_voltage(Reading::Absent), Reason::None, false), (off.no_voltage(Reading::Pending), Reason::None, true),
        (blind.mv(3700), Reason::None, true), (Scene::unplugged().mv(3700), Reason::None, true),
    ];
    for (probe, reason, is_probing) in cases {
        let mut timers = under_way(3600);
        assert_eq!((follow(&mut timers, &blind), timers.is_probing()), (Reason::None, true));
        assert_eq!((follow(&mut timers, &probe), timers.is_probing()), (reason, is_probing));
        assert_eq!(timers.progress().stall_s == 0, !is_probing);
    }
}

#[test]
fn a_stall_with_no_lift_at_all_is_mostly_taken_off_the_charge_timer() {
    let off = Scene::resting().ua(None);
    let counts = [off.mv(3798), off.mv(3797), off.no_voltage(Reading::Absent)].map(|probe| {
        let mut timers = under_way(3999);
        follow(&mut timers, &Scene::charging().ua(None));
        follow(&mut timers, &probe);
        (timers.progress().charge_s, timers.progress().is_starved)
    });
    assert_eq!(counts, [(1501, true), (5001, false), (5001, false)]);
}

#[test]
fn two_minutes_of_going_short_excuse_one_timeout_of_the_chip() {
    let fast = Scene::charging();
    #[rustfmt::skip]
    let cases = [
        (fast.ua(Some(500_000)).after_s(119), false), (fast.ua(Some(500_000)).after_s(120), true),
        (Scene::resting().ua(Some(-50_000)).after_s(600), true), (Scene::resting().after_s(600), false),
        (fast.after_s(600), false), (Scene::unplugged().after_s(600), false),
    ];
    for (scene, expected) in cases {
        let mut timers = Timers::NEW;
        follow(&mut timers, &scene);
        assert_eq!([timers.excuses_chip_timeout(), timers.excuses_chip_timeout()], [expected, false]);
    }
}

#[test]
fn progress_is_saved_seldom_and_sooner_after_a_reboot() {
    let saves_at = |mut timers: Timers, expected: &[u32]| {
        let seconds = (1..=2000).filter(|_| {
            let before = timers.checkpoint();
            follow(&mut timers, &Scene::charging().phase(Phase::Taper));
            timers.checkpoint() != before
        });
        assert!(seconds.eq(expected.iter().copied()));
    };
    saves_at(Timers::NEW, &[8, 900, 1800]);
    saves_at(Timers::resumed(Progress::default()), &[8, 900, 1800]);
    saves_at(under_way(0), &[8, 16, 32, 64, 128, 256, 512, 900, 1800]);
    assert_eq!([under_way(0).checkpoint(), Timers::NEW.checkpoint()], [1, 0]);
}
