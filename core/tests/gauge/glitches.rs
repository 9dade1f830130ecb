//! One wrong sample changes nothing that lasts.

use cellkeeper_core::gauge::{ChargerState, Sample};

use crate::bench::*;

const GLITCHES: [fn(&mut Sample); 10] = [
    |sample| sample.voltage_uv = 1_100_000,
    |sample| sample.voltage_uv = 4_900_000,
    |sample| sample.voltage_uv -= 256_000,
    |sample| sample.voltage_uv += 128_000,
    |sample| sample.current_ua = sample.current_ua.map(|_| -8 * RATED_UAH),
    |sample| sample.current_ua = sample.current_ua.map(|_| 4 * RATED_UAH),
    |sample| sample.current_ua = sample.current_ua.map(|_| -RATED_UAH * 7 / 5),
    |sample| sample.temperature_mdegc = Some(-40_000),
    |sample| sample.temperature_mdegc = Some(120_000),
    |sample| (sample.voltage_uv, sample.current_ua) = (1_460_000, sample.current_ua.map(|_| -9 * RATED_UAH)),
];

/// Takes one life with each glitch in the sample after `lead_in`, and one with none, and compares them soon after.
fn what_lasts(step_s: f64, lead_in: impl Fn(&mut Bench) -> Sample) -> Vec<String> {
    let mut lasting = Vec::new();
    for sensor in [Some((1.0, 0.0)), None] {
        for (profile, new_gauge) in [("exact", gauge as fn() -> _), ("rough", rough_gauge)] {
            let life = |glitch: fn(&mut Sample)| {
                let mut bench = Bench { gauge: new_gauge(), sensor, step_s, ..Bench::new(0.7) };
                let mut sample = lead_in(&mut bench);
                glitch(&mut sample);
                bench.gauge.update(&sample).unwrap();
                *bench.run(-0.02, 60.0 + 3.0 * step_s).last().unwrap()
            };
            let clean = life(|_| ());
            for (index, found) in GLITCHES.map(life).into_iter().enumerate() {
                let moves = [
                    found.soc_mpct - clean.soc_mpct,
                    found.display_mpct - clean.display_mpct,
                    found.health_mpct - clean.health_mpct,
                ];
                if moves.iter().any(|mpct| mpct.abs() > 2_500) {
                    lasting.push(format!("glitch {index}, {profile}, {sensor:?}, {step_s} s: {moves:?}"));
                }
            }
        }
    }
    lasting
}

#[track_caller]
fn assert_nothing_lasts(step_s: f64, lead_in: impl Fn(&mut Bench) -> Sample) {
    assert_eq!(what_lasts(step_s, lead_in), [""; 0]);
}

fn next_after(bench: &mut Bench, elapsed_s: f64) -> Sample {
    bench.flow(-0.02, elapsed_s);
    bench.sample(elapsed_s)
}

#[test]
fn in_use() {
    for step_s in [1.0, 10.0, 60.0, 600.0] {
        assert_nothing_lasts(step_s, |bench| {
            bench.run(-0.02, 1800.0);
            next_after(bench, step_s)
        });
    }
}

#[test]
fn after_a_sleep() {
    assert_nothing_lasts(1.0, |bench| {
        bench.run(-0.02, 600.0);
        bench.flow(0.0, 7200.0);
        bench.flow(-0.02, 0.1);
        bench.sample(7200.0).after_sleep()
    });
}

#[test]
fn after_a_reboot() {
    assert_nothing_lasts(1.0, |bench| {
        bench.run(-0.02, 600.0);
        bench.reboot();
        next_after(bench, 0.0)
    });
}

#[test]
fn at_the_very_start() {
    let mut lasting = what_lasts(1.0, |bench| next_after(bench, 0.0));
    // With no sensor, a first voltage that is a little high looks just like a load that starts after it.
    lasting.retain(|case| !(case.starts_with("glitch 3") && case.contains("None")));
    assert_eq!(lasting, [""; 0]);
}

#[test]
fn in_the_chargers_state() {
    let mut bench = Bench::new(0.5);
    let before = bench.run(0.0, 600.0).last().unwrap().display_mpct;
    for state in [ChargerState::Complete, ChargerState::NotCharging] {
        bench.gauge.set_charger_state(state);
        bench.step(0.0);
    }
    assert_near(pct(bench.report().display_mpct), pct(before), 0.1);
}

#[test]
fn a_pulse_just_after_the_start_is_no_false_start() {
    let mut bench = Bench { sensor: None, temperature_c: -10.0, step_s: 1.0, ..Bench::new(1.0) };
    for rate in [0.0, 0.0, -2.0, -1.0, -2.0, -0.5] {
        bench.step(rate);
    }
    assert_near(bench.error(), 0.0, 1.0);
}
