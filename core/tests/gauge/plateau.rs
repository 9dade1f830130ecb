//! Iron phosphate, and other curves that are not the profile's.

use cellkeeper_core::gauge::{ChargerState, Chemistry, Profile};

use crate::bench::*;

/// Flatter than the family's, with a later knee.
const IRON_PHOSPHATE_MV: [i32; 21] = [
    2600, 3120, 3200, 3220, 3245, 3262, 3278, 3286, 3289, 3291, 3293, 3296, 3301, 3315, 3326, 3329, 3331, 3333, 3335,
    3342, 3560,
];

/// A profile from the label, and one from a coarse table that lies 70 mV low.
fn iron_phosphate(soc: f64) -> [Bench; 2] {
    let table_mv = [2400, 3130, 3175, 3208, 3219, 3223, 3231, 3256, 3261, 3265, 3350];
    let profiles = [
        Profile::from_label(Chemistry::LFP, RATED_UAH, 3_600_000, 2_500_000),
        Profile::from_ocv_table(RATED_UAH, &table_mv.map(|mv| mv * 1000)),
    ];
    profiles.map(|profile| Bench {
        gauge: gauge_with(profile.unwrap()),
        ocv_mv: IRON_PHOSPHATE_MV,
        hysteresis_v: 0.02,
        resistance: 0.6,
        sensor: Some((1.02, 0.0)),
        ..Bench::new(soc)
    })
}

#[test]
fn it_counts_on_the_plateau_in_both_directions() {
    for mut bench in iron_phosphate(1.0) {
        bench.step(0.0);
        for rate in [-0.5, 0.0, 0.3, 0.0, -0.5, 0.2, 0.0, -0.3] {
            bench.run(rate, 3600.0);
            assert_near(bench.error(), 0.0, 5.0);
        }
    }
}

#[test]
fn a_start_on_the_plateau_is_unsure_until_a_knee() {
    for (soc, temperature_c) in [(0.8, 25.0), (0.55, 25.0), (0.4, -5.0), (0.75, -5.0)] {
        for bench in iron_phosphate(soc) {
            let mut bench = Bench { temperature_c, ..bench };
            assert!(bench.run(-0.2, 600.0).last().unwrap().soc_uncertainty_mpct > 10_000);
            while bench.soc > 0.03 {
                bench.assert_honest();
                bench.run(-0.2, 100.0);
            }
            // A rough profile cannot tell the knee from a cold cell's resistance.
            if temperature_c > 0.0 {
                assert_near(bench.error(), 0.0, 8.0);
            }
        }
    }
}

#[test]
fn the_upper_knee_corrects_it_even_if_the_charge_never_completes() {
    for mut bench in iron_phosphate(0.8) {
        while bench.soc < 0.99 {
            bench.step(0.05);
        }
        assert_near(bench.error(), 0.0, 5.0);
    }
}

#[test]
fn a_completed_charge_stays_full_as_the_voltage_settles() {
    let [mut bench, _] = iron_phosphate(0.6);
    bench.gauge.set_charger_state(ChargerState::Charging);
    bench.charge(0.5, 3.6);
    bench.gauge.set_charger_state(ChargerState::Complete);
    bench.ocv_mv[20] = 3370;
    assert!(bench.run(0.0, 86_400.0).iter().all(|report| report.display_mpct == 100_000));
    assert_near(bench.error(), 0.0, 2.0);
}

#[test]
fn it_owns_up_to_a_week_of_offset_or_to_having_no_sensor() {
    for sensor in [Some((1.0, 0.005)), Some((1.0, -0.005)), None] {
        for bench in iron_phosphate(1.0) {
            let mut bench = Bench { sensor, step_s: 60.0, ..bench };
            for _ in 0..7 * 24 {
                bench.run(-0.005, 3600.0);
                bench.assert_honest();
            }
        }
    }
}

#[test]
fn the_generic_curve_stretches_to_a_higher_charge_voltage() {
    let ocv_mv = [
        3000, 3640, 3680, 3700, 3730, 3750, 3770, 3785, 3800, 3820, 3840, 3870, 3920, 3960, 4000, 4050, 4100, 4150,
        4210, 4265, 4330,
    ];
    let mut bench = Bench { gauge: gauge_with(Profile::generic(RATED_UAH)), ocv_mv, ..Bench::new(0.2) };
    let mut config = config();
    config.charge_voltage_uv = 4_350_000;
    bench.gauge.set_config(&config).unwrap();
    bench.step(0.0);
    while bench.soc < 0.9 {
        assert!(bench.step(0.5).display_mpct < 98_000);
    }
    for _ in 0..3 {
        bench.charge(0.5, 4.35);
        bench.run(0.0, 600.0);
        bench.run(-0.5, 3600.0);
        assert_near(bench.error(), 0.0, 7.0);
        bench.discharge(0.5);
    }
    assert_near(pct(bench.report().health_mpct), 100.0, 6.0);
}

#[test]
fn a_profile_bounds_the_charge_voltage() {
    let highest_uv = |profile| gauge_with(profile).highest_charge_voltage_uv();
    assert_eq!([highest_uv(Profile::GENERIC), highest_uv(*profile())], [4_450_000, 4_350_000]);
    assert_eq!(iron_phosphate(1.0).map(|bench| bench.gauge.highest_charge_voltage_uv()), [3_750_000, 3_700_000]);
}

#[test]
fn one_wrong_voltage_is_no_knee() {
    for (voltage_uv, step_s) in [(2_100_000, 10.0), (4_900_000, 10.0), (2_100_000, 600.0), (3_600_000, 600.0)] {
        for bench in iron_phosphate(1.0) {
            let mut bench = Bench { step_s, ..bench };
            bench.step(0.0);
            bench.run(-0.2, 9000.0);
            let (before, mut wrong) = (bench.error(), bench.sample(step_s));
            wrong.voltage_uv = voltage_uv;
            bench.flow(-0.2, step_s);
            bench.gauge.update(&wrong).unwrap();
            bench.run(-0.2, 1200.0);
            assert_near(bench.error(), 0.0, before.abs() + 2.0);
        }
    }
}
