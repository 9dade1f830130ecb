//! The tarball of `make dist`, unpacked outside the checkout and used with no Rust.

use std::env;
use std::fs;
use std::path::PathBuf;
use std::process::Command;

use cellkeeper_abi_tests::{broken_links, tree};
use tempfile::TempDir;

use crate::cmake::{cross, user_project};
use crate::support::*;

const NAME: &str = concat!("cellkeeper-", env!("CARGO_PKG_VERSION"));

struct Unpacked(TempDir);

impl Unpacked {
    fn new() -> Self {
        let folder = outside();
        run(Command::new("tar")
            .arg("-xf")
            .arg(package().with_file_name(format!("{NAME}.tar.gz")))
            .current_dir(&folder));
        for tool in ["cargo", "rustc", "rustup"] {
            write_script(&folder.path().join(tool), "exit 1");
        }
        Self(folder)
    }

    fn root(&self) -> PathBuf {
        self.0.path().join(NAME)
    }

    /// Lets a command find the package, and no Rust.
    fn offer<'a>(&self, command: &'a mut Command) -> &'a mut Command {
        let path = format!("{}:{}", self.0.path().display(), env::var("PATH").unwrap());
        command.env("PATH", path).env("CMAKE_PREFIX_PATH", self.root())
    }
}

#[test]
fn find_package_picks_the_archive_for_the_compiler() {
    let package = Unpacked::new();
    for cpu in [None, Some(M0), Some(M4F)] {
        let folder = outside();
        let mut cmake = user_project(folder.path(), "find_package(cellkeeper 0.1 REQUIRED)\nfind_package(cellkeeper)");
        if let Some(cpu) = &cpu {
            cross(&mut cmake, cpu.prefix, &format!("{} --specs=nosys.specs", cpu.flags));
        }
        run(package.offer(&mut cmake));
        let said =
            run(package.offer(Command::new("cmake").args(["--build", "build", "--verbose"]).current_dir(&folder)));
        let triple = cpu.as_ref().map_or_else(host_triple, |cpu| cpu.triple.to_owned());
        assert!(said.contains(&format!("{NAME}/lib/{triple}/libcellkeeper.a")), "{said}");
        if cpu.is_none() {
            run(&mut Command::new(folder.path().join("build/user")));
        }
    }
}

#[test]
fn find_package_refuses_a_later_version_and_a_cpu_that_it_lacks() {
    let (package, later, lacking) = (Unpacked::new(), outside(), outside());
    let error = refused(package.offer(&mut user_project(later.path(), "find_package(cellkeeper 99 REQUIRED)")));
    assert!(error.contains("requested version \"99\""), "{error}");
    let mut cmake = user_project(lacking.path(), "find_package(cellkeeper REQUIRED)");
    let error = refused(package.offer(cross(&mut cmake, RV32IMC.prefix, "-march=rv32i -mabi=ilp32")));
    assert!(error.contains("DIST_TARGETS=riscv32i-unknown-none-elf"), "{error}");
}

#[test]
fn pkg_config_gives_the_flags() {
    let (package, folder) = (Unpacked::new(), outside());
    let script = "eval \"cc \\\"\\$0\\\" $(pkg-config --cflags --libs cellkeeper)\" && ./a.out && pkg-config --modversion cellkeeper";
    let mut shell = Command::new("sh");
    shell.args(["-c", script]).arg(source("user.c")).current_dir(&folder);
    shell.env("PKG_CONFIG_PATH", package.root().join("lib").join(host_triple()).join("pkgconfig"));
    assert_eq!(run(package.offer(&mut shell)).trim(), env!("CARGO_PKG_VERSION"));
}

#[test]
fn it_holds_the_licences_and_no_path_of_the_machine_that_built_it() {
    let package = Unpacked::new();
    for file in ["LICENSE-MIT", "LICENSE-APACHE", "README.md", "docs/bare-metal.md", "include/cellkeeper/bq25630.h"] {
        assert!(package.root().join(file).is_file(), "{file}");
    }
    let crates: Vec<_> =
        fs::read_dir(package.root().join("licenses")).unwrap().map(|entry| entry.unwrap().path()).collect();
    assert!(crates.iter().any(|folder| folder.to_string_lossy().contains("portable-atomic")));
    assert!(crates.iter().all(|folder| fs::read_dir(folder).unwrap().next().is_some()));

    let mut grep = Command::new("grep");
    grep.args(["-rlF", "-e", ".cargo/registry", "-e"]).arg(project("").canonicalize().unwrap().join("core"));
    assert_eq!(String::from_utf8_lossy(&grep.arg(package.root()).output().unwrap().stdout), "");
}

#[test]
fn no_link_in_its_pages_leads_out_of_it() {
    let package = Unpacked::new();
    let pages = tree(package.root()).into_iter().filter(|path| path.extension().is_some_and(|e| e == "md"));
    assert_eq!(pages.flat_map(|page| broken_links(&page)).collect::<Vec<_>>(), [""; 0]);
}
