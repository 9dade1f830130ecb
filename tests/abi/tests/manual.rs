//! The manual's code compiles, and its links lead somewhere.

use std::fs;
use std::path::PathBuf;

use cellkeeper_abi_tests::{broken_links, compiler, project, run, tree};

fn pages() -> impl Iterator<Item = (PathBuf, String)> {
    let paths = tree("docs").into_iter().filter(|path| path.extension().is_some_and(|e| e == "md"));
    paths.chain([project("README.md")]).map(|path| (path.clone(), fs::read_to_string(path).unwrap()))
}

fn blocks<'a>(page: &'a str, language: &'a str) -> impl Iterator<Item = &'a str> {
    page.split("```").skip(1).step_by(2).filter_map(move |block| block.strip_prefix(language)?.strip_prefix('\n'))
}

#[test]
fn every_c_block_compiles() {
    let directory = tempfile::tempdir().unwrap();
    let zephyr_sources: String =
        tree("zephyr-module").into_iter().filter_map(|path| fs::read_to_string(path).ok()).collect();
    let mut count = 0;
    for (path, page) in pages() {
        for block in blocks(&page, "c") {
            count += 1;
            // Zephyr is not here to compile against, so its examples must come from code that its own tests build.
            if block.contains("#include <zephyr/") {
                assert!(
                    zephyr_sources.contains(block),
                    "{} has a block that zephyr-module lacks:\n{block}",
                    path.display()
                );
                continue;
            }
            let source = directory.path().join(format!("{}-{count}.c", path.file_stem().unwrap().to_string_lossy()));
            fs::write(&source, block).unwrap();
            run(compiler(false).arg("-fsyntax-only").arg(source));
        }
    }
    assert!(count > 0);
}

#[test]
fn every_rust_block_is_a_doctest() {
    let listed = fs::read_to_string(project("tests/src/manual.rs")).unwrap();
    for (path, _) in pages().filter(|(_, page)| page.contains("```rust")) {
        let name = path.file_name().unwrap().to_string_lossy();
        assert!(listed.contains(&format!("/{name}\"")), "tests/src/manual.rs does not list {name}");
    }
}

#[test]
fn every_link_and_every_page_is_reachable() {
    assert_eq!(pages().flat_map(|(path, _)| broken_links(&path)).collect::<Vec<_>>(), [""; 0]);
    let readme = fs::read_to_string(project("README.md")).unwrap();
    for (path, _) in pages() {
        let name = path.file_name().unwrap().to_string_lossy();
        assert!(name == "README.md" || readme.contains(&format!("/{name})")), "the README does not link to {name}");
    }
}
