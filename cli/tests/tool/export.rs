//! Exported source goes through a compiler.

use std::path::Path;
use std::process::Command;

use cellkeeper_core::gauge::{Chemistry, Profile};

use crate::{assert_has, finish, Desk};

/// Compiles `exported.c` along with a `main` of these statements, and returns what it prints.
fn run_c(desk: &Desk, statements: &str) -> String {
    desk.write("main.c", format!("#include \"exported.c\"\n#include <stdio.h>\nint main(void) {{ {statements} }}\n"));
    let mut compiler = Command::new(std::env::var_os("CC").unwrap_or("cc".into()));
    compiler.current_dir(desk.path("")).args("-std=c99 -pedantic -Wall -Wextra -Werror main.c -o main -I".split(' '));
    let (code, printed) = finish(compiler.arg(concat!(env!("CARGO_MANIFEST_DIR"), "/../include")));
    assert_eq!(code, Some(0), "{}", printed.err);
    finish(&mut Command::new(desk.path("main"))).1.out
}

#[test]
fn the_e_gauge_table_compiles_and_carries_its_caveat() {
    let desk = Desk::with_files();
    assert_has(&desk.ok("export cell.toml --format axp2585 -o exported.c").err, "approximation");
    assert_has(&desk.read("exported.c"), "approximation");
    let printed =
        run_c(&desk, r#"for (size_t i = 0; i < sizeof cell_ocv_table; i++) printf("%d ", cell_ocv_table[i]);"#);
    let table: Vec<u8> = printed.split_whitespace().map(|pct| pct.parse().unwrap()).collect();
    assert_eq!((table.len(), table[0], table[31]), (32, 0, 100));
    assert!(table.is_sorted());
}

#[test]
fn the_e_gauge_table_is_for_4v2_cells_only() {
    let desk = Desk::new();
    desk.write("table", "soc,ocv\n0,3.0\n50,3.85\n100,4.38\n");
    desk.ok("fit --ocv-table table --capacity-mah 500 -o cell.toml");
    desk.fails("export cell.toml --format axp2585", "only for 4.2 V cells");
}

#[test]
fn a_name_must_be_a_c_identifier() {
    Desk::with_files().fails("export cell.toml --name x;int", "a C name is");
}

#[test]
fn c_source_gives_the_compiler_the_very_profile() {
    let desk = Desk::new();
    let name = if cfg!(unix) { "a*\\\n??.toml" } else { "cell.toml" };
    desk.ok(&format!("fit --capacity-mah 1234 -o {name}"));
    desk.ok(&format!("export {name} --name pouch -o exported.c"));
    let profile = Profile::generic(1_234_000);
    let printed = run_c(
        &desk,
        r#"const ck_profile_t *p = &pouch;
        printf("%d %d %d %d %d", p->size, p->version, (int)p->capacity_uah, p->ocv_mv[23], p->slow_mv[4][1]);"#,
    );
    assert_eq!(printed, format!("{} 1 1234000 {} {}", profile.size, profile.ocv_mv[23], profile.slow_mv[4][1]));
}

/// Builds `main.rs` of these items against the core that the tool itself was built with, and returns what it prints.
fn run_rust(desk: &Desk, items: &str) -> String {
    desk.write("main.rs", items);
    let libraries = std::env::current_exe().unwrap().with_file_name("");
    let is_core = |name: &str| name.starts_with("libcellkeeper_core-") && name.ends_with(".rlib");
    let files = libraries.read_dir().unwrap().map(Result::unwrap);
    let cores = files.filter(|file| file.file_name().to_str().is_some_and(is_core));
    // Other builds may have left theirs beside it.
    let built = |path: &Path| path.metadata().unwrap().modified().unwrap();
    let tool_built = built(Path::new(env!("CARGO_BIN_EXE_cellkeeper")));
    let core = cores.map(|file| file.path()).filter(|path| built(path) <= tool_built).max_by_key(|path| built(path));
    let mut compiler = Command::new(std::env::var_os("RUSTC").unwrap_or("rustc".into()));
    compiler.args(["--edition", "2021", "-D", "warnings", "-L"]).arg(&libraries);
    compiler.arg("--extern").arg(format!("cellkeeper_core={}", core.unwrap().display()));
    let (code, printed) = finish(compiler.arg(desk.path("main.rs")).arg("--out-dir").arg(desk.path("")));
    assert_eq!(code, Some(0), "{}", printed.err);
    finish(&mut Command::new(desk.path("main"))).1.out
}

#[test]
fn rust_source_gives_the_compiler_the_very_profile() {
    let desk = Desk::new();
    let name = if cfg!(unix) { "a`\nfn\r\u{202e}.toml" } else { "cell.toml" };
    desk.ok(&format!("fit --capacity-mah 1234 --chemistry lco --charge-voltage-mv 4350 -o {name}"));
    desk.ok(&format!("export {name} --format rust -o usual.rs"));
    desk.ok(&format!("export {name} --format rust --name int -o named.rs"));
    let printed = run_rust(
        &desk,
        r#"mod usual;
        include!("named.rs");
        static KEPT: &cellkeeper_core::gauge::Profile = &usual::CELL_PROFILE;
        fn main() { print!("{KEPT:?} {}", *KEPT == int); }"#,
    );
    assert_eq!(printed, format!("{:?} true", Profile::from_label(Chemistry::LCO, 1_234_000, 4_350_000, 0).unwrap()));
}

#[test]
fn a_name_must_be_a_rust_identifier() {
    let desk = Desk::with_files();
    desk.fails("export cell.toml --format rust --name X;fn", "a Rust name is");
    desk.fails("export cell.toml --format rust --name type", "Rust reserves");
}
