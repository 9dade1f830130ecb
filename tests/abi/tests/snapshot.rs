//! What a release promised still holds. Additions pass, and `make abi-snapshot` records them.

use std::collections::BTreeSet;
use std::fs;

use cellkeeper_abi_tests::{project, tree, SURFACE};

fn kconfig_symbols() -> Vec<String> {
    let text = fs::read_to_string(project("zephyr-module/Kconfig")).unwrap();
    let names = text.lines().filter_map(|line| line.strip_prefix("config ").or(line.strip_prefix("menuconfig ")));
    names.map(|name| format!("kconfig {name}")).collect()
}

/// The properties that each binding defines, or takes from one of Zephyr's.
fn devicetree_properties() -> Vec<String> {
    let mut lines = Vec::new();
    for path in
        tree("zephyr-module/dts/bindings").into_iter().filter(|path| path.extension().is_some_and(|e| e == "yaml"))
    {
        let binding = path.file_stem().unwrap().to_string_lossy().into_owned();
        let mut parents: Vec<(usize, String)> = Vec::new();
        for line in fs::read_to_string(&path).unwrap().lines().filter(|line| !line.trim().is_empty()) {
            let indent = line.len() - line.trim_start().len();
            parents.retain(|(depth, _)| *depth < indent);
            if parents.last().is_some_and(|(_, parent)| parent == "property-allowlist") {
                lines.push(format!("devicetree {binding} {}", line.trim_start_matches([' ', '-'])));
            }
            let Some(key) = line.trim().strip_suffix(':') else { continue };
            if parents.last().is_some_and(|(_, parent)| parent == "properties") {
                lines.push(format!("devicetree {binding} {key}"));
            }
            parents.push((indent, key.to_owned()));
        }
        lines.push(format!("devicetree {binding}"));
    }
    lines
}

#[test]
fn nothing_released_has_changed_or_gone() {
    let path = project("tests/abi/snapshot.txt");
    let current: BTreeSet<String> =
        SURFACE.lines().map(str::to_owned).chain(kconfig_symbols()).chain(devicetree_properties()).collect();
    let released = fs::read_to_string(&path).unwrap();
    let broken: Vec<&str> = released.lines().filter(|line| !current.contains(*line)).collect();
    assert!(broken.is_empty(), "these promises no longer hold:\n{}", broken.join("\n"));

    if std::env::var_os("RECORD_ABI").is_some() {
        fs::write(path, current.into_iter().map(|line| line + "\n").collect::<String>()).unwrap();
    } else {
        assert!(released.contains("function ck_charger_init("), "the snapshot is empty");
    }
}
