//! Fits to the logs of a simulated cell whose model is not the profile's own.

use cellkeeper_core::gauge::{Config, Gauge, Sample};

use super::*;
use crate::log::Row;

const CAPACITY_AH: f64 = 2.0;
/// At 0, 5, ... 100 %.
const COBALT_MV: [u16; 21] = [
    3000, 3400, 3520, 3580, 3630, 3665, 3695, 3720, 3745, 3775, 3805, 3840, 3875, 3910, 3945, 3985, 4025, 4065, 4105,
    4145, 4190,
];
const PHOSPHATE_MV: [u16; 21] = [
    2600, 3050, 3190, 3215, 3240, 3260, 3275, 3283, 3287, 3289, 3291, 3293, 3296, 3303, 3320, 3327, 3329, 3331, 3333,
    3345, 3590,
];

/// A cell on a tester. Rates are in units of 1C.
struct Tester {
    ocv_mv: [u16; 21],
    soc: f64,
    temperature_c: f64,
    branch_v: f64,
    rows: Vec<Row>,
}

impl Tester {
    fn new(ocv_mv: [u16; 21], soc: f64, temperature_c: f64) -> Self {
        let mut tester = Self { ocv_mv, soc, temperature_c, branch_v: 0.0, rows: Vec::new() };
        tester.step(0.0, 0.0);
        tester
    }

    /// Each of the series resistance and the RC branch, in volts at 1C.
    fn resistance_v(&self) -> f64 {
        0.06 * (2500.0 * (1.0 / (self.temperature_c + 273.15) - 1.0 / 298.15)).exp()
    }

    fn step(&mut self, rate: f64, seconds: f64) -> f64 {
        self.soc += rate * seconds / 3600.0;
        self.branch_v += (self.resistance_v() * rate - self.branch_v) * (1.0 - (-seconds / 30.0).exp());
        let index = ((self.soc * 20.0) as usize).min(19);
        let (low, high) = (f64::from(self.ocv_mv[index]), f64::from(self.ocv_mv[index + 1]));
        let ocv_v = (low + (high - low) * (self.soc * 20.0 - index as f64)) / 1e3;
        let voltage_v = ocv_v + self.branch_v + self.resistance_v() * rate;
        self.rows.push(Row {
            time_s: self.rows.last().map_or(0.0, |row| row.time_s) + seconds,
            voltage_v,
            current_a: Some(rate * CAPACITY_AH),
            temperature_c: Some(self.temperature_c),
            charge_ah: None,
        });
        voltage_v
    }

    /// Repeats the pattern of rates and seconds until the state of charge is down to `to`.
    fn discharge(mut self, pattern: &[(f64, f64)], to: f64) -> Self {
        for &(rate, seconds) in pattern.iter().cycle() {
            if self.soc < to + 1e-9 {
                break;
            }
            self.step(-rate, seconds);
        }
        self
    }

    fn charge(mut self, rate: f64, limit_v: f64) -> Self {
        let mut rate_now = rate;
        while rate_now > 0.05 {
            // Each row is tried, and then made again at the rate that holds the limit.
            let before = (self.soc, self.branch_v);
            let over_v = self.step(rate_now, 20.0) - limit_v;
            if over_v > 0.001 {
                self.rows.pop();
                (self.soc, self.branch_v) = before;
                rate_now *= 0.99;
            }
        }
        self.step(0.0, 600.0);
        self
    }

    fn log(self) -> Log {
        Log { name: "log.csv".into(), rows: self.rows }
    }
}

const STEADY: &[(f64, f64)] = &[(0.5, 36.0)];
const VARYING: &[(f64, f64)] = &[(0.2, 20.0), (1.5, 10.0), (0.0, 20.0), (0.7, 20.0), (0.7, 20.0), (0.1, 10.0)];

fn full(temperature_c: f64) -> Tester {
    Tester::new(COBALT_MV, 1.0, temperature_c)
}

fn plain_cycle() -> Log {
    full(25.0).discharge(STEADY, 0.0).charge(0.5, 4.2).log()
}

fn fit(logs: &[Log], capacity_mah: Option<f64>) -> Result<Fit> {
    from_logs(logs, capacity_mah, &|_| ())
}

#[track_caller]
fn assert_curve(profile: &Profile, ocv_mv: &[u16; 21], steps: std::ops::RangeInclusive<usize>, tolerance_mv: i32) {
    for step in steps {
        let error_mv = profile.ocv_uv(step as i32 * 5000) / 1000 - i32::from(ocv_mv[step]);
        assert!(error_mv.abs() <= tolerance_mv, "{error_mv} mV off at {} %", step * 5);
    }
}

#[test]
fn one_plain_cycle_gives_the_capacity_the_limits_and_the_curve() {
    let Fit { profile, report, .. } = fit(&[plain_cycle()], None).unwrap();
    assert_eq!(
        (profile.capacity_uah, profile.charge_voltage_uv, profile.cutoff_voltage_uv),
        (2_000_000, 4_200_000, 2_950_000)
    );
    assert!(profile.termination_rate_mc.abs_diff(50) <= 2 && profile.taper_time_s.abs_diff(500) < 60, "{profile:?}");
    assert_curve(&profile, &COBALT_MV, 2..=20, 15);
    for line in ["steady discharge", "Not covered: below 25 °C", "Not covered: pulses or a varying load"] {
        assert!(report.contains(line), "{report}");
    }
}

#[test]
fn kinds_are_told_apart_and_a_full_set_leaves_no_gap() {
    let pulses = [&[(2.0, 10.0), (0.0, 300.0), (0.5, 60.0)][..], &[(0.0, 200.0); 3], &[(0.5, 260.0)]].concat();
    let logs = [
        full(25.0).discharge(&[(0.05, 360.0)], 0.0).log(),
        full(25.0).discharge(&pulses, 0.1).log(),
        full(25.0).discharge(VARYING, 0.1).log(),
        full(-15.0).discharge(VARYING, 0.2).log(),
        Tester::new(COBALT_MV, 0.2, 25.0).charge(1.0, 4.2).log(),
    ];
    let Fit { profile, report, modelled_v } = fit(&logs, Some(2000.0)).unwrap();
    let kinds: Vec<&str> = report.lines().skip(1).take(5).map(|line| line[..17].trim()).collect();
    assert_eq!(kinds, ["slow discharge", "pulses", "varying load", "varying load", "charge"]);
    assert!(!report.contains("Not covered"), "{report}");
    assert_curve(&profile, &COBALT_MV, 2..=20, 8);
    for (mdegc, drop_uv) in [(25_000, 120_000), (-15_000, 440_000)] {
        assert!(profile.steady_drop_uv(60_000, mdegc).abs_diff(drop_uv) < drop_uv as u32 / 8, "{profile:?}");
    }
    assert!(logs[2].rows.iter().zip(&modelled_v[2]).all(|(row, volts)| (row.voltage_v - volts).abs() < 0.03));
}

#[test]
fn the_gauge_follows_another_load_with_a_fitted_profile() {
    let profile = fit(&[plain_cycle()], None).unwrap().profile;
    let (mut gauge, mut tester) =
        (Gauge::new(&profile, &Config::default()).unwrap(), Tester::new(COBALT_MV, 0.8, 25.0));
    for &(rate, seconds) in VARYING.iter().cycle().take(300) {
        let sample = Sample::new((seconds * 1e3) as u32, (tester.step(-rate, seconds) * 1e6) as i32);
        gauge.update(&sample.with_current_ua((-rate * CAPACITY_AH * 1e6) as i32)).unwrap();
        assert!((f64::from(gauge.report().unwrap().soc_mpct) / 1e5 - tester.soc).abs() < 0.025);
    }
}

#[test]
fn the_fitter_and_the_gauge_read_a_profile_alike() {
    let (profile, model) = (Profile::GENERIC, Model::of(&Profile::GENERIC));
    for (soc, temperature_c) in [(0.07, 33.0), (0.35, -14.0), (0.62, 5.0), (0.97, 18.0)] {
        let (drive, diffusion_rate) = model::Lags::default().advance(-1.0, 1e6);
        let fitter_v =
            model.voltage_v(&Observation { voltage_v: 0.0, temperature_c, soc, drive, diffusion_rate, weight: 0.0 });
        let soc_mpct = (soc * 1e5) as i32;
        let gauge_uv = profile.ocv_uv(soc_mpct) - profile.steady_drop_uv(soc_mpct, (temperature_c * 1e3) as i32);
        assert!(
            (fitter_v - f64::from(gauge_uv) / 1e6).abs() < 0.01 * (4.3 - fitter_v),
            "{fitter_v} V against {gauge_uv} µV"
        );
    }
}

#[test]
fn a_log_that_never_touches_full_is_placed_by_its_voltage() {
    let partial = Tester::new(COBALT_MV, 0.7, 25.0).discharge(VARYING, 0.3).log();
    let report = fit(&[plain_cycle(), partial], None).unwrap().report;
    let line = report.lines().nth(2).unwrap();
    let ends: Vec<i32> = line.split_whitespace().filter_map(|word| word.parse().ok()).collect();
    assert!(line.contains("placed by its voltage") && ends[0].abs_diff(30) <= 1 && ends[1].abs_diff(70) <= 1, "{line}");
}

#[test]
fn a_break_in_the_logging_does_not_count_as_charge() {
    let (mut log, again) = (full(25.0).discharge(STEADY, 0.0).log(), full(25.0).discharge(STEADY, 0.5).log());
    log.rows.push(Row { time_s: 7300.0, current_a: Some(0.0), ..log.rows[log.rows.len() - 1] });
    log.rows.extend(again.rows[1..].iter().map(|row| Row { time_s: row.time_s + 1e5, ..*row }));
    assert_eq!(fit(&[log], None).unwrap().profile.capacity_uah, 2_000_000);
}

#[test]
fn an_iron_phosphate_cell_gets_its_own_curve_and_limits() {
    let cycle = Tester::new(PHOSPHATE_MV, 1.0, 25.0).discharge(STEADY, 0.0).charge(0.5, 3.6).log();
    let varying = Tester::new(PHOSPHATE_MV, 1.0, 25.0).discharge(VARYING, 0.05).log();
    let profile = fit(&[cycle, varying], None).unwrap().profile;
    assert_eq!((profile.charge_voltage_uv, profile.cutoff_voltage_uv), (3_600_000, 2_550_000));
    assert_curve(&profile, &PHOSPHATE_MV, 3..=17, 20);
}

#[test]
fn half_a_discharge_says_what_is_missing_and_lowers_the_trust() {
    let mut half = full(25.0).discharge(STEADY, 0.5).log();
    half.rows.iter_mut().for_each(|row| row.temperature_c = None);
    let silent =
        Log { name: "silent.csv".into(), rows: half.rows.iter().map(|row| Row { current_a: None, ..*row }).collect() };
    let Fit { profile, report, .. } = fit(&[half, silent], Some(2000.0)).unwrap();
    for line in [
        "below 50 % charge",
        "no log has one",
        "a constant-voltage charge",
        "the cut-off voltage",
        "left out: no current",
    ] {
        assert!(report.contains(line), "{report}");
    }
    assert!(profile.ocv_error_mv > fit(&[plain_cycle()], None).unwrap().profile.ocv_error_mv);
}

#[test]
fn logs_that_cannot_give_a_profile_are_refused_with_the_cause() {
    let refusal = |log: Log, capacity_mah| format!("{:#}", fit(&[log], capacity_mah).err().unwrap());
    let changed = |change: fn(&mut Row)| {
        let mut log = plain_cycle();
        log.rows.iter_mut().for_each(change);
        log
    };
    assert!(refusal(changed(|row| row.current_a = None), Some(2000.0)).contains("no log has a current"));
    assert!(refusal(changed(|row| row.current_a = Some(0.0)), Some(2000.0)).contains("too little"));
    assert!(refusal(plain_cycle(), Some(200.0)).contains("too much for a cell of 200 mAh"));
    assert!(refusal(full(25.0).discharge(STEADY, 0.5).log(), None).contains("give --capacity-mah"));
    assert!(refusal(full(25.0).log(), Some(2000.0)).contains("too little"));
}

#[test]
fn a_table_at_uneven_steps_is_interpolated() {
    let profile = from_ocv_table(&[(1.0, 4.2), (0.02, 3.3), (0.1, 3.62), (0.6, 3.87)], Some(500.0)).unwrap().profile;
    assert_eq!([0, 1, 5, 10, 19, 23].map(|point| profile.ocv_mv[point]), [3220, 3300, 3620, 3745, 4035, 4200]);
    assert!(from_ocv_table(&[(0.0, 4.2), (1.0, 3.0)], Some(500.0)).is_err());
    assert!(from_ocv_table(&[(0.5, 3.7)], Some(500.0)).is_err());
}
