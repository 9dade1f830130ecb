//! The charge limit.

use super::scene::Scene;
use crate::charger::control::Reading;
use crate::supervisor::allowance::Restarts;
use crate::supervisor::limit::{Limit, Limiter};
use crate::supervisor::Reason;

const BY_GAUGE: Limit = Limit::Gauge { stop_mpct: 80_000, resume_mpct: 75_000 };
const BY_VOLTAGE: Limit = Limit::Voltage { stop_uv: 4_000_000, resume_uv: 3_900_000 };
const GO: Reason = Reason::None;
const HOLD: Reason = Reason::Limit;

struct Limited(Limiter, Restarts);

impl Limited {
    fn new(limit: Limit) -> Self {
        Self(Limiter::new(limit).unwrap(), Restarts::WHOLE)
    }

    fn holding(limit: Limit) -> Self {
        let mut limited = Self::new(limit);
        limited.0.hold_until(i32::MAX);
        limited
    }

    fn at(&mut self, scene: &Scene, display_mpct: Option<i32>) -> Reason {
        self.0.follow(&scene.facts(), display_mpct, false, &mut self.1)
    }
}

#[test]
fn a_limit_has_bounds_and_a_gap() {
    let gauge = |stop_mpct, resume_mpct| Limiter::new(Limit::Gauge { stop_mpct, resume_mpct }).is_ok();
    assert!(gauge(2000, 1000) && gauge(100_000, 99_000));
    assert!(!gauge(2000, 999) && !gauge(1999, 1000) && !gauge(100_001, 1000));
    let voltage = |stop_uv, resume_uv| Limiter::new(Limit::Voltage { stop_uv, resume_uv }).is_ok();
    assert!(voltage(3_050_000, 3_000_000) && !voltage(3_049_999, 3_000_000) && !voltage(4_800_001, 4_000_000));
    assert!(!Limited::holding(Limit::None).0.is_holding());
}

#[test]
fn a_limit_by_gauge_stops_and_resumes_at_its_levels() {
    let (mut limited, scene) = (Limited::new(BY_GAUGE), Scene::charging());
    let reasons = [79_999, 80_000, 75_001, 75_000, 79_000].map(|mpct| limited.at(&scene, Some(mpct)));
    assert_eq!((reasons, limited.0.stop_uv()), ([GO, HOLD, HOLD, GO, GO], None));
    assert_eq!(limited.at(&scene, None), Reason::NoLevel);
    assert_eq!(limited.at(&scene.no_voltage(Reading::Pending), None), Reason::Starting);
}

#[test]
fn a_low_cell_is_charged_well_clear_whatever_the_gauge_says() {
    for (display_mpct, stopped) in [(Some(90_000), HOLD), (None, Reason::NoLevel)] {
        let mut limited = Limited::holding(BY_GAUGE);
        let samples = [(3401, 3000), (3400, 3400), (3699, 4500), (3700, 3700), (3500, 3500)];
        let reasons = samples.map(|(before, now)| limited.at(&Scene::resting().samples(before, now, 0), display_mpct));
        assert_eq!(reasons, [stopped, GO, GO, stopped, stopped]);
        assert_eq!(limited.1.owed_s(), 1800);
    }
    let mut limited = Limited::new(BY_GAUGE);
    assert_eq!((limited.at(&Scene::resting().mv(3300), Some(5000)), limited.1.owed_s()), (GO, 0));
    assert_eq!(limited.at(&Scene::resting().mv(3300), None), GO);
    limited.at(&Scene::resting().no_voltage(Reading::Pending), None);
    assert!(!limited.0.is_holding());
}

#[test]
fn a_limit_by_voltage_takes_two_samples_or_a_chip_that_has_ended_the_charge_there() {
    let reaches = |set_mv: i32, before_mv, is_full| {
        let scene =
            Scene::charging().samples(before_mv, 4300, 0).with(|s| s.in_force.charge_voltage_uv = set_mv * 1000);
        Limiter::new(BY_VOLTAGE).unwrap().follow(&scene.facts(), None, is_full, &mut { Restarts::WHOLE }) == HOLD
    };
    assert!(reaches(4001, 4000, false) && reaches(0, 4000, false) && !reaches(4001, 3999, true));
    assert!(reaches(4000, 4040, false) && reaches(4000, 3900, true) && !reaches(4000, 4039, false));
    assert_eq!(Limited::new(BY_VOLTAGE).at(&Scene::charging().no_voltage(Reading::Absent), Some(0)), Reason::NoLevel);
}

#[test]
fn a_cell_that_relaxes_has_to_fall_by_the_gap_from_where_it_rests() {
    let (mut limited, rest) = (Limited::new(BY_VOLTAGE), Scene::resting());
    assert_eq!(limited.at(&Scene::charging().mv(4000), None), HOLD);
    assert_eq!(limited.at(&rest.mv(3450).after_s(590), None), HOLD);
    assert_eq!((limited.0.release(), limited.0.settled_release()), (3_400_000, 3_900_000));
    assert_eq!(limited.at(&rest.mv(3850).after_s(10), None), HOLD);
    assert_eq!((limited.at(&rest.samples(3751, 3000, 0), None), limited.0.settled_release()), (HOLD, 3_750_000));
    assert_eq!((limited.at(&rest.mv(3750), None), limited.0.release()), (GO, 3_900_000));

    limited.at(&Scene::charging().mv(4000), None);
    assert_eq!(limited.at(&rest.mv(3400), None), GO);
    limited.0.forget_relaxation();
    assert!(!limited.0.is_holding());
    limited.0.hold_until(3_500_000);
    limited.0.forget_relaxation();
    assert_eq!((limited.0.is_holding(), limited.0.release()), (true, 3_900_000));
}

#[test]
fn a_release_on_the_charger_is_a_restart() {
    let spent = |scene: Scene| Limited(Limited::holding(BY_VOLTAGE).0, Restarts::owing(u16::MAX)).at(&scene, None);
    let scenes = [Scene::resting().mv(3401), Scene::resting().mv(3400), Scene::unplugged().mv(3800)];
    assert_eq!(scenes.map(spent), [HOLD, GO, GO]);
}

#[test]
fn a_full_charge_or_a_charger_that_cannot_stop_ends_a_hold() {
    let (mut limited, high) = (Limited::holding(BY_VOLTAGE), Scene::resting().mv(4100));
    assert_eq!((limited.0.applies(), limited.0.stop_uv()), (true, Some(4_000_000)));
    assert_eq!(limited.at(&high.with(|scene| scene.abilities.unstoppable = true), None), GO);
    limited.0.is_lifted = true;
    assert_eq!((limited.at(&high, None), limited.0.applies(), limited.0.stop_uv()), (GO, false, None));
}
