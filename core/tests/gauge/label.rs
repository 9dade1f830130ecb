//! Profiles from a cell's label.

use cellkeeper_core::gauge::{Chemistry, Config, Gauge, Profile};
use cellkeeper_core::Error;

use crate::bench::assert_near;

fn label(chemistry: Chemistry, charge_mv: i32, cutoff_mv: i32) -> Result<Profile, Error> {
    Profile::from_label(chemistry, 1_200_000, charge_mv * 1000, cutoff_mv * 1000)
}

fn rest_mv(profile: Result<Profile, Error>, soc_pct: i32) -> i32 {
    profile.unwrap().ocv_uv(soc_pct * 1000) / 1000
}

#[test]
fn each_chemistry_has_its_own_knee() {
    assert_near(rest_mv(label(Chemistry::LCO, 0, 0), 10), 3680.0, 20.0);
    assert_near(rest_mv(label(Chemistry::NMC, 0, 0), 10), 3330.0, 100.0);
    assert_near(rest_mv(label(Chemistry::LFP, 0, 0), 50), 3300.0, 20.0);
}

#[test]
fn the_charge_voltage_moves_the_top_and_leaves_the_knee() {
    for (charge_mv, at_80_pct_mv) in [(4100, 3945.0), (4350, 4095.0), (4400, 4135.0)] {
        let profile = label(Chemistry::LCO, charge_mv, 0);
        assert_near(rest_mv(profile, 100), f64::from(charge_mv) - 20.0, 5.0);
        assert_near(rest_mv(profile, 80), at_80_pct_mv, 20.0);
        assert_near(rest_mv(profile, 10), 3685.0, 15.0);
    }
}

#[test]
fn with_no_chemistry_the_limits_decide() {
    for (charge_mv, cutoff_mv, chemistry) in [
        (3650, 0, Chemistry::LFP),
        (0, 2000, Chemistry::LFP),
        (4350, 3000, Chemistry::LCO),
        (4200, 2500, Chemistry::NMC),
    ] {
        let [inferred, named] = [Chemistry::UNKNOWN, chemistry].map(|each| label(each, charge_mv, cutoff_mv).unwrap());
        assert_eq!(inferred.ocv_mv, named.ocv_mv);
        assert!(inferred.ocv_error_mv >= named.ocv_error_mv);
    }
    assert_eq!(label(Chemistry::UNKNOWN, 0, 0), Ok(Profile::generic(1_200_000)));
}

#[test]
fn every_charge_voltage_gives_a_profile_that_the_gauge_takes_or_contradicts_the_chemistry() {
    for charge_mv in (3600..=4450).chain([0]) {
        let is_low = (1..=3800).contains(&charge_mv);
        for (chemistry, fits) in [
            (Chemistry::UNKNOWN, true),
            (Chemistry::LFP, is_low || charge_mv == 0),
            (Chemistry::LCO, !is_low),
            (Chemistry::NMC, !is_low),
        ] {
            let taken = label(chemistry, charge_mv, 0).and_then(|made| Gauge::new(&made, &Config::default()).map(drop));
            assert_eq!(taken, if fits { Ok(()) } else { Err(Error::Label) }, "{charge_mv}");
        }
    }
}

#[test]
fn values_that_no_gauge_takes_are_refused() {
    for (charge_mv, cutoff_mv) in [(3599, 0), (4451, 0), (-4200, 0), (4200, 1999), (4200, 3901), (3000, 4200)] {
        assert_eq!(label(Chemistry::UNKNOWN, charge_mv, cutoff_mv), Err(Error::Range), "{charge_mv} {cutoff_mv}");
    }
    for capacity_uah in [0, 999, -1, i32::MAX] {
        assert_eq!(Profile::from_label(Chemistry::NMC, capacity_uah, 0, 0), Err(Error::Range));
    }
}

#[test]
fn a_table_of_iron_phosphate_is_trusted_less_than_others() {
    let error_mv = |table: &[i32]| Profile::from_ocv_table(1_000_000, table).unwrap().ocv_error_mv;
    assert_eq!(error_mv(&[2_500_000, 3_220_000, 3_350_000]), 100);
    assert_eq!(error_mv(&[3_000_000, 3_800_000, 4_180_000]), 15);
}
