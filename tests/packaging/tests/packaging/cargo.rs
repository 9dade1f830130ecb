//! The crates, from outside the checkout.

use std::fs;
use std::path::Path;
use std::process::Command;

use crate::support::*;

fn cargo(folder: &Path) -> Command {
    let mut cargo = Command::new("cargo");
    cargo.arg("--quiet").env("CARGO_TARGET_DIR", cargo_dir("crates")).current_dir(folder);
    cargo
}

#[test]
fn cargo_install_gives_the_tool() {
    let (origin, folder) = (repository(), outside());
    let url = format!("file://{}", origin.path().display());
    run(cargo(folder.path()).args(["install", "--debug", "--locked", "--root", ".", "--git", &url, "cellkeeper-cli"]));
    let mut tool = Command::new(folder.path().join("bin/cellkeeper"));
    run(tool.args(["fit", "--capacity-mah", "500", "-o", "cell.toml"]).current_dir(&folder));
    assert!(fs::read_to_string(folder.path().join("cell.toml")).unwrap().contains("500"));
}

const PROGRAM: &str = "
use cellkeeper_core::gauge::{Config, Gauge, Profile, Sample};

fn main() {
    let profile = Profile::generic(1_000_000);
    let mut gauge = Gauge::new(&profile, &Config::default()).unwrap();
    gauge.update(&Sample::new(0, 3_800_000)).unwrap();
    print!(\"{}\", gauge.report().unwrap().soc_mpct);
}";

#[test]
fn a_rust_program_can_depend_on_the_core() {
    let folder = outside();
    let dependency = format!("cellkeeper-core = {{ path = {:?} }}", project("core"));
    let manifest = format!("[package]\nname = \"user\"\nedition = \"2021\"\n[dependencies]\n{dependency}\n");
    fs::write(folder.path().join("Cargo.toml"), manifest).unwrap();
    fs::copy(project("Cargo.lock"), folder.path().join("Cargo.lock")).unwrap();
    fs::create_dir(folder.path().join("src")).unwrap();
    fs::write(folder.path().join("src/main.rs"), PROGRAM).unwrap();
    let soc_mpct: i32 = run(cargo(folder.path()).arg("run")).parse().unwrap();
    assert!((30_000..70_000).contains(&soc_mpct), "{soc_mpct}");
}

#[test]
fn cargo_package_packs_and_verifies_every_crate_with_its_licences() {
    let copy = repository();
    // Cargo takes a packed crate of a known version to be unchanged, so this build can share nothing with the last.
    run(cargo(copy.path()).args(["package", "--locked", "--target-dir", "target"]));
    for name in ["core", "ffi", "sim", "sim-ffi", "cli"] {
        let name = format!("cellkeeper-{name}-{}", env!("CARGO_PKG_VERSION"));
        let packed = copy.path().join(format!("target/package/{name}.crate"));
        for licence in ["LICENSE-MIT", "LICENSE-APACHE"] {
            let text = run(Command::new("tar").arg("-xOf").arg(&packed).arg(format!("{name}/{licence}")));
            assert_eq!(text, fs::read_to_string(project(licence)).unwrap(), "{name}");
        }
    }
}
