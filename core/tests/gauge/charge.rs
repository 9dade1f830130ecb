//! What the user sees on the charger.

use cellkeeper_core::gauge::ChargerState;

use crate::bench::*;

#[test]
fn rises_to_100_only_when_the_charge_completes() {
    for sensor in [Some((1.0, 0.0)), None] {
        let mut bench = Bench { sensor, ..Bench::new(0.1) };
        bench.step(0.0);
        bench.gauge.set_charger_state(ChargerState::Charging);
        let reports = bench.charge(0.7, 4.2);
        display_steps(&reports).for_each(|step| assert!((0.0..1.0).contains(&step), "a step of {step}"));
        assert_near(pct(bench.report().display_mpct), 98.5, 0.6);
        bench.gauge.set_charger_state(ChargerState::Complete);
        assert_eq!(bench.report().display_mpct, 100_000);
        for report in bench.run(0.0, 3600.0) {
            assert_eq!((report.display_mpct, report.time_to_full_s, report.time_to_empty_s), (100_000, Some(0), None));
        }
        assert_near(bench.error(), 0.0, 1.0);
    }
}

#[test]
fn completion_is_inferred_when_nobody_tells() {
    for sensor in [Some((1.0, 0.0)), Some((1.04, 0.01)), None] {
        let mut bench = Bench { sensor, ..Bench::new(0.5) };
        let reports = bench.charge(0.5, 4.2);
        assert!(reports[reports.len() * 3 / 4].display_mpct < 100_000);
        let last = *bench.run(0.0, 60.0).last().unwrap();
        assert_eq!((last.display_mpct, last.time_to_full_s), (100_000, Some(0)), "{sensor:?}");
        assert_eq!(bench.run(-0.5, 300.0).last().unwrap().time_to_full_s, None);
    }
}

#[test]
fn does_not_jump_on_plug_or_unplug() {
    for (sensor, told) in [(Some((1.0, 0.0)), true), (Some((1.0, 0.0)), false), (None, true), (None, false)] {
        let mut bench = Bench { sensor, step_s: 1.0, ..Bench::new(0.5) };
        let mut reports = bench.run(-0.5, 600.0);
        for (state, rate) in [(ChargerState::Charging, 1.0), (ChargerState::NotCharging, -0.5)] {
            if told {
                bench.gauge.set_charger_state(state);
            }
            reports = [&reports[reports.len() - 1..], &bench.run(rate, 605.0)].concat();
            // With no sensor and no word, a window that straddles the change still counts as the one before.
            let settled = if sensor.is_none() && !told { 8 } else { 0 };
            assert!(display_steps(&reports).all(|step| step.abs() < 0.7));
            let backwards: f64 = display_steps(&reports[settled..]).filter(|step| step * rate < 0.0).sum();
            assert_near(backwards, 0.0, if rate > 0.0 { 1.0 } else { 0.0 });
            assert!(display_steps(&reports).sum::<f64>() * rate > 3.0);
        }
    }
}

#[test]
fn a_replug_just_after_full_does_not_fall_back() {
    let mut bench = Bench::new(0.8);
    bench.charge(0.5, 4.2);
    bench.gauge.set_charger_state(ChargerState::Complete);
    bench.step(0.0);
    bench.gauge.set_charger_state(ChargerState::NotCharging);
    let unplugged = bench.run(-0.05, 20.0).last().unwrap().display_mpct;
    bench.gauge.set_charger_state(ChargerState::Charging);
    assert!(unplugged > 99_500 && bench.run(0.06, 120.0).iter().all(|report| report.display_mpct >= unplugged));
}

#[test]
fn a_source_too_weak_for_the_load_lets_it_fall() {
    let mut bench = Bench::new(0.6);
    bench.gauge.set_charger_state(ChargerState::Charging);
    let reports = bench.run(-0.3, 1200.0);
    assert_near(display_steps(&reports).sum::<f64>(), -10.0, 2.0);
    assert!(bench.report().time_to_empty_s.is_some() && bench.report().time_to_full_s.is_none());
}

#[test]
fn a_lowered_voltage_fills_the_display_but_not_the_cell() {
    let (mut bench, mut config) = (Bench::new(0.2), config());
    bench.step(0.0);
    config.charge_voltage_uv = 4_000_000;
    bench.gauge.set_config(&config).unwrap();
    bench.charge(0.5, 4.0);
    let last = *bench.run(0.0, 60.0).last().unwrap();
    assert_eq!(last.display_mpct, 100_000);
    assert_near(pct(last.soc_mpct), 76.0, 2.0);
    assert_near(pct(last.health_mpct), 100.0, 4.0);
    assert_near(last.full_uah, 0.73 * f64::from(RATED_UAH), 80_000.0);
}

#[test]
fn a_false_completion_does_not_corrupt_the_estimates() {
    let mut bench = Bench::new(0.3);
    bench.step(0.0);
    bench.run(0.5, 1200.0);
    bench.gauge.set_charger_state(ChargerState::Complete);
    bench.run(0.0, 600.0);
    assert_near(bench.error(), 0.0, 3.0);
}

#[test]
fn the_time_to_full_includes_the_taper() {
    for (rate, temperature_c) in [(0.3, 25.0), (1.0, 25.0), (0.5, 10.0)] {
        let mut bench = Bench { temperature_c, ..Bench::new(0.1) };
        bench.run(0.0, 600.0);
        let reports = bench.charge(rate, 4.2);
        let total_s = reports.len() as f64 * bench.step_s;
        for (index, report) in reports.iter().enumerate().skip(3) {
            assert_near(report.time_to_full_s.unwrap(), total_s - (index + 1) as f64 * bench.step_s, 0.12 * total_s);
            assert_eq!(report.time_to_empty_s, None);
        }
    }
}
