//! The released flags, their choices and defaults, and the places of the output's columns still hold. Additions pass,
//! and `make abi-snapshot` records them.

use std::collections::BTreeSet;
use std::fs;
use std::path::Path;
use std::process::Command;

fn tool(arguments: &[&str]) -> String {
    let output = Command::new(env!("CARGO_BIN_EXE_cellkeeper")).args(arguments).output().unwrap();
    assert!(output.status.success(), "{arguments:?}: {}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8(output.stdout).unwrap()
}

/// What a line of the short help has between `[label: ` and `]`.
fn note<'a>(line: &'a str, label: &str) -> Option<&'a str> {
    line.split_once(&format!("[{label}: "))?.1.split(']').next()
}

fn flags(command: &str) -> Vec<String> {
    let mut lines = Vec::new();
    let mut flag = String::new();
    for line in tool(&[command, "-h"]).lines().map(str::trim) {
        if line.starts_with('-') {
            let usage = line.split("  ").next().unwrap();
            let value = if usage.contains('<') { " VALUE" } else { "" };
            for name in usage.split([' ', ',']).filter(|word| word.starts_with('-')) {
                flag = format!("{command} {name}");
                lines.push(format!("flag {flag}{value}"));
            }
        }
        let choices = note(line, "possible values").into_iter().flat_map(|choices| choices.split(", "));
        lines.extend(choices.map(|choice| format!("choice {flag} {choice}")));
        // Some defaults are descriptions, and no value that could be given.
        let default = note(line, "default").filter(|&default| !default.contains(' ') && default != "detected");
        lines.extend(default.map(|default| format!("default {flag} {default}")));
    }
    lines
}

fn replay_columns() -> Vec<String> {
    let folder = tempfile::tempdir().unwrap();
    let log = folder.path().join("log.csv");
    fs::write(&log, "time_s,voltage_v,current_a\n0,3.9,0\n10,3.85,-0.5\n20,3.84,-0.5\n30,3.89,0\n").unwrap();
    let csv = tool(&["replay", "--capacity-mah=1000", "--positive-current=charges", log.to_str().unwrap()]);
    let names = csv.lines().next().unwrap().split(',');
    names.zip(1..).map(|(name, place)| format!("column replay {place} {name}")).collect()
}

#[test]
fn nothing_released_has_changed_or_gone() {
    let help = tool(&["-h"]);
    let commands = help.split_once("Commands:\n").unwrap().1.lines().map_while(|line| line.split_whitespace().next());
    let current: BTreeSet<String> =
        commands.filter(|&command| command != "help").flat_map(flags).chain(replay_columns()).collect();

    let path = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/snapshot.txt");
    let released = fs::read_to_string(&path).unwrap();
    let broken: Vec<&str> = released.lines().filter(|line| !current.contains(*line)).collect();
    assert!(broken.is_empty(), "these promises no longer hold:\n{}", broken.join("\n"));

    if std::env::var_os("RECORD_ABI").is_some() {
        fs::write(path, current.into_iter().map(|line| line + "\n").collect::<String>()).unwrap();
    } else {
        assert!(released.contains("flag replay --profile VALUE"), "the snapshot is empty");
    }
}
