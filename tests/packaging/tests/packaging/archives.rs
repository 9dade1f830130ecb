//! `make lib`, and what is in each archive.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use crate::support::*;

fn every_archive() -> Vec<(Command, PathBuf)> {
    let cross = CPUS.iter().map(|cpu| (cpu.tool("nm"), cpu.archive()));
    cross.chain([(Command::new("nm"), host_archive())]).collect()
}

#[test]
fn make_lib_builds_each_target() {
    for cpu in CPUS {
        let packaged = fs::read(cpu.archive()).unwrap();
        run(make(&project("")).args(["lib", &format!("TARGET={}", cpu.triple)]));
        assert!(fs::read(project(&format!("build/{}/libcellkeeper.a", cpu.triple))).unwrap() == packaged, "{cpu:?}");
    }
}

#[test]
fn each_archive_exports_ck_symbols_alone() {
    for name in ["libcellkeeper.a", "libcellkeeper_sim.a"] {
        for (mut nm, archive) in every_archive() {
            let exported = symbols(nm.args(["--extern-only", "--defined-only"]).arg(archive.with_file_name(name)));
            assert!(exported.len() > 30, "{archive:?}");
            let foreign: Vec<_> = exported.iter().filter(|(_, name)| !name.starts_with("ck_")).collect();
            assert!(foreign.is_empty(), "{name} beside {archive:?} exports {foreign:?}");
        }
    }
}

#[test]
fn no_archive_holds_panic_formatting_or_heap_code() {
    let telltales = ["panic", "unwind", "4core3fmt", "alloc", "abort"];
    for name in ["libcellkeeper.a", "libcellkeeper_sim.a"] {
        for (mut nm, archive) in every_archive() {
            let all = symbols(nm.arg(archive.with_file_name(name)));
            assert!(all.iter().any(|(kind, _)| *kind == 't'), "the local names are gone, so this proves nothing");
            let found: Vec<_> =
                all.iter().filter(|(_, name)| telltales.iter().any(|word| name.contains(word))).collect();
            assert!(found.is_empty(), "{name} beside {archive:?} holds {found:?}");
        }
    }
}

#[test]
fn the_library_has_no_global_state() {
    for cpu in CPUS {
        let sizes = run(cpu.tool("size").arg("--totals").arg(cpu.archive()));
        let totals: Vec<&str> = sizes.lines().last().unwrap().split_whitespace().collect();
        assert_eq!(totals[1..3], ["0", "0"], "data and bss on {cpu:?}");
    }
}

#[test]
fn a_reachable_panic_fails_the_link() {
    let copy = repository();
    let library = copy.path().join("ffi/src/library.rs");
    let traps = "/// Traps.\n#[no_mangle]\npub extern \"C\" fn ck_divide(a: u32, b: u32) -> u32 { a / b }\n";
    fs::write(&library, fs::read_to_string(&library).unwrap() + traps).unwrap();
    run(make(copy.path()).arg("lib").env("CARGO_TARGET_DIR", cargo_dir("panic")));

    let mut link = cellkeeper_abi_tests::compiler(false);
    link.arg(source("user.c")).arg("build/host/libcellkeeper.a").current_dir(&copy);
    assert!(refused(&mut link).contains("ck_link_error_a_panic_is_reachable"));
}

/// Gives a command a Rust whose sysroot is this directory, and no other Rust.
fn with_sysroot(command: &mut Command, sysroot: &Path) {
    let rustc = sysroot.join("rustc");
    write_script(&rustc, "exec rustc --sysroot \"$(dirname \"$0\")\" \"$@\"");
    command.env("RUSTC", rustc).env("CELLKEEPER_FALLBACK_RUST", sysroot.join("nowhere"));
}

#[test]
fn an_installed_target_is_preferred_then_the_source_and_otherwise_the_error_gives_the_command() {
    let sysroot = outside();
    let mut lib = make(&project(""));
    with_sysroot(lib.args(["lib", "TARGET=thumbv7m-none-eabi"]), sysroot.path());
    assert!(refused(&mut lib).contains("rustup target add thumbv7m-none-eabi"));

    let mut check = Command::new("sh");
    with_sysroot(check.arg(project("cmake/build-archive.sh")).args(["--check", "thumbv7m-none-eabi"]), sysroot.path());
    for (file, ending) in [
        ("src/rust/library/Cargo.lock", "for thumbv7m-none-eabi, building core from source\n"),
        ("thumbv7m-none-eabi/lib/libcore-0.rlib", "for thumbv7m-none-eabi\n"),
    ] {
        let file = sysroot.path().join("lib/rustlib").join(file);
        fs::create_dir_all(file.parent().unwrap()).unwrap();
        fs::write(file, "").unwrap();
        assert!(run(&mut check).ends_with(ending), "{ending}");
    }
}

#[test]
fn a_misspelt_target_or_a_missing_rust_is_named() {
    let error = refused(make(&project("")).args(["lib", "TARGET=cortex-m4"]));
    assert!(error.contains("'cortex-m4' is not a Rust target"), "{error}");
    assert!(!project("build/cortex-m4").exists());
    let error = refused(make(&project("")).args(["lib", "CARGO=no-such-cargo"]));
    assert!(error.contains("no-such-cargo") && error.contains("Install Rust"), "{error}");
}
