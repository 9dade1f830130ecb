//! The i2c-dev example, with an emulated chip in the kernel's place.
#![cfg(target_os = "linux")]

use std::process::Command;

use cellkeeper_abi_tests::{archives, compiler, project, run};

#[test]
fn it_prints_the_state_of_the_chip_or_why_it_cannot() {
    let directory = tempfile::tempdir().unwrap();
    let (program, device) = (directory.path().join("charger-status"), directory.path().join("i2c"));
    std::fs::write(&device, "").unwrap();
    let sources = ["c-examples/linux-i2c/main.c", "tests/c/support/i2c_dev.c"].map(project);
    run(compiler(false)
        .args(sources)
        .args(archives())
        .arg("-Wl,--wrap=ioctl,--wrap=nanosleep")
        .arg("-o")
        .arg(&program));

    let printed = run(Command::new(&program).arg(&device).arg("bq25630"));
    for line in ["cell                 charging", "input current limit  500.0 mA", "battery voltage      3"] {
        assert!(printed.contains(line), "{printed}");
    }
    let absent = Command::new(&program).arg(&device).arg("tc7734").output().unwrap();
    assert!(!absent.status.success());
    assert!(String::from_utf8_lossy(&absent.stderr).contains("register 0x28: No such device"));
}
