//! Dropouts, unplugs, and what a source offers.

use super::scene::Scene;
use crate::charger::{Features, Source};
use crate::supervisor::supply::{Absence, Supply};

fn plugged() -> Supply {
    let mut supply = Supply::NEW;
    assert_eq!(supply.follow(&Scene::charging().facts()), Absence::None);
    supply
}

fn absent(supply: &mut Supply, scene: &Scene, seconds: u32) -> Absence {
    supply.follow(&scene.after_s(seconds).facts())
}

#[test]
fn an_absence_is_an_unplug_after_eight_seconds_and_long_after_five_minutes() {
    let (mut supply, armed) = (plugged(), Scene::unplugged().with(|scene| scene.seen.enabled = true));
    assert_eq!(supply.verdict_within_ms(), None);
    // The time before the first poll that misses the source proves nothing.
    assert_eq!([600, 7].map(|s| absent(&mut supply, &armed, s)), [Absence::None; 2]);
    assert_eq!((supply.verdict_within_ms(), supply.is_gone()), (Some(1000), false));
    let later = [1, 291, 1].map(|s| absent(&mut supply, &armed, s));
    assert_eq!(later, [Absence::Unplug, Absence::None, Absence::Long]);
    assert_eq!((supply.verdict_within_ms(), supply.is_gone()), (None, true));
}

#[test]
fn dropouts_do_not_add_up() {
    let mut supply = plugged();
    for _ in 0..5 {
        assert_eq!([1, 5].map(|s| absent(&mut supply, &Scene::unplugged(), s)), [Absence::None; 2]);
        assert!(!supply.is_probing());
        supply.follow(&Scene::charging().facts());
    }
}

#[test]
fn a_charger_that_is_off_is_armed_before_its_word_is_taken() {
    let (mut supply, off) = (Supply::NEW, Scene::unplugged());
    assert_eq!((absent(&mut supply, &off, 400), supply.is_probing()), (Absence::None, true));
    assert_eq!(absent(&mut supply, &off.with(|scene| scene.is_settled = false), 0), Absence::None);
    assert_eq!(absent(&mut supply, &off.with(|scene| scene.abilities.blind_when_off = true), 0), Absence::None);
    assert_eq!((absent(&mut supply, &off, 0), supply.is_probing()), (Absence::Long, false));
}

fn from(source: Source) -> Scene {
    Scene::charging().with(|scene| {
        (scene.seen.status.source, scene.seen.status.input_present) = (source, source != Source::None);
        scene.last = scene.seen.status;
        (scene.abilities.features, scene.config.input_current_limit_ua) = (Features::SOURCE_DETECTION, 3_100_000);
    })
}

#[test]
fn each_kind_of_source_has_its_current_under_the_cap() {
    use Source::*;
    let limits = [Sdp, Unknown, Proprietary, Cdp, TypeCHigh, Dcp].map(|kind| plugged().limit_ua(&from(kind).facts()));
    assert_eq!(limits, [500_000, 500_000, 1_000_000, 1_500_000, 3_000_000, 3_100_000]);
    let undetected = from(Unknown).with(|scene| scene.abilities.features = Features::NONE);
    assert_eq!(plugged().limit_ua(&undetected.facts()), 3_100_000);
    let offers = [0, 1, 900_999, u32::MAX].map(|ua| {
        let mut supply = plugged();
        supply.set_offer(ua);
        supply.limit_ua(&from(Sdp).facts())
    });
    assert_eq!(offers, [500_000, 1000, 900_000, 3_100_000]);
}

#[test]
fn the_boards_offer_ends_with_its_source() {
    use Source::*;
    let swapped = from(Sdp).with(|scene| scene.seen.input_changed = true);
    #[rustfmt::skip]
    let cases = [
        (Sdp, from(Sdp), [true, true]), (None, from(None), [true, true]), (None, from(Sdp), [true, true]),
        (Detecting, swapped.clone(), [true, true]), (Dcp, from(Sdp), [true, false]), (Sdp, swapped, [true, false]),
        (Sdp, from(None), [false, false]),
    ];
    for (last, scene, expected) in cases {
        let holds = [false, true].map(|is_old| {
            let mut supply = plugged();
            supply.set_offer(900_000);
            if is_old {
                supply.follow(&from(last).facts());
            }
            supply.follow(&scene.with(|scene| scene.last.source = last).facts());
            supply.limit_ua(&scene.facts()) == 900_000
        });
        assert_eq!(holds, expected, "{last:?} to {:?}", scene.seen.status.source);
    }
}

#[test]
fn a_new_offer_outlasts_a_lost_source_only_if_any_port_could_keep_it() {
    let limits = [100_000, 500_000, 501_000].map(|ua| {
        let mut supply = plugged();
        supply.set_offer(ua);
        supply.follow(&from(Source::None).with(|scene| scene.last.source = Source::Dcp).facts());
        supply.limit_ua(&from(Source::Dcp).facts())
    });
    assert_eq!(limits, [100_000, 500_000, 3_100_000]);
}
