//! Profiles from a cell's label.

use cellkeeper_core::gauge::{Chemistry, Config, Gauge, Profile, Sample};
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

/// Saved state holds this, so a profile that changes it needs a migration.
fn fingerprint(profile: &Profile) -> u32 {
    let mut gauge = Gauge::new(profile, &Config::default()).unwrap();
    gauge.update(&Sample::new(0, 3_400_000)).unwrap();
    u32::from_le_bytes(gauge.save().unwrap()[4..8].try_into().unwrap())
}

#[test]
fn the_fingerprints_that_devices_have_stored_stay() {
    let table = Profile::from_ocv_table(1_200_000, &[3_000_000, 3_650_000, 3_800_000, 4_180_000]);
    let lfp_table = Profile::from_ocv_table(1_200_000, &[2_500_000, 3_220_000, 3_220_000, 3_350_000]);
    let profiles = [
        Ok(Profile::generic(1_200_000)),
        table,
        lfp_table,
        label(Chemistry::NMC, 0, 0),
        label(Chemistry::LCO, 4350, 0),
        label(Chemistry::LFP, 0, 0),
        label(Chemistry::UNKNOWN, 4100, 0),
    ];
    let stored = [983967095, 1103245718, 565867484, 1236095899, 1477023084, 1236429529, 569748789];
    assert_eq!(profiles.map(|profile| fingerprint(&profile.unwrap())), stored);
}

#[test]
fn state_from_the_generic_profile_opens_under_a_label() {
    let (generic, cobalt) = (Profile::generic(1_200_000), label(Chemistry::LCO, 0, 0).unwrap());
    let sample = |voltage_uv| Sample::new(60_000, voltage_uv).with_current_ua(-300_000);
    let mut old = Gauge::new(&generic, &Config::default()).unwrap();
    (0..120).for_each(|minute| old.update(&sample(4_130_000 - minute * 3300)).unwrap());
    let (state, before) = (old.save().unwrap(), old.report().unwrap());

    let mut new = Gauge::new(&cobalt, &Config::default()).unwrap();
    assert_eq!(new.restore(&state, None), Err(Error::StateOtherProfile));
    assert_eq!(new.restore_from(&generic, &state, Some(&sample(3_737_000))), Ok(()));
    let after = new.report().unwrap();
    assert_near(after.millicycles, before.millicycles.into(), 5.0);
    assert_near(after.capacity_uah, before.capacity_uah.into(), 12_000.0);
}
