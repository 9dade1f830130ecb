//! Sleeps, reboots, and charge that no sensor sees.

use cellkeeper_core::gauge::{ChargerState, Gauge};

use crate::bench::*;

const EXACT: Option<(f64, f64)> = Some((1.0, 0.0));
const HOUR_S: f64 = 3600.0;

fn with_sleep_rate(mut gauge: Gauge<'static>, rate: f64) -> Gauge<'static> {
    let mut config = gauge.config();
    config.sleep_current_ua = (rate * f64::from(RATED_UAH)) as i32;
    gauge.set_config(&config).unwrap();
    gauge
}

/// A reboot, and one sample under the waking load.
fn wake(bench: &mut Bench, rate: f64, off_s: Option<f64>) {
    bench.reboot();
    if let Some(off_s) = off_s {
        bench.gauge.set_time_off_s(off_s as u32);
    }
    bench.flow(rate, 0.01);
    bench.gauge.update(&bench.sample(0.0)).unwrap();
}

#[test]
fn a_thousand_short_lives_know_what_one_long_life_knows() {
    for life_s in [2.0, 10.0] {
        let new = || Bench { gauge: rough_gauge(), step_s: life_s, ..Bench::new(1.0) };
        let (mut long, mut short, rate) = (new(), new(), -2.3 / life_s);
        for bench in [&mut long, &mut short] {
            bench.step(0.0);
        }
        for _ in 0..1000 {
            long.step(rate);
            short.reboot();
            short.step(rate);
        }
        let (long, short) = (long.report(), short.report());
        assert_near(pct(short.soc_mpct), pct(long.soc_mpct), 4.0);
        assert_near(pct(short.display_mpct), pct(long.display_mpct), 4.0);
        assert_near(short.millicycles, long.millicycles.into(), 0.1 * f64::from(long.millicycles));
    }
}

#[test]
fn samples_that_no_window_has_counted_are_saved() {
    let mut bench = Bench { step_s: 1.0, ..Bench::new(0.8) };
    bench.run(0.0, 601.0);
    bench.run(-1.8, 4.0);
    wake(&mut bench, 0.0, Some(1.0));
    assert_eq!(bench.report().millicycles, 2);
}

#[test]
fn wakes_of_one_sample_follow_a_drain_with_or_without_a_clock_or_a_sensor() {
    for (sensor, off_s) in [(EXACT, Some(600.0)), (EXACT, None), (None, Some(600.0)), (None, None)] {
        for (gauge, most) in [(gauge(), 5.0), (rough_gauge(), 15.0)] {
            let mut bench = Bench { gauge, sensor, ..Bench::new(0.95) };
            bench.step(-0.02);
            while bench.soc > 0.15 {
                bench.flow(-0.005, 600.0);
                wake(&mut bench, -0.02, off_s);
                assert_near(bench.display_error(), 0.0, most);
                bench.assert_honest();
            }
            assert_near(bench.report().millicycles, 800.0, 120.0);
        }
    }
}

#[test]
fn the_time_off_counts_at_the_sleep_current() {
    let mut bench = Bench { gauge: with_sleep_rate(rough_gauge(), 0.001), ..Bench::new(1.0) };
    bench.step(0.0);
    for _ in 0..50 {
        bench.flow(-0.001, 10.0 * HOUR_S);
        wake(&mut bench, -0.5, Some(10.0 * HOUR_S));
    }
    assert_near(bench.error(), 0.0, 3.0);
    assert_near(bench.report().millicycles, 500.0, 2.0);
}

#[test]
fn a_charge_runs_on_through_the_sleeps() {
    for (sensor, off_s) in [(EXACT, Some(180.0)), (EXACT, None), (None, Some(180.0)), (None, None)] {
        let mut bench = Bench { sensor, ..Bench::new(0.2) };
        bench.step(0.0);
        while bench.soc < 0.85 {
            bench.flow(0.3, 180.0);
            bench.reboot();
            bench.gauge.set_charger_state(ChargerState::Charging);
            bench.gauge.set_time_off_s(off_s.unwrap_or(0.0) as u32);
            bench.gauge.update(&bench.sample(0.0)).unwrap();
            // With neither, the lift is taken for that of 0.5C.
            assert_near(bench.display_error(), 0.0, if sensor.is_some() || off_s.is_some() { 8.0 } else { 11.0 });
        }
    }
}

#[test]
fn an_unmarked_gap_is_not_counted_at_the_waking_current() {
    for awake_s in [0.0, 20.0] {
        let mut bench = Bench { gauge: rough_gauge(), step_s: 1.0, ..Bench::new(1.0) };
        bench.step(0.0);
        for _ in 0..30 {
            bench.flow(-0.000_025, 4.0 * HOUR_S);
            bench.flow(-0.03, 1.0);
            bench.gauge.update(&bench.sample(4.0 * HOUR_S)).unwrap();
            bench.run(-0.03, awake_s);
            bench.assert_honest();
        }
        assert_near(bench.display_error(), 0.0, if awake_s > 0.0 { 2.0 } else { 10.0 });
    }
}

#[test]
fn a_missing_current_is_not_counted_as_zero() {
    for step_s in [1.0, 10.0] {
        let mut bench = Bench { gauge: rough_gauge(), step_s, ..Bench::new(1.0) };
        while bench.soc > 0.3 {
            for sensor in [EXACT, None, None] {
                bench.sensor = sensor;
                bench.step(-0.5);
            }
        }
        assert_near(bench.error(), 0.0, 4.0);
    }
}

#[test]
fn self_discharge_in_storage_shows() {
    for (sensor, off_s) in [(EXACT, Some(180.0 * 24.0 * HOUR_S)), (EXACT, None), (None, None)] {
        let mut bench = Bench { sensor, ..Bench::new(0.8) };
        bench.run(0.0, HOUR_S);
        bench.soc = 0.65;
        wake(&mut bench, 0.0, off_s);
        bench.run(0.0, 60.0);
        assert_near(bench.display_error(), 0.0, 4.0);
    }
}

#[test]
fn the_sag_on_waking_is_no_charge_used_with_no_sensor() {
    let mut bench = Bench { gauge: with_sleep_rate(gauge(), 0.000_04), sensor: None, step_s: 1.0, ..Bench::new(0.7) };
    bench.run(0.0, 600.0);
    for _ in 0..48 {
        bench.flow(-0.000_04, 2.0 * HOUR_S);
        bench.flow(-1.5, 0.01);
        bench.gauge.update(&bench.sample(2.0 * HOUR_S).after_sleep()).unwrap();
        bench.run(-1.5, 2.0);
        assert_near(bench.error(), 0.0, 4.0);
    }
}

#[test]
fn a_chargers_lift_is_no_charge_with_no_sensor() {
    for rate in [0.2, 0.5, 1.0] {
        let mut bench = Bench { sensor: None, ..Bench::new(0.35) };
        let before = bench.run(0.0, 600.0).last().unwrap().display_mpct;
        bench.flow(0.0, 8.0 * HOUR_S);
        bench.flow(rate, 2.0);
        bench.gauge.set_charger_state(ChargerState::Charging);
        bench.gauge.update(&bench.sample(8.0 * HOUR_S)).unwrap();
        assert_near(pct(bench.run(rate, 60.0).last().unwrap().display_mpct - before), 1.0, 2.5);
    }
}

#[test]
fn a_week_of_light_load_with_an_offset_as_large_is_followed_and_owned_up_to() {
    for offset in [0.005, -0.005, 0.0] {
        for (gauge, most) in [(gauge(), 3.0), (rough_gauge(), 15.0)] {
            let mut bench = Bench { gauge, sensor: Some((1.0, offset)), step_s: 60.0, ..Bench::new(1.0) };
            for _ in 0..7 * 24 {
                bench.run(-0.005, HOUR_S);
                assert_near(bench.error(), 0.0, most);
                bench.assert_honest();
            }
            assert_near(pct(bench.report().health_mpct), 100.0, 5.0);
        }
    }
}

#[test]
fn state_from_another_profile_carries_over_when_that_is_named() {
    let mut bench = Bench { health: 0.8, ..Bench::new(1.0) };
    let before = *bench.run(-0.5, 3600.0).last().unwrap();
    let (state, mut later) = (bench.gauge.save().unwrap(), rough_gauge());
    assert_eq!(later.restore_from(profile(), &state, Some(&bench.sample(0.0))), Ok(()));
    let after = later.report().unwrap();
    assert_eq!(after.millicycles, before.millicycles);
    assert_near(pct(after.health_mpct), pct(before.health_mpct), 1.0);
}
