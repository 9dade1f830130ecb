//! State of charge, capacity, health and cycles.

use cellkeeper_core::gauge::{Gauge, Sample};

use crate::bench::*;

/// Ten minutes of a load that keeps changing, about 0.4C on average.
fn use_for_ten_minutes(bench: &mut Bench) {
    for rate in [0.2, 1.0, 0.0, 0.6, 0.1, 0.5, 1.2, 0.0, 0.3, 0.1] {
        bench.run(-rate, 60.0);
    }
}

fn cycle(bench: &mut Bench) {
    bench.discharge(0.5 * bench.health);
    bench.run(0.0, 600.0);
    bench.charge(0.5 * bench.health, 4.2);
    bench.run(0.0, 600.0);
}

#[test]
fn a_rested_cell_is_read_from_its_first_sample() {
    for soc in [0.0, 0.03, 0.1, 0.37, 0.5, 0.82, 1.0] {
        let mut bench = Bench::new(soc);
        assert_eq!(bench.gauge.report(), None);
        bench.step(0.0);
        assert_near(bench.error(), 0.0, 0.5);
    }
}

#[test]
fn follows_a_varying_load_with_any_sensor_or_none() {
    for sensor in [Some((1.0, 0.0)), Some((1.05, -0.015)), Some((0.95, 0.015)), None] {
        let mut bench = Bench { sensor, ..Bench::new(1.0) };
        while bench.soc > 0.15 {
            use_for_ten_minutes(&mut bench);
            assert_near(bench.error(), 0.0, 3.0);
        }
    }
}

#[test]
fn the_sample_interval_does_not_matter() {
    for step_s in [0.1, 1.0, 7.0, 60.0, 900.0] {
        let mut bench = Bench { step_s, ..Bench::new(0.9) };
        bench.step(0.0);
        bench.run(-0.3, 7200.0);
        assert_near(bench.error(), 0.0, 2.0);
        assert_near(bench.report().millicycles, 600.0, 2.0);
    }
}

#[test]
fn starts_under_load_or_on_the_charger() {
    for (rate, sensor) in [(-1.0, Some((1.0, 0.0))), (0.5, Some((1.0, 0.0))), (-0.5, None), (0.5, None)] {
        let mut bench = Bench { sensor, ..Bench::new(0.55) };
        bench.flow(rate, 300.0);
        bench.run(rate, 1500.0);
        assert_near(bench.error(), 0.0, 4.0);
    }
}

#[test]
fn the_uncertainty_covers_the_error_and_shrinks() {
    let mut bench = Bench::new(0.8);
    bench.flow(-1.0, 300.0);
    let first = bench.step(-0.1).soc_uncertainty_mpct;
    for _ in 0..8 {
        assert_near(bench.error(), 0.0, 3.0 * pct(bench.report().soc_uncertainty_mpct));
        use_for_ten_minutes(&mut bench);
    }
    assert!(first > 5_000 && bench.report().soc_uncertainty_mpct < 2_500);
}

#[test]
fn a_sensor_offset_at_rest_moves_neither_the_charge_nor_the_capacity() {
    for offset in [0.0, 0.002, 0.013, -0.013] {
        let mut bench = Bench { sensor: Some((1.0, offset)), step_s: 30.0, ..Bench::new(0.6) };
        let last = *bench.run(0.0, 3.0 * 86_400.0).last().unwrap();
        assert_near(bench.error(), 0.0, 2.5);
        assert!(last.soc_uncertainty_mpct > 500);
        assert_near(last.capacity_uah, RATED_UAH.into(), 20_000.0);
    }
}

#[test]
fn learns_a_capacity_far_from_the_rating() {
    for (health, resistance) in [(0.4, 2.0), (0.4, 1.0), (0.8, 1.0), (1.2, 1.0), (1.0, 2.5)] {
        let mut bench = Bench { health, resistance, ..Bench::new(1.0) };
        (0..3).for_each(|_| cycle(&mut bench));
        let report = bench.report();
        assert_near(f64::from(report.capacity_uah) / f64::from(RATED_UAH), health, 0.04);
        assert_near(pct(report.health_mpct), 100.0 * health.min(1.0), 4.0);
    }
}

#[test]
fn follows_wear_over_many_cycles() {
    let mut bench = Bench { step_s: 30.0, ..Bench::new(1.0) };
    for count in 0..60 {
        (bench.health, bench.resistance) = (bench.health - 0.005, bench.resistance + 0.02);
        cycle(&mut bench);
        if count > 1 {
            assert_near(pct(bench.report().health_mpct), 100.0 * bench.health, 3.0);
        }
    }
}

#[test]
fn a_sleep_draws_the_sleep_current_and_not_the_waking_one() {
    let mut config = config();
    config.sleep_current_ua = RATED_UAH / 2000;
    for hours in [2.0, 200.0] {
        let mut bench = Bench { gauge: Gauge::new(profile(), &config).unwrap(), ..Bench::new(0.8) };
        bench.run(0.0, 600.0);
        bench.flow(-0.0005, hours * 3600.0);
        bench.flow(-0.5, 0.01);
        bench.gauge.update(&bench.sample(hours * 3600.0).after_sleep()).unwrap();
        assert_near(bench.error(), 0.0, 1.0);
        assert_near(bench.report().millicycles, hours / 2.0, 1.0);
    }
}

#[test]
fn a_charge_during_a_sleep_is_noticed() {
    for sensor in [Some((1.0, 0.0)), None] {
        let mut bench = Bench { sensor, ..Bench::new(0.3) };
        bench.run(-0.1, 600.0);
        bench.soc = 0.9;
        bench.flow(0.0, 8.0 * 3600.0);
        bench.gauge.update(&bench.sample(8.0 * 3600.0).after_sleep()).unwrap();
        assert_near(bench.error(), 0.0, 2.0);
        assert_near(pct(bench.report().display_mpct), 90.0, 3.0);
    }
}

#[test]
fn the_last_temperature_holds() {
    let (mut told, mut held) = (gauge(), gauge());
    let sample = Sample::new(10_000, 3_600_000).with_current_ua(-1_000_000);
    held.update(&sample.with_temperature_mdegc(-10_000)).unwrap();
    told.update(&sample.with_temperature_mdegc(-10_000)).unwrap();
    held.update(&sample).unwrap();
    told.update(&sample.with_temperature_mdegc(-10_000)).unwrap();
    assert_eq!(held.report(), told.report());
}

#[test]
fn a_reset_forgets_the_cell() {
    let mut bench = Bench { health: 0.7, ..Bench::new(1.0) };
    cycle(&mut bench);
    bench.gauge.reset();
    assert_eq!((bench.gauge.report(), bench.gauge.save()), (None, None));
    let (sample, mut fresh) = (bench.sample(1.0), gauge());
    bench.gauge.update(&sample).unwrap();
    fresh.update(&sample).unwrap();
    assert_eq!(bench.gauge.report(), fresh.report());
}
