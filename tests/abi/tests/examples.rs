//! The examples that the README and the manual offer for copying.

use std::process::Command;

use cellkeeper_abi_tests::{archives, compiler, files, run};

/// Builds the example in a directory, and checks that each line that it prints starts as expected.
fn expect(example: &str, starts: &[&str]) {
    let directory = tempfile::tempdir().unwrap();
    let program = directory.path().join("example");
    run(compiler(false).args(files(example, "c")).args(archives()).arg("-o").arg(&program));
    let printed = run(&mut Command::new(program));
    assert_eq!(printed.lines().count(), starts.len(), "{printed}");
    assert!(printed.lines().zip(starts).all(|(line, start)| line.starts_with(start)), "{printed}");
}

#[test]
fn a_tp4056_charges_pauses_and_fills() {
    let lines = [
        "on battery: no input, 0 mA",
        "plugged in: fast charge, 500 mA",
        "too hot: paused, 0 mA",
        "four hours later: full, 0 mA, 100 %",
        "pulled out: no input, 0 mA",
    ];
    expect("c-examples/tp4056", &lines);
}

#[test]
fn a_vendors_driver_gets_zones_and_healing() {
    let lines = [
        "cool: fast charge, 400 mA",
        "at room temperature: fast charge, 800 mA",
        "after a reset of the chip: fast charge, 800 mA",
        "three hours later: full, 0 mA",
    ];
    expect("c-examples/own-driver", &lines);
}

#[test]
fn a_limit_holds_and_returns_after_a_full_charge() {
    expect("c-examples/charge-limit", &["on the desk: holding, ", "before the trip: holding, 100 %"]);
}

#[test]
fn a_solar_node_stops_once_and_starts_again_after_dawn() {
    expect("c-examples/solar-node", &["00 h: at work", "03 h: waiting for the sun", "07 h: at work"]);
}
