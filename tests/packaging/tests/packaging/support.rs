//! The CPUs, their compilers and archives, and places outside the checkout.

use std::fs;
use std::os::unix::fs::PermissionsExt;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::OnceLock;

pub use cellkeeper_abi_tests::{project, run};
use tempfile::TempDir;

const ARM: &str = "arm-none-eabi-";
const RISC_V: &str = "riscv64-unknown-elf-";

/// A way to compile C, and the Rust target whose archive suits it.
#[derive(Debug)]
pub struct Cpu {
    pub triple: &'static str,
    pub prefix: &'static str,
    pub flags: &'static str,
}

const fn cpu(triple: &'static str, prefix: &'static str, flags: &'static str) -> Cpu {
    Cpu { triple, prefix, flags }
}

pub const M0: Cpu = cpu("thumbv6m-none-eabi", ARM, "-mcpu=cortex-m0");
pub const M4F: Cpu = cpu("thumbv7em-none-eabihf", ARM, "-mcpu=cortex-m4 -mfpu=fpv4-sp-d16 -mfloat-abi=hard");
pub const RV32IMC: Cpu = cpu("riscv32imc-unknown-none-elf", RISC_V, "-march=rv32imc -mabi=ilp32");

pub const CPUS: &[Cpu] = &[
    M0,
    cpu("thumbv6m-none-eabi", ARM, "-mcpu=cortex-m23"),
    cpu("thumbv7m-none-eabi", ARM, "-mcpu=cortex-m3"),
    cpu("thumbv7em-none-eabi", ARM, "-mcpu=cortex-m4 -mfloat-abi=soft"),
    cpu("thumbv7em-none-eabi", ARM, "-mcpu=cortex-m4 -mfpu=fpv4-sp-d16 -mfloat-abi=softfp"),
    M4F,
    cpu("thumbv7em-none-eabihf", ARM, "-mcpu=cortex-m7 -mfpu=fpv5-d16 -mfloat-abi=hard"),
    cpu("thumbv8m.main-none-eabi", ARM, "-mcpu=cortex-m33 -mfloat-abi=soft"),
    cpu("thumbv8m.main-none-eabi", ARM, "-mcpu=cortex-m33 -mfpu=fpv5-sp-d16 -mfloat-abi=softfp"),
    cpu("thumbv8m.main-none-eabihf", ARM, "-mcpu=cortex-m33 -mfpu=fpv5-sp-d16 -mfloat-abi=hard"),
    RV32IMC,
    cpu("riscv32imac-unknown-none-elf", RISC_V, "-march=rv32imac -mabi=ilp32"),
];

impl Cpu {
    pub fn tool(&self, name: &str) -> Command {
        Command::new(format!("{}{name}", self.prefix))
    }

    /// The compiler, with every warning an error, the linker's included.
    pub fn gcc(&self) -> Command {
        let mut gcc = self.tool("gcc");
        gcc.args(self.flags.split(' ')).args(["-Os", "-Wall", "-Wextra", "-Werror", "-Wl,--fatal-warnings", "-I"]);
        gcc.arg(project("include"));
        gcc
    }

    /// The compiler for an image with no C library, which is linked and not run.
    pub fn freestanding_gcc(&self) -> Command {
        let mut gcc = self.gcc();
        gcc.args(["-ffreestanding", "-nostdlib", "-e", "main"]).arg(source("memory.c"));
        gcc
    }

    pub fn archive(&self) -> PathBuf {
        package().join("lib").join(self.triple).join("libcellkeeper.a")
    }
}

/// The compiler for an image that [`run_under_qemu`] can run.
pub fn cortex_m0_gcc() -> Command {
    let (mut gcc, example) = (M0.gcc(), project("c-examples/bare-metal"));
    gcc.args(["-nostartfiles", "--specs=nano.specs", "--specs=rdimon.specs", "-Wl,--gc-sections", "-T"]);
    gcc.args([example.join("cortex-m.ld"), example.join("startup.c")]);
    gcc
}

/// Runs the `a.out` in a directory on a Cortex-M0, and gives what it prints.
pub fn run_under_qemu(folder: &Path) -> String {
    let qemu = "120 qemu-system-arm -M microbit -display none -monitor none -serial none -semihosting -kernel a.out";
    run(Command::new("timeout").args(qemu.split(' ')).current_dir(folder))
}

/// Where `make dist` has put the package, with every archive in it.
pub fn package() -> &'static Path {
    static PACKAGE: OnceLock<PathBuf> = OnceLock::new();
    PACKAGE.get_or_init(|| {
        run(make(&project("")).arg("dist"));
        project(concat!("build/dist/cellkeeper-", env!("CARGO_PKG_VERSION")))
    })
}

pub fn host_triple() -> String {
    run(Command::new("rustc").args(["--print", "host-tuple"])).trim().to_owned()
}

pub fn host_archive() -> PathBuf {
    package().join("lib").join(host_triple()).join("libcellkeeper.a")
}

pub fn make(checkout: &Path) -> Command {
    let mut make = Command::new("make");
    make.arg("--no-print-directory").arg("-C").arg(checkout);
    make
}

pub fn source(name: &str) -> PathBuf {
    project("tests/packaging/c").join(name)
}

/// An empty directory outside the checkout, with a space in its name.
pub fn outside() -> TempDir {
    tempfile::Builder::new().prefix("a user ").tempdir().unwrap()
}

/// A git repository outside the checkout that holds the sources as they are now.
pub fn repository() -> TempDir {
    let copy = tempfile::tempdir().unwrap();
    let script = "tar -C \"$0\" -c --exclude=target --exclude=./build --exclude=./.git . | tar -x && \
        git init -q -b main && git add -A && git -c user.name=test -c user.email=test@example.com commit -qm Test";
    run(Command::new("sh").args(["-c", script]).arg(project("")).current_dir(&copy));
    copy
}

/// Cargo's files for builds of such a copy. They stay apart from the checkout's, whose archives have the same names.
pub fn cargo_dir(name: &str) -> PathBuf {
    Path::new(env!("CARGO_TARGET_TMPDIR")).join(name)
}

pub fn write_script(path: &Path, body: &str) {
    fs::write(path, format!("#!/bin/sh\n{body}\n")).unwrap();
    fs::set_permissions(path, fs::Permissions::from_mode(0o755)).unwrap();
}

/// Runs a command that must fail, and gives its standard error.
pub fn refused(command: &mut Command) -> String {
    let output = command.output().unwrap();
    assert!(!output.status.success(), "{command:?} succeeded");
    String::from_utf8_lossy(&output.stderr).into_owned()
}

/// The type and name of each symbol that `nm` lists.
pub fn symbols(nm: &mut Command) -> Vec<(char, String)> {
    let symbol = |line: &str| {
        let mut words = line.split(' ');
        let (name, kind) = (words.next()?, words.next().filter(|kind| kind.len() == 1)?);
        Some((kind.chars().next()?, name.to_owned()))
    };
    run(nm.arg("--portability")).lines().filter_map(symbol).collect()
}
