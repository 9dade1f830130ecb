//! Low, critical, and enough to start again.

use super::scene::Scene;
use crate::charger::control::Reading;
use crate::supervisor::level::{Level, Outlook};
use crate::supervisor::BatteryLevel::{self, *};

const ON_BATTERY: Outlook =
    Outlook { display_mpct: None, has_cell: true, is_charging: false, is_about_to_charge: false };
const CHARGING: Outlook = Outlook { is_charging: true, ..ON_BATTERY };

fn showing(mpct: i32) -> Outlook {
    Outlook { display_mpct: Some(mpct), ..ON_BATTERY }
}

/// The level, and the lowest that has been told.
fn after(mut level: Level, polls: &[(Scene, Outlook)]) -> (BatteryLevel, BatteryLevel) {
    polls.iter().for_each(|(scene, outlook)| _ = level.follow(&scene.facts(), outlook));
    (level.level(), level.told())
}

fn critical() -> Level {
    let mut level = Level::NEW;
    level.follow(&Scene::unplugged().mv(3000).facts(), &ON_BATTERY);
    level
}

#[test]
fn either_the_voltage_or_the_gauge_sinks_the_level() {
    let by_voltage =
        [3401, 3400, 3201, 3200].map(|mv| after(Level::NEW, &[(Scene::unplugged().mv(mv), showing(50_000))]).0);
    let by_gauge = [10_001, 10_000, 3001, 3000].map(|mpct| after(Level::NEW, &[(Scene::unplugged(), showing(mpct))]).1);
    assert_eq!([by_voltage, by_gauge], [[Normal, Low, Low, Critical]; 2]);
    let waiting = Outlook { is_about_to_charge: true, ..showing(0) };
    assert_eq!(after(Level::NEW, &[(Scene::resting(), waiting)]), (Normal, Normal));
    assert_eq!(after(Level::NEW, &[(Scene::resting().no_voltage(Reading::Pending), showing(0))]), (Normal, Normal));
}

#[test]
fn one_low_sample_only_asks_for_another() {
    let pulse = Scene::unplugged().samples(3800, 3000, 3800);
    let scenes =
        [pulse.clone(), pulse.voltage(|v| v.before_uv = None), pulse.voltage(|v| v.is_fresh = false), pulse.mv(3800)];
    let mut level = Level::NEW;
    assert_eq!(scenes.map(|scene| level.follow(&scene.facts(), &ON_BATTERY)), [true, true, false, false]);
    assert_eq!(level.level(), Normal);
    assert!(!critical().follow(&pulse.facts(), &ON_BATTERY));
}

#[test]
fn a_rebound_lifts_nothing_unless_a_gauge_agrees() {
    let rebound = Scene::unplugged().mv(3700);
    assert_eq!(after(critical(), &[(rebound.clone(), ON_BATTERY)]), (Critical, Critical));
    assert_eq!(after(critical(), &[(rebound.clone(), showing(12_999))]), (Critical, Critical));
    assert_eq!(after(critical(), &[(rebound.clone(), showing(13_000))]), (Normal, Critical));
    assert_eq!(after(critical(), &[(rebound.mv(0), Outlook { has_cell: false, ..ON_BATTERY })]), (Normal, Normal));
}

#[test]
fn a_level_is_told_anew_after_a_minute_of_real_charge() {
    let charge = |s| (Scene::charging().mv(3100).after_s(s), CHARGING);
    assert_eq!(after(critical(), &[charge(30), charge(29)]), (Normal, Critical));
    assert_eq!(after(critical(), &[charge(30), charge(31)]), (Normal, Normal));
    assert_eq!(after(critical(), &[charge(59), (Scene::unplugged(), ON_BATTERY), charge(59)]), (Normal, Critical));
    let starved = [charge(60).0.ua(Some(0)), charge(60).0.ua(None).with(|scene| scene.seen.draining = true)];
    assert_eq!(starved.map(|scene| after(critical(), &[(scene, CHARGING)])), [(Critical, Critical); 2]);
}

#[test]
fn low_stays_told_over_a_reboot_unless_the_cell_was_charged_meanwhile() {
    let told = [3499, 3500].map(|mv| {
        let mut level = Level::NEW;
        level.restore_low_told();
        after(level, &[(Scene::unplugged().mv(mv).voltage(|voltage| voltage.before_uv = None), ON_BATTERY)]).1
    });
    assert_eq!(told, [Low, Normal]);
}

#[test]
fn enough_to_start_is_clear_of_both_low_thresholds() {
    let is_enough = |scene: Scene, outlook: Outlook| {
        let mut level = Level::NEW;
        level.follow(&scene.facts(), &outlook);
        level.is_enough_to_start()
    };
    let (alone, charging) = (Scene::unplugged(), Scene::charging());
    assert_eq!([3499, 3500].map(|mv| is_enough(alone.samples(mv, 4000, 4000), ON_BATTERY)), [false, true]);
    assert_eq!([3599, 3600].map(|mv| is_enough(charging.mv(mv), CHARGING)), [false, true]);
    assert_eq!([12_999, 13_000].map(|mpct| is_enough(alone.clone(), showing(mpct))), [false, true]);
    assert!(is_enough(Scene::resting().mv(0), Outlook { has_cell: false, ..ON_BATTERY }));
    let unmeasured = alone.no_voltage(Reading::Absent);
    assert!(is_enough(unmeasured.first(), ON_BATTERY) && !is_enough(unmeasured, ON_BATTERY));
}
