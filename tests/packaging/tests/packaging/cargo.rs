//! The crates, from outside the checkout.

use std::fs;
use std::os::unix::fs::symlink;
use std::path::Path;
use std::process::Command;
use std::sync::Mutex;

use crate::support::*;

/// Runs cargo with none of our crates built, since it takes a packed crate of a known version to be unchanged. The
/// crates that we depend on are built once for all these tests.
fn cargo(folder: &Path, arguments: &[&str]) -> String {
    static TURN: Mutex<()> = Mutex::new(());
    let _turn = TURN.lock();
    let shared = cargo_dir("crates");
    run(Command::new("sh").args(["-c", "rm -rf \"$0\"/*/*cellkeeper* \"$0\"/.fingerprint/cellkeeper*"]).arg(&shared));
    fs::create_dir_all(&shared).unwrap();
    fs::create_dir(folder.join("target")).unwrap();
    symlink(shared, folder.join("target/debug")).unwrap();

    let mut cargo = Command::new("cargo");
    cargo.envs([("CARGO_TARGET_DIR", "target"), ("CARGO_PROFILE_DEV_DEBUG", "false"), ("CARGO_INCREMENTAL", "0")]);
    run(cargo.arg("--quiet").args(arguments).current_dir(folder))
}

#[test]
fn cargo_install_gives_the_tool() {
    let (origin, folder) = (repository(), outside());
    let url = format!("file://{}", origin.path().display());
    cargo(folder.path(), &["install", "--debug", "--locked", "--root", ".", "--git", &url, "cellkeeper-cli"]);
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
    let soc_mpct: i32 = cargo(folder.path(), &["run"]).parse().unwrap();
    assert!((30_000..70_000).contains(&soc_mpct), "{soc_mpct}");
}

#[test]
fn cargo_package_packs_and_verifies_every_crate_with_its_licences() {
    let copy = repository();
    cargo(copy.path(), &["package", "--locked"]);
    for name in ["core", "ffi", "sim", "sim-ffi", "cli"] {
        let name = format!("cellkeeper-{name}-{}", env!("CARGO_PKG_VERSION"));
        let packed = copy.path().join(format!("target/package/{name}.crate"));
        for licence in ["LICENSE-MIT", "LICENSE-APACHE"] {
            let text = run(Command::new("tar").arg("-xOf").arg(&packed).arg(format!("{name}/{licence}")));
            assert_eq!(text, fs::read_to_string(project(licence)).unwrap(), "{name}");
        }
    }
}
