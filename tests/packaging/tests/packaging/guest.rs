//! The archive is a good guest in someone else's image.

use std::fs;
use std::process::Command;

use crate::support::*;

/// With no `--gc-sections`, so that everything in the archive must be satisfied.
#[test]
fn all_of_it_links_with_any_float_abi_and_enum_size_and_no_c_library() {
    let folder = outside();
    for cpu in CPUS {
        for enums in ["-fshort-enums", "-fno-short-enums"] {
            let mut gcc = cpu.freestanding_gcc();
            gcc.arg(enums).arg(source("user.c")).arg(cpu.archive()).arg("-lgcc").current_dir(&folder);
            // The toolchain's own libgcc has short enums, and the linker says so. It must say nothing of our archive.
            let output = gcc.arg("-Wl,--no-fatal-warnings").output().unwrap();
            let said = String::from_utf8_lossy(&output.stderr);
            assert!(output.status.success() && said.lines().all(|line| line.contains("libgcc.a")), "{cpu:?}: {said}");
        }
    }
}

#[test]
fn the_firmware_keeps_its_own_memcpy_and_compiler_runtime() {
    let folder = outside();
    for cpu in CPUS {
        let mut gcc = cpu.gcc();
        gcc.args(["-ffreestanding", "-nostdlib", "-e", "main", "-Wl,--cref,-Map=map"]).current_dir(&folder);
        // Ours comes first, where it would win any contest.
        run(gcc.arg(source("user.c")).arg(cpu.archive()).arg(source("memory.c")).arg("-lgcc"));
        let map = fs::read_to_string(folder.path().join("map")).unwrap();
        let references = map.split("Cross Reference Table").nth(1).unwrap();
        // The first file after a name is the one that defines it.
        let ours = references.lines().filter(|line| !line.starts_with(' ') && line.contains("libcellkeeper.a"));
        let names: Vec<&str> = ours.map(|line| line.split(' ').next().unwrap()).collect();
        assert!(
            names.contains(&"ck_version") && names.iter().all(|name| name.starts_with("ck_")),
            "{cpu:?}: {names:?}"
        );
    }
}

#[test]
fn it_links_beside_a_rust_library_that_uses_std() {
    let folder = outside();
    let other =
        "#[no_mangle] pub extern \"C\" fn other() -> *const u8 { format!(\"{}\", std::process::id()).leak().as_ptr() }";
    fs::write(folder.path().join("other.rs"), other).unwrap();
    run(Command::new("rustc").args(["--crate-type=staticlib", "other.rs"]).current_dir(&folder));
    let (ours, theirs) = (host_archive(), folder.path().join("libother.a"));
    for order in [[&ours, &theirs], [&theirs, &ours]] {
        let mut cc = cellkeeper_abi_tests::compiler(false);
        cc.arg("-DOTHER=other").arg(source("two_libraries.c")).args(order).args(["-lpthread", "-ldl", "-lm"]);
        run(cc.current_dir(&folder));
        run(&mut Command::new(folder.path().join("a.out")));
    }
}

#[test]
fn it_links_beside_a_bare_metal_rust_library() {
    let folder = outside();
    for cpu in [M0, M4F, RV32IMC] {
        // As cargo left it, this is an ordinary Rust library with a panic handler and a compiler runtime of its own.
        let (ours, theirs) =
            (cpu.archive(), project(&format!("target/{}/firmware/libcellkeeper_sim_ffi.a", cpu.triple)));
        for order in [[&ours, &theirs], [&theirs, &ours]] {
            let mut gcc = cpu.freestanding_gcc();
            gcc.args(["-DOTHER=ck_sim_bq25630", "-Wl,--gc-sections,-z,noexecstack"]).arg(source("two_libraries.c"));
            run(gcc.args(order).arg("-lgcc").current_dir(&folder));
        }
    }
}

fn run_on_cortex_m0(program: &str) -> String {
    let folder = outside();
    run(cortex_m0_gcc().args([source(program), M0.archive()]).current_dir(&folder));
    run_under_qemu(folder.path())
}

#[test]
fn every_chip_gets_and_sets_on_a_cortex_m0_as_on_the_host() {
    let (folder, program) = (outside(), source("every_chip.c"));
    let mut cc = cellkeeper_abi_tests::compiler(false);
    run(cc.arg(&program).args(cellkeeper_abi_tests::archives()).current_dir(&folder));
    let on_host = run(&mut Command::new(folder.path().join("a.out")));
    assert_eq!(on_host.lines().count(), 5);

    let archives = [M0.archive(), M0.archive().with_file_name("libcellkeeper_sim.a")];
    run(cortex_m0_gcc().arg(&program).args(archives).current_dir(&folder));
    assert_eq!(run_under_qemu(folder.path()), on_host);
}

#[test]
fn the_default_critical_section_masks_interrupts_and_nests() {
    assert_eq!(run_on_cortex_m0("default_critical_section.c"), "01100");
}

#[test]
fn firmware_can_replace_the_critical_section() {
    run_on_cortex_m0("own_critical_section.c");

    let folder = outside();
    for (program, uses_mstatus) in [("user.c", true), ("own_critical_section.c", false)] {
        let mut gcc = RV32IMC.freestanding_gcc();
        run(gcc.arg("-Wl,--gc-sections").arg(source(program)).arg(RV32IMC.archive()).arg("-lgcc").current_dir(&folder));
        let code = run(RV32IMC.tool("objdump").args(["-d", "a.out"]).current_dir(&folder));
        // csrrci a0, mstatus, 8
        assert_eq!(code.contains("30047573"), uses_mstatus, "{program}");
    }
}
