//! `cellkeeper replay --learn`

use cellkeeper_core::gauge::{Config, Gauge, Learner, Profile, Sample};

use crate::cell::{cycles, Reading};
use crate::{assert_has, Desk};

/// A desk with a label's profile and this many rows of cycles, 10 s apart.
fn desk(rows: usize) -> Desk {
    let desk = Desk::new();
    let lines: Vec<String> = cycles(10).take(rows).map(Reading::to_csv).collect();
    desk.write("log.csv", format!("{}\n{}\n", Reading::HEADER, lines.join("\n")));
    desk.ok("fit --capacity-mah 1000 -o label.toml");
    desk
}

#[test]
fn the_profile_is_the_one_that_firmware_learns_from_the_same_samples() {
    let desk = desk(4500);
    assert_has(&desk.ok("replay --profile label.toml --learn learned.toml log.csv").err, "learned from 2 cycles");

    let label = Profile::generic(1_000_000);
    let gauge = Gauge::new(&label, &Config::default()).unwrap();
    let learner = Learner::new(&gauge);
    let mut gauge = gauge.with_tutor(learner);
    for row in cycles(10).take(4500) {
        let sample = Sample::new(row.time_s.min(10) * 1000, row.voltage_mv * 1000);
        let sample = sample.with_current_ua(row.current_ma * 1000).with_temperature_mdegc(row.temperature_c * 1000);
        gauge.update(&sample).unwrap();
    }
    let learned = gauge.tutor().learned();
    assert!(learned.ocv_mv[13].abs_diff(3730) < 15 && learned.ocv_mv[19].abs_diff(4000) < 15);
    let written = std::fs::read_to_string(desk.path("learned.toml")).unwrap();
    assert_has(&written, &format!("ocv_mv = {:?}\n", learned.ocv_mv));
    assert_has(&written, &format!("diffusion_s = {:?}\n", learned.diffusion_s));
    desk.ok("replay --profile learned.toml log.csv");
}

#[test]
fn a_log_that_teaches_nothing_says_so() {
    let desk = desk(300);
    assert_has(&desk.ok("replay --profile label.toml --learn same.toml log.csv").err, "the profile is unchanged");
    assert_eq!(std::fs::read(desk.path("same.toml")).unwrap(), std::fs::read(desk.path("label.toml")).unwrap());
}

#[test]
fn the_learned_profile_replaces_no_other_file_of_the_command() {
    let desk = desk(10);
    let before = std::fs::read(desk.path("label.toml")).unwrap();
    desk.fails("replay --profile label.toml --learn - log.csv", "needs a file of its own");
    desk.fails("replay --profile label.toml --learn out -o out log.csv", "needs a file of its own");
    desk.fails("replay --profile label.toml --learn log.csv log.csv", "log.csv");
    desk.fails("replay --profile label.toml --learn label.toml log.csv", "label.toml");
    desk.fails("replay --profile label.toml --learn new.toml missing.csv", "missing.csv");
    assert_eq!(std::fs::read(desk.path("label.toml")).unwrap(), before);
    assert!(!desk.path("new.toml").exists() && !desk.path("out").exists());
}
