//! The two copies in an MCU's archive, which `ffi/src/lean.rs` explains.

use std::fs;
use std::process::Command;

use crate::support::*;

#[test]
fn both_copies_get_and_set_as_the_host_does_and_a_call_for_the_status_brings_in_the_full_one() {
    let (folder, program) = (outside(), source("properties_only.c"));
    let mut cc = cellkeeper_abi_tests::compiler(false);
    run(cc.arg(&program).args(cellkeeper_abi_tests::archives()).current_dir(&folder));
    let on_host = run(&mut Command::new(folder.path().join("a.out")));
    assert_eq!(on_host.lines().count(), 5);

    for (definition, is_full) in [("-USTATUS", false), ("-DSTATUS", true)] {
        let mut gcc = cortex_m0_gcc();
        gcc.args([definition, "-Wl,-Map=map"]).arg(&program).arg(M0.archive());
        run(gcc.arg(M0.archive().with_file_name("libcellkeeper_sim.a")).current_dir(&folder));
        let map = fs::read_to_string(folder.path().join("map")).unwrap();
        assert_eq!(map.contains("libcellkeeper.a(cellkeeper.o)"), is_full);
        assert_eq!(run_under_qemu(folder.path()), on_host, "{definition}");
    }
}

/// A function that the full copy did not replace would work on a chip with no status.
#[test]
fn the_full_copy_replaces_every_function_of_the_lean_one() {
    for cpu in CPUS {
        let listed = symbols(cpu.tool("nm").args(["--extern-only", "--defined-only"]).arg(cpu.archive()));
        let (weak, strong): (Vec<_>, Vec<_>) = listed.iter().partition(|(kind, _)| *kind == 'W');
        assert!(weak.iter().any(|(_, name)| name == "ck_charger_set"), "{cpu:?}");
        for (_, name) in weak.iter().filter(|(_, name)| !name.starts_with("ck_critical_")) {
            assert_eq!(strong.iter().filter(|(_, other)| other == name).count(), 1, "{name} on {cpu:?}");
        }
    }
}
