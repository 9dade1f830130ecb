//! Profiles: the generic one, one from a table, and the check.

use cellkeeper_core::gauge::{Config, Gauge, Profile};
use cellkeeper_core::Error;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use crate::bench::*;

const TABLE_UV: [i32; 11] = [
    3_300_000, 3_680_000, 3_740_000, 3_770_000, 3_790_000, 3_820_000, 3_870_000, 3_920_000, 3_980_000, 4_060_000,
    4_180_000,
];

#[test]
fn a_profile_fits_in_1_kib() {
    assert_eq!((size_of::<Profile>(), Profile::GENERIC.size), (340, 340));
}

#[test]
fn the_generic_profile_follows_a_cell_that_it_has_never_seen() {
    static GENERIC: Profile = Profile::generic(RATED_UAH);
    let mut bench = Bench { gauge: Gauge::new(&GENERIC, &config()).unwrap(), ..Bench::new(1.0) };
    let squares: f64 = (0..27).map(|_| (bench.run(-0.4, 300.0), bench.error().powi(2)).1).sum();
    assert_near((squares / 27.0).sqrt(), 0.0, 4.5);
}

#[test]
fn a_table_gives_the_curve_and_the_limits() {
    let profile = Profile::from_ocv_table(500_000, &TABLE_UV).unwrap();
    for (index, uv) in TABLE_UV.into_iter().enumerate() {
        assert_near(profile.ocv_uv(index as i32 * 10_000), uv.into(), 1_000.0);
    }
    assert_near(profile.ocv_uv(95_000), 4_120_000.0, 1_000.0);
    assert_eq!(
        (profile.capacity_uah, profile.cutoff_voltage_uv, profile.charge_voltage_uv),
        (500_000, 3_000_000, 4_200_000)
    );
}

#[test]
fn other_chemistries_get_their_own_limits() {
    let limits = |table: &[i32]| {
        let profile = Profile::from_ocv_table(500_000, table).unwrap();
        assert!(Gauge::new(&profile, &Config::default()).is_ok());
        (profile.cutoff_voltage_uv, profile.charge_voltage_uv)
    };
    assert_eq!(limits(&[3_400_000, 3_850_000, 4_330_000]), (3_000_000, 4_350_000));
    assert_eq!(limits(&[2_500_000, 3_290_000, 3_290_000, 3_290_000, 3_560_000]), (2_500_000, 3_600_000));
}

#[test]
fn a_table_that_no_cell_has_is_refused() {
    let rising: Vec<i32> = (0..102).map(|step| 3_000_000 + step * 10_000).collect();
    let tables: [&[i32]; 7] =
        [&[], &[4_000_000], &rising, &[4_200_000, 3_000_000], &[3000, 4200], &[3_000_000, 4_900_000], &[3_700_000; 11]];
    for table in tables {
        assert_eq!(Profile::from_ocv_table(500_000, table), Err(Error::Profile), "{table:?}");
    }
    assert_eq!(Profile::from_ocv_table(0, &TABLE_UV), Err(Error::Profile));
}

#[test]
fn a_damaged_profile_is_refused() {
    let changes: [fn(&mut Profile); 7] = [
        |profile| profile.size += 4,
        |profile| profile.version += 1,
        |profile| profile.ocv_mv[7] = profile.ocv_mv[6],
        |profile| profile.ocv_mv[0] = 1499,
        |profile| profile.ocv_mv[23] = 4801,
        |profile| profile.ocv_error_mv = 101,
        |profile| profile.resistance_error_pct = 51,
    ];
    for change in changes {
        let mut profile = Profile::GENERIC;
        change(&mut profile);
        assert_eq!(Gauge::new(&profile, &Config::default()).err(), Some(Error::Profile));
    }
}

#[test]
fn the_tables_are_read_between_their_nodes() {
    let mut profile = Profile::GENERIC;
    (profile.diffusion_s, profile.fast_mv, profile.slow_mv) = ([0; 6], [[0; 7]; 6], [[0; 7]; 6]);
    profile.instant_mv = std::array::from_fn(|row| std::array::from_fn(|column| (100 * row + 10 * column) as u16));
    for (soc_mpct, mdegc, drop_mv) in [
        (0, -40_000, 0.0),
        (5_000, -15_000, 55.0),
        (30_000, 17_500, 375.0),
        (80_000, 25_000, 450.0),
        (100_000, 80_000, 560.0),
    ] {
        assert_near(profile.steady_drop_uv(soc_mpct, mdegc), drop_mv * 1e3, 1_000.0);
    }
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(5), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn any_table_is_refused_or_gives_a_working_profile(
        mut table in prop::collection::vec(prop_oneof![20 => 1_400_000..4_900_000, 1 => any::<i32>()], 0..12),
    ) {
        table.sort_unstable();
        if let Ok(profile) = Profile::from_ocv_table(RATED_UAH, &table) {
            prop_assert!(Gauge::new(&profile, &Config::default()).is_ok());
        }
    }
}
