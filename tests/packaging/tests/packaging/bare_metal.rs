//! The bare-metal example, which also shows `add_subdirectory` at work.

use std::path::Path;
use std::process::Command;

use crate::support::*;

fn build(folder: &Path, toolchain: Option<&str>) {
    let mut cmake = Command::new("cmake");
    cmake.arg("-S").arg(project("c-examples/bare-metal")).arg("-B").arg(folder);
    cmake.env("CELLKEEPER_CARGO_DIR", project("target"));
    run(cmake.args(toolchain.iter().flat_map(|name| ["--toolchain", name])));
    run(Command::new("cmake").arg("--build").arg(folder));
}

/// The lines that the firmware prints, among the build tool's.
fn timeline(toolchain: Option<&str>) -> Vec<String> {
    let folder = outside();
    build(folder.path(), toolchain);
    let output =
        run(Command::new("timeout").args(["600", "cmake", "--build", ".", "--target", "run"]).current_dir(&folder));
    output.lines().filter(|line| !line.starts_with('[') && !line.contains("make")).map(str::to_owned).collect()
}

#[test]
fn cortex_m0_and_m4f_give_the_hosts_results() {
    let host = timeline(None);
    let mut states: Vec<&str> = host.iter().filter_map(|line| Some(line.split_once(" s  ")?.1[..11].trim())).collect();
    states.dedup();
    assert!(states.ends_with(&["fast charge", "taper", "full", "no input"]), "{host:#?}");
    assert_eq!(host.last().unwrap(), "0 breaches of the datasheet's rules");
    assert_eq!(timeline(Some("cortex-m0.cmake")), host);
    assert_eq!(timeline(Some("cortex-m4f.cmake")), host);
}

#[test]
fn it_links_for_risc_v() {
    let folder = outside();
    build(folder.path(), Some("rv32imac.cmake"));
    let linked = symbols(RV32IMC.tool("nm").arg(folder.path().join("firmware")));
    assert!(linked.contains(&('T', "ck_supervisor_poll".to_owned())));
    assert!(!linked.iter().any(|(_, name)| name.contains("tc7734")), "a chip that it does not name is linked");
}
