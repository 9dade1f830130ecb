//! That the benchmark is a fair one. Its figures are no part of any test.

use std::fs;
use std::process::Command;

use cellkeeper_abi_tests::{archives, compiler, files};

use crate::support::*;

#[test]
fn the_c_baseline_does_what_the_library_does() {
    let folder = outside();
    run(compiler(false).args(files("bench/baseline", "c")).args(archives()).current_dir(&folder));
    run(&mut Command::new(folder.path().join("a.out")));
}

#[test]
fn the_size_check_fails_one_byte_past_a_ceiling() {
    let folder = outside();
    let table = |m0_flash: u32| {
        fs::write(folder.path().join("ceilings"), "gauge 150 200 flash of the gauge\n").unwrap();
        fs::write(folder.path().join("m4f"), "gauge 150\n").unwrap();
        fs::write(folder.path().join("m0"), format!("gauge {m0_flash}\n")).unwrap();
        let mut awk = Command::new("awk");
        awk.arg("-f").arg(project("bench/table.awk")).args(["ceilings", "m4f", "m0"]).current_dir(&folder);
        awk
    };
    let printed = run(&mut table(200));
    assert!(printed.contains(" 150 |") && !printed.contains("over"), "{printed}");
    assert_eq!(refused(&mut table(201)), "error: flash of the gauge is 201, over its ceiling of 200\n");
}
