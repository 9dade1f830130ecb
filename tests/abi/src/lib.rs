//! Builds and runs C programs against the host archives.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::Once;

/// Every promise that the committed headers make, one to a line.
pub const SURFACE: &str = include_str!(concat!(env!("OUT_DIR"), "/surface.txt"));

/// A path in the checkout.
pub fn project(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../..").join(path)
}

/// The files with this extension in a directory of the checkout, sorted. There must be some.
pub fn files(directory: &str, extension: &str) -> Vec<PathBuf> {
    let entries = std::fs::read_dir(project(directory)).expect(directory).map(|entry| entry.expect(directory).path());
    let mut files: Vec<PathBuf> = entries.filter(|path| path.extension().is_some_and(|e| e == extension)).collect();
    files.sort();
    assert!(!files.is_empty(), "no .{extension} file in {directory}");
    files
}

/// Every file below a directory of the checkout.
pub fn tree(directory: impl AsRef<Path>) -> Vec<PathBuf> {
    let entries = std::fs::read_dir(project("").join(directory)).expect("a directory");
    let paths = entries.map(|entry| entry.expect("an entry").path());
    paths.flat_map(|path| if path.is_dir() { tree(path) } else { vec![path] }).collect()
}

/// The links of a Markdown page that lead to no file, or to no heading in it.
pub fn broken_links(page: &Path) -> Vec<String> {
    let prose =
        |page: &Path| std::fs::read_to_string(page).expect("a page").split("```").step_by(2).collect::<String>();
    let anchor_of = |heading: &str| {
        let words = heading.trim_start_matches('#').trim().to_lowercase().replace(' ', "-");
        words.replace(|character: char| !character.is_alphanumeric() && !"-_".contains(character), "")
    };
    let is_sound = |link: &str| {
        let (file, anchor) = link.split_once('#').unwrap_or((link, ""));
        let target = if file.is_empty() { page.to_owned() } else { page.with_file_name("").join(file) };
        let is_heading = |line: &str| line.starts_with('#') && anchor_of(line) == anchor;
        link.contains("://") || target.exists() && (anchor.is_empty() || prose(&target).lines().any(is_heading))
    };
    let text = prose(page);
    let links = text.split("](").skip(1).filter_map(|rest| rest.split(')').next());
    links.filter(|link| !is_sound(link)).map(|link| format!("{} links to {link}", page.display())).collect()
}

/// The host's C or C++ compiler, with the headers on its path and every warning an error.
pub fn compiler(cpp: bool) -> Command {
    let target = env!("HOST_TARGET");
    let mut build = cc::Build::new();
    build.cpp(cpp).target(target).host(target).opt_level(1).debug(true).cargo_metadata(false);
    let mut command = build.include(project("include")).get_compiler().to_command();
    command.args([if cpp { "-std=c++17" } else { "-std=c99" }, "-pedantic", "-Wall", "-Wextra", "-Werror"]);
    command
}

/// libcellkeeper.a and libcellkeeper_sim.a, freshly built.
pub fn archives() -> [PathBuf; 2] {
    static BUILD: Once = Once::new();
    BUILD.call_once(|| drop(run(Command::new("make").arg("-C").arg(project("")).args(["lib", "sim-lib"]))));
    ["build/host/libcellkeeper.a", "build/host/libcellkeeper_sim.a"].map(project)
}

/// Runs a command that must succeed, and gives its standard output.
pub fn run(command: &mut Command) -> String {
    let words = std::iter::once(command.get_program()).chain(command.get_args());
    let line = words.map(|word| word.to_string_lossy()).collect::<Vec<_>>().join(" ");
    let output = command.output().unwrap_or_else(|error| panic!("{line}: {error}"));
    let stdout = String::from_utf8_lossy(&output.stdout).into_owned();
    assert!(output.status.success(), "{line}: {}\n{stdout}{}", output.status, String::from_utf8_lossy(&output.stderr));
    stdout
}
