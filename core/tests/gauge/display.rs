//! What the user sees in discharge.

use cellkeeper_core::gauge::{ChargerState, Report};

use crate::bench::*;

#[track_caller]
fn assert_falls_gently(reports: &[Report]) {
    display_steps(reports).for_each(|step| assert!((-1.0..=0.0).contains(&step), "a step of {step}"));
}

#[test]
fn runs_evenly_from_100_to_0_at_the_cutoff() {
    for (rate, temperature_c) in [(0.1, 25.0), (1.0, 25.0), (0.5, 0.0), (0.3, -15.0)] {
        let reports = Bench { temperature_c, ..Bench::new(1.0) }.discharge(rate);
        assert_falls_gently(&reports);
        for (index, report) in reports.iter().enumerate() {
            assert_near(pct(report.display_mpct), 100.0 * (1.0 - index as f64 / reports.len() as f64), 3.0);
        }
        assert_eq!(reports.last().unwrap().display_mpct, 0, "{rate}C at {temperature_c} °C");
    }
}

#[test]
fn reaches_0_with_no_current_sensor() {
    let reports = Bench { sensor: None, ..Bench::new(1.0) }.discharge(0.5);
    assert_falls_gently(&reports);
    assert_eq!(reports.last().unwrap().display_mpct, 0);
}

#[test]
fn neither_rises_nor_stalls_when_the_load_lightens_and_the_cell_warms() {
    for sensor in [Some((1.0, 0.0)), None] {
        let mut bench = Bench { sensor, temperature_c: -5.0, ..Bench::new(0.9) };
        let mut reports = bench.run(-0.7, 1500.0);
        bench.temperature_c = 25.0;
        reports.extend(bench.run(0.0, 1800.0));
        let rested = bench.report().display_mpct;
        reports.extend(bench.run(-0.1, 3600.0));
        assert_falls_gently(&reports);
        assert!(bench.report().display_mpct < rested - 3_000);
    }
}

#[test]
fn less_is_usable_in_the_cold() {
    let full_uah = |temperature_c| {
        let report = *Bench { temperature_c, ..Bench::new(1.0) }.run(-0.8, 900.0).last().unwrap();
        assert_near(report.remaining_uah, f64::from(report.full_uah) * pct(report.display_mpct) / 100.0, 50.0);
        report.full_uah
    };
    assert!(full_uah(-15.0) < full_uah(25.0) - RATED_UAH / 10);
}

#[test]
fn a_load_spike_to_the_cutoff_is_not_the_end_but_a_lasting_one_is() {
    let mut bench = Bench { step_s: 1.0, ..Bench::new(0.4) };
    let before = bench.run(-0.2, 300.0).last().unwrap().display_mpct;
    bench.run(-6.0, 2.0);
    assert!(bench.voltage_v() < CUTOFF_V);
    assert!(bench.run(-0.2, 60.0).last().unwrap().display_mpct > before - 3_000);
    let last = *bench.run(-6.0, 25.0).last().unwrap();
    assert_eq!((last.display_mpct, last.remaining_uah, last.time_to_empty_s), (0, 0, Some(0)));
}

#[test]
fn a_coarse_noisy_voltage_does_not_wear_it_down_at_rest() {
    let mut bench = Bench { sensor: None, ..Bench::new(0.6) };
    let before = bench.run(0.0, 3600.0).last().unwrap().display_mpct;
    for count in 0..20_000_u32 {
        let mut sample = bench.sample(10.0);
        sample.voltage_uv += (count.wrapping_mul(2_654_435_761) >> 31) as i32 * 16_000 - 8_000;
        bench.gauge.update(&sample).unwrap();
    }
    assert_near(pct(bench.report().display_mpct), pct(before), 2.0);
}

#[test]
fn a_sensor_offset_cannot_raise_it_when_told_that_nothing_charges() {
    let mut bench = Bench { sensor: Some((1.0, 0.04)), ..Bench::new(0.5) };
    bench.gauge.set_charger_state(ChargerState::NotCharging);
    let reports = bench.run(-0.01, 7200.0);
    assert_falls_gently(&reports);
    assert_eq!(bench.report().time_to_full_s, None);
}

#[test]
fn the_time_to_empty_counts_down_to_the_cutoff() {
    for rate in [0.02, 1.0] {
        let mut bench = Bench { step_s: 10.0 / rate, ..Bench::new(1.0) };
        bench.run(0.0, 2000.0);
        let reports = bench.discharge(rate);
        let total_s = reports.len() as f64 * bench.step_s;
        for (index, report) in reports.iter().enumerate().skip(3) {
            assert_near(report.time_to_empty_s.unwrap(), total_s - (index + 1) as f64 * bench.step_s, 0.04 * total_s);
            assert_eq!(report.time_to_full_s, None);
        }
    }
}

#[test]
fn the_time_to_empty_takes_the_mean_of_a_pulsed_load() {
    let mut bench = Bench { step_s: 1.0, ..Bench::new(0.9) };
    for _ in 0..120 {
        bench.run(-1.0, 3.0);
        bench.run(0.0, 27.0);
    }
    assert_near(bench.report().average_current_ua, -200_000.0, 20_000.0);
    assert_near(bench.report().time_to_empty_s.unwrap(), 7.6 * 3600.0, 3000.0);
}

#[test]
fn comes_back_smoothly_after_a_burst_has_emptied_it() {
    for (sensor, rate) in [(Some((1.0, 0.0)), 0.0), (Some((1.0, 0.0)), -0.01), (Some((1.0, 0.0)), -0.1), (None, -0.01)]
    {
        let mut bench = Bench { sensor, ..Bench::new(0.7) };
        bench.gauge.set_charger_state(ChargerState::NotCharging);
        bench.run(-0.01, 600.0);
        assert_eq!(bench.run(-7.0, 30.0).last().unwrap().display_mpct, 0);
        let reports = bench.run(rate, 4.0 * 3600.0);
        // 20 points an hour.
        display_steps(&reports).for_each(|step| assert!(step.abs() < 0.15 && step < 0.057, "a step of {step}"));
        assert_near(bench.display_error(), -4.0, 6.0);
    }
}

#[test]
fn comes_back_after_the_cold() {
    let mut bench = Bench { temperature_c: -20.0, ..Bench::new(0.7) };
    bench.run(-0.8, 900.0);
    assert!(bench.display_error() < -20.0);
    bench.temperature_c = 25.0;
    bench.run(-0.005, 4.0 * 3600.0);
    assert_near(bench.display_error(), -3.0, 4.0);
}

#[test]
fn an_empty_cell_stays_empty_when_its_voltage_rebounds() {
    for (gauge, sensor) in [(gauge(), Some((1.0, 0.0))), (gauge(), None), (rough_gauge(), Some((1.0, 0.0)))] {
        let mut bench = Bench { gauge, sensor, ..Bench::new(0.5) };
        bench.gauge.set_config(&config()).unwrap();
        bench.discharge(1.0);
        bench.run(-1.0, 20.0);
        assert!(bench.run(0.0, 6.0 * 3600.0).iter().all(|report| report.display_mpct == 0));
        bench.reboot();
        assert!(bench.run(0.0, 3600.0).iter().all(|report| report.display_mpct == 0));
    }
}

#[test]
fn follows_a_charge_too_faint_to_be_noticed() {
    let mut bench = Bench { step_s: 60.0, ..Bench::new(0.2) };
    for _ in 0..10 {
        let reports = [bench.run(0.009, 7.0 * 3600.0), bench.run(0.0, 17.0 * 3600.0)].concat();
        assert!(display_steps(&reports).all(|step| step.abs() < 0.4));
        assert_near(bench.display_error(), -4.0, 6.0);
    }
}

#[test]
fn falls_while_the_charger_still_says_complete() {
    for sensor in [Some((1.0, 0.0)), None] {
        let mut bench = Bench { sensor, ..Bench::new(0.9) };
        bench.charge(0.5, 4.2);
        bench.gauge.set_charger_state(ChargerState::Complete);
        assert_falls_gently(&bench.run(-0.1, 3.0 * 3600.0));
        assert_near(bench.display_error(), 0.0, 4.0);
        bench.reboot();
        bench.gauge.set_charger_state(ChargerState::Complete);
        bench.run(-0.1, 60.0);
        assert_near(bench.display_error(), 0.0, 4.0);
    }
}

#[test]
fn stays_full_while_a_worn_cell_relaxes() {
    for sensor in [None, Some((1.0, -0.001))] {
        let mut bench = Bench { sensor, resistance: 20.0, ..Bench::new(0.6) };
        bench.gauge.set_charger_state(ChargerState::Charging);
        bench.charge(0.1, 4.2);
        bench.gauge.set_charger_state(ChargerState::Complete);
        assert!(bench.soc < 0.85);
        assert!(bench.run(0.0, 6.0 * 3600.0).iter().all(|report| report.display_mpct == 100_000));
    }
}
