//! The headers and the archive, as a C or C++ compiler meets them.

use std::collections::BTreeSet;
use std::process::Command;

use cellkeeper_abi_tests::{archives, compiler, files, project, run, SURFACE};

fn run_every_c_test(flags: &[&str]) {
    let directory = tempfile::tempdir().unwrap();
    for source in files("tests/c", "c") {
        let program = directory.path().join(source.file_stem().unwrap());
        run(compiler(false).args(flags).arg(&source).args(archives()).arg("-o").arg(&program));
        run(&mut Command::new(program));
    }
}

#[test]
fn the_c_tests_pass() {
    run_every_c_test(&[]);
}

#[test]
fn the_c_tests_pass_under_the_sanitizers() {
    run_every_c_test(&["-fsanitize=address,undefined", "-fno-sanitize-recover=all"]);
}

#[test]
fn each_header_stands_alone_as_c99_and_as_cpp17() {
    for header in files("include", "h").into_iter().chain(files("include/cellkeeper", "h")) {
        let strict = ["-fsyntax-only", "-Wconversion", "-Wshadow", "-Wundef"];
        run(compiler(false).args(strict).args(["-Wstrict-prototypes", "-x", "c"]).arg(&header));
        run(compiler(true).args(strict).args(["-x", "c++"]).arg(&header));
    }
}

#[test]
fn a_cpp_program_links() {
    let directory = tempfile::tempdir().unwrap();
    let program = directory.path().join("from_cpp");
    run(compiler(true).arg(project("tests/c/from_cpp.cpp")).args(archives()).arg("-o").arg(&program));
    run(&mut Command::new(program));
}

#[test]
fn the_archives_export_what_the_headers_declare_and_nothing_else() {
    let symbols = run(Command::new("nm").args(["--defined-only", "--extern-only"]).args(archives()));
    let exported: BTreeSet<&str> = symbols.lines().filter_map(|line| line.split(' ').nth(2)).collect();
    let declared: BTreeSet<&str> =
        SURFACE.lines().filter_map(|line| line.strip_prefix("function ")?.split('(').next()).collect();
    // Only cores without compare-and-swap have a critical section.
    let differing: Vec<&str> = exported.symmetric_difference(&declared).copied().collect();
    assert_eq!(differing, ["ck_critical_enter", "ck_critical_exit"]);
}
