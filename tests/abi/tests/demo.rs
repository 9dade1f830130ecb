//! `make demo`, as the README gives it.

use std::process::{Command, Output};

use cellkeeper_abi_tests::project;

fn demo(arguments: &[&str]) -> (bool, String) {
    let Output { status, stdout, stderr } =
        Command::new("make").arg("-C").arg(project("")).arg("demo").args(arguments).output().unwrap();
    (status.success(), String::from_utf8_lossy(&[stdout, stderr].concat()).into_owned())
}

/// One test, since every run writes the same program.
#[test]
fn it_runs_a_cycle_on_every_chip_and_replays_a_log() {
    for chip in cellkeeper_core::describe::CHIPS.iter().map(|chip| chip.name).chain(["pins"]) {
        let (passed, printed) = demo(&[&format!("CHIP={chip}")]);
        assert!(passed, "{printed}");
        let mut rest = printed.as_str();
        for step in ["plugged in", "fast", "full", "100 %", "pulled out", "low", "critical", " 0 breaches"] {
            rest = rest.split_once(step).unwrap_or_else(|| panic!("no '{step}' in its place:\n{printed}")).1;
        }
    }
    let (passed, printed) = demo(&["CHIP=bq2563"]);
    assert!(!passed && printed.contains("no chip is called 'bq2563'"), "{printed}");

    let directory = tempfile::tempdir().unwrap();
    let log = directory.path().join("a log's name.csv");
    let argument = format!("LOG={}", log.display());
    let rows = "time_s,voltage_v,current_a,temperature_c,charge_ah\n0,4.19,0,25,0\n360,4.0,-1.5,25,-0.15\n";
    std::fs::write(&log, rows).unwrap();
    let (passed, printed) = demo(&[&argument]);
    assert!(passed && printed.contains("4.000 V  -1500 mA") && printed.contains("95.0 %   -150 mAh"), "{printed}");

    let (passed, printed) = demo(&[&argument, "PROFILE=cli/tests/fixtures/profile_v1.toml"]);
    assert!(passed && printed.contains("points RMS"), "{printed}");

    std::fs::write(&log, format!("{rows}370,4.0,broken\n")).unwrap();
    let (passed, printed) = demo(&[&argument]);
    assert!(!passed && printed.contains("name.csv:4: expected five numbers"), "{printed}");
}
