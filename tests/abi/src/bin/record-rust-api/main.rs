//! `record-rust-api DIRECTORY...` adds a use of each item in these directories of rustdoc's to `rust-snapshot.txt`.
//!
//! It reads the HTML, since no other form of the API is to be had on stable Rust. Only recording depends on that form.

mod page;
mod syntax;
mod uses;

use std::collections::BTreeSet;
use std::path::PathBuf;
use std::{env, fs, io};

use cellkeeper_abi_tests::{project, tree};

fn main() -> io::Result<()> {
    let snapshot = project("tests/abi/rust-snapshot.txt");
    let mut lines: BTreeSet<String> = fs::read_to_string(&snapshot)?.lines().map(str::to_owned).collect();
    for directory in env::args_os().skip(1).map(PathBuf::from) {
        let directory = directory.canonicalize()?;
        let mut found = Vec::new();
        for file in tree(&directory).into_iter().filter(|file| file.extension().is_some_and(|e| e == "html")) {
            let folders = file.iter().skip(directory.iter().count() - 1).map(|name| name.to_string_lossy());
            let module = folders.filter(|name| !name.ends_with(".html")).collect::<Vec<_>>().join("::");
            found.extend(page::read(&fs::read_to_string(&file)?).iter().flat_map(|page| uses::of(&module, page)));
        }
        assert!(!found.is_empty(), "no item was found in {}: has rustdoc's HTML changed?", directory.display());
        lines.extend(found);
    }
    fs::write(snapshot, lines.into_iter().map(|line| line + "\n").collect::<String>())
}
