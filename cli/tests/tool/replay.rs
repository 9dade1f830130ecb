use std::fs::File;

use cellkeeper_core::gauge::{Config, Gauge, Profile, Sample};

use crate::cell::Reading;
use crate::{assert_has, finish, log, readings, Desk};

const REPLAY: &str = "replay --profile cell.toml log.csv";

fn column(csv: &str, index: usize) -> Vec<Option<f64>> {
    csv.lines().skip(1).map(|row| row.split(',').nth(index).unwrap().parse().ok()).collect()
}

#[test]
fn prints_what_firmware_would_see() {
    let out = Desk::with_files().ok(&format!("{REPLAY} --cutoff-voltage-mv 3200")).out;
    assert!(out.starts_with("time_s,soc_pct,display_pct,time_to_empty_s,time_to_full_s,capacity_mah,"));
    assert_eq!(out.lines().count(), readings().len() + 1);
    let (profile, mut config) = (Profile::generic(1_000_000), Config::default());
    config.cutoff_voltage_uv = 3_200_000;
    let mut gauge = Gauge::new(&profile, &config).unwrap();
    for (reading, row) in readings().iter().zip(out.lines().skip(1)) {
        let sample = Sample::new(reading.time_s.min(30) * 1000, reading.voltage_mv * 1000)
            .with_current_ua(reading.current_ma * 1000)
            .with_temperature_mdegc(reading.temperature_c * 1000);
        gauge.update(&sample).unwrap();
        let report = gauge.report().unwrap();
        let thousandths = |value: i32| Some(f64::from(value) / 1e3);
        let expected = [
            Some(reading.time_s.into()),
            thousandths(report.soc_mpct),
            thousandths(report.display_mpct),
            report.time_to_empty_s.map(f64::from),
            report.time_to_full_s.map(f64::from),
            thousandths(report.capacity_uah),
        ];
        assert_eq!(row.split(',').take(6).map(|field| field.parse().ok()).collect::<Vec<_>>(), expected);
    }
}

#[test]
fn runs_on_voltage_alone() {
    let desk = Desk::with_files();
    let ignoring = desk.ok(&format!("{REPLAY} --current-column none --temperature-column none")).out;
    desk.write("log.csv", log("time_s,voltage_v", |r| format!("{},{}", r.time_s, r.volts())));
    let printed = desk.ok(REPLAY);
    assert_eq!(printed.out, ignoring);
    assert_has(&printed.err, "the log has no current");
    assert!(!printed.err.contains("charge counter"));
    assert!(column(&printed.out, 1).iter().flatten().any(|&soc_pct| soc_pct < 30.0));
}

#[test]
fn states_the_error_against_a_counter_that_the_gauge_never_sees() {
    let desk = Desk::with_files();
    let printed = desk.ok(&format!("{REPLAY} --start-soc-pct 90"));
    let error =
        |(soc_pct, reading): (Option<f64>, Reading)| soc_pct.unwrap() - 90.0 - f64::from(reading.charge_uah) / 1e4;
    let errors: Vec<f64> = column(&printed.out, 1).into_iter().zip(readings()).map(error).collect();
    let rms = (errors.iter().map(|error| error * error).sum::<f64>() / errors.len() as f64).sqrt();
    let worst = errors.iter().fold(0.0, |worst, error| error.abs().max(worst));
    assert_has(&printed.err, &format!("error against the charge counter: {rms:.2} points RMS, {worst:.2} at worst"));
    assert_eq!(printed.out, desk.ok(&format!("{REPLAY} --charge-column none")).out);
}

#[test]
fn a_refused_sample_keeps_its_row_and_the_last_estimates() {
    let desk = Desk::with_files();
    desk.write("log.csv", "time_s,voltage_v\n0,0\n1,3.8\n2,65.535\n3,3.8\n");
    let printed = desk.ok(REPLAY);
    let soc_pct = column(&printed.out, 1);
    assert_eq!((soc_pct.len(), soc_pct[0], soc_pct[2]), (4, None, soc_pct[1]));
    assert!(soc_pct[1].is_some());
    assert_has(&printed.err, "the gauge refused 2 rows, first at line 2");
}

#[test]
fn reads_standard_input() {
    let desk = Desk::with_files();
    let log = File::open(desk.path("log.csv")).unwrap();
    assert_eq!(finish(desk.command("replay --profile cell.toml -").stdin(log)).1.out, desk.ok(REPLAY).out);
}

#[test]
fn refuses_impossible_settings_and_profiles() {
    let desk = Desk::with_files();
    desk.fails("replay log.csv", "--profile");
    desk.fails(&format!("{REPLAY} --capacity-mah 0"), "from 1 to 1000000");
    desk.fails(&format!("{REPLAY} --cutoff-voltage-mv 4100"), "at least 300 mV below");
    desk.fails("replay --profile log.csv log.csv", "log.csv: not a profile");
}
