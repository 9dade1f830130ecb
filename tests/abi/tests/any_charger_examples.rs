//! The examples for a charger with no bus, and for a driver of the user's own.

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
