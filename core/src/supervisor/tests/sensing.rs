//! The cell's presence, over-voltage and the temperature zones.

use super::scene::Scene;
use crate::charger::control::Reading;
use crate::charger::{Faults, Phase, Presence};
use crate::supervisor::over_voltage::OverVoltage;
use crate::supervisor::presence::shows_cell;
use crate::supervisor::zone::Zones;
use crate::supervisor::{Config, Reason};

fn cell(scene: &Scene) -> Option<bool> {
    shows_cell(&scene.facts())
}

#[test]
fn a_cell_is_missed_or_found_by_two_samples_at_rest() {
    let pairs = [(999, 999), (999, 1000), (3800, 0), (1000, 1000)];
    let found = pairs.map(|(before, now)| cell(&Scene::resting().samples(before, now, 0)));
    assert_eq!(found, [Some(false), None, None, Some(true)]);
    let empty = Scene::resting().mv(0);
    assert_eq!(cell(&empty.voltage(|voltage| voltage.before_uv = None)), None);
    assert_eq!(cell(&empty.voltage(|voltage| voltage.is_rested = false)), None);
}

#[test]
fn a_current_shows_a_cell_whatever_the_chip_says() {
    let said = |presence| Scene::charging().with(|scene| scene.seen.status.battery = presence);
    let taper = said(Presence::Absent).phase(Phase::Taper);
    assert_eq!([20_000, 20_001].map(|ua| cell(&taper.ua(Some(ua)))), [Some(false), Some(true)]);
    assert_eq!(cell(&said(Presence::Absent)), Some(true));
    assert_eq!(cell(&said(Presence::Present).phase(Phase::Full).ua(None)), Some(true));
    assert_eq!(cell(&said(Presence::Unknown).phase(Phase::Full).ua(None)), None);
    assert_eq!(cell(&taper.with(|scene| scene.seen.enabled = false)), Some(false));
    assert_eq!(cell(&taper.with(|scene| scene.seen.status.input_present = false)), Some(false));

    let lasting = taper.ua(None).with(|scene| scene.last.phase = Phase::Taper);
    let scenes = [taper.ua(None), lasting.with(|scene| scene.is_settled = false), lasting];
    assert_eq!(scenes.map(|scene| cell(&scene)), [Some(false), Some(false), Some(true)]);
}

#[test]
fn with_no_voltage_a_chip_that_switches_itself_off_has_no_cell() {
    let off = Scene::resting().no_voltage(Reading::Absent).with(|scene| scene.in_force.enabled = true);
    assert_eq!(cell(&off), Some(false));
    assert_eq!(cell(&off.with(|scene| scene.seen.enabled = true)), Some(true));
    assert_eq!(cell(&off.with(|scene| scene.seen.status.faults = Faults::DIE_HOT)), Some(true));
    assert_eq!(cell(&off.no_voltage(Reading::Pending)), None);
    assert_eq!(cell(&off.with(|scene| scene.is_settled = false)), None);
    assert_eq!(cell(&off.with(|scene| scene.in_force.enabled = false)), None);
    assert_eq!(cell(&off.with(|scene| scene.seen.status.input_present = false)), None);
}

/// Whether each scene leaves over-voltage suspected, and whether it proves it.
fn judge<const N: usize>(scenes: [Scene; N]) -> [(bool, bool); N] {
    let mut watch = OverVoltage::NEW;
    scenes.map(|scene| {
        let is_proved = watch.follow(&scene.facts());
        (watch.is_suspected(), is_proved)
    })
}

const CLEAR: (bool, bool) = (false, false);
const SUSPECTED: (bool, bool) = (true, false);
const PROVED: (bool, bool) = (true, true);

#[test]
fn over_voltage_takes_two_samples_or_the_chip_as_a_witness() {
    let at = |mv| Scene::charging().mv(mv);
    let again = at(4301).voltage(|voltage| voltage.is_fresh = false);
    assert_eq!(judge([at(4300), at(4301), again, at(4301), at(4300)]), [CLEAR, SUSPECTED, SUSPECTED, PROVED, CLEAR]);
    for fault in [Faults::BATTERY, Faults::BATTERY_OVER_VOLTAGE] {
        let witnessed = |mv| at(mv).with(|scene| scene.seen.status.faults = fault);
        assert_eq!(judge([witnessed(4300), witnessed(4301)]), [CLEAR, PROVED]);
    }
}

#[test]
fn a_charger_that_regulates_too_high_is_caught_and_scattered_glitches_are_not() {
    for (between_mv, last) in [(4101, PROVED), (4100, SUSPECTED)] {
        let scenes = [4400, 0, 4400, 0, 4400].map(|mv| Scene::charging().samples(between_mv, mv.max(between_mv), 0));
        assert_eq!(judge(scenes), [SUSPECTED, CLEAR, SUSPECTED, CLEAR, last]);
    }
}

#[test]
fn the_chips_comparator_decides_only_where_nothing_measures() {
    let over = Scene::charging().mv(4400);
    let tripped = over.with(|scene| scene.seen.status.faults = Faults::BATTERY_OVER_VOLTAGE);
    let [absent, pending] = [Reading::Absent, Reading::Pending];
    let scenes = [over.clone(), tripped.no_voltage(pending), over.no_voltage(absent), tripped.no_voltage(absent)];
    assert_eq!(judge(scenes), [SUSPECTED, SUSPECTED, CLEAR, (false, true)]);
}

#[test]
fn an_adc_at_its_end_is_over_a_threshold_beyond_it() {
    let at = |mv: i32, end_mv: i32| {
        Scene::charging().mv(mv).with(|scene| {
            (scene.config.over_voltage_uv, scene.abilities.highest_reading_uv) = (4_600_000, Some(end_mv * 1000));
        })
    };
    let scenes = [at(4489, 4490), at(4490, 4490), at(4491, 4490), at(4200, 4200)];
    assert_eq!(judge(scenes), [CLEAR, SUSPECTED, CLEAR, CLEAR]);
}

/// The obstacle, and whether the cool and the warm limits apply.
fn restrictions(zones: &Zones) -> (Reason, bool, bool) {
    (zones.obstacle(), zones.is_cool(), zones.is_warm())
}

const COLD: (Reason, bool, bool) = (Reason::Cold, true, false);
const COOL: (Reason, bool, bool) = (Reason::None, true, false);
const NORMAL: (Reason, bool, bool) = (Reason::None, false, false);
const WARM: (Reason, bool, bool) = (Reason::None, false, true);
const HOT: (Reason, bool, bool) = (Reason::Hot, false, true);
const BROKEN: (Reason, bool, bool) = (Reason::Sensor, false, false);

#[test]
fn a_zone_is_entered_at_its_threshold_and_left_past_the_hysteresis() {
    let (mut zones, config) = (Zones::NEW, Config { hot_mdegc: 55_000, ..Config::DEFAULT });
    #[rustfmt::skip]
    let walk = [
        (10_000, NORMAL), (9999, COOL), (0, COOL), (-1, COLD), (1999, COLD), (2000, COOL), (11_999, COOL),
        (12_000, NORMAL), (45_000, NORMAL), (45_001, WARM), (55_000, WARM), (55_001, HOT), (53_001, HOT),
        (53_000, WARM), (43_001, WARM), (43_000, NORMAL), (125_000, HOT), (125_001, BROKEN), (-45_000, COLD),
        (-45_001, BROKEN),
    ];
    for (mdegc, expected) in walk {
        (0..2).for_each(|_| zones.follow(Reading::Value(mdegc), &config));
        assert_eq!((restrictions(&zones), zones.is_unconfirmed()), (expected, false), "{mdegc}");
    }
}

#[test]
fn one_sample_restricts_until_the_next_and_lifts_nothing() {
    let mut zones = Zones::NEW;
    let [normal, hot, broken] = [Reading::Value(44_000), Reading::Value(50_000), Reading::Broken];
    #[rustfmt::skip]
    let walk = [
        (normal, NORMAL, false), (hot, HOT, true), (Reading::Pending, HOT, true), (normal, NORMAL, false),
        (broken, BROKEN, true), (broken, BROKEN, false), (normal, BROKEN, true), (Reading::Absent, NORMAL, false),
        (hot, HOT, false),
    ];
    for (step, (reading, expected, is_unconfirmed)) in walk.into_iter().enumerate() {
        zones.follow(reading, &Config::DEFAULT);
        assert_eq!((restrictions(&zones), zones.is_unconfirmed()), (expected, is_unconfirmed), "{step}");
    }
}
