//! The ports, on stand-ins for their SDKs with an emulated chip behind them.

use std::fs;
use std::path::Path;
use std::process::Command;

use cellkeeper_abi_tests::compiler;
use tempfile::TempDir;

use crate::cmake::{add_subdirectory, cross, user_project};
use crate::support::*;

/// A directory in which the first of these headers is the stand-in, and the others are empty.
fn sdk(stand_in: &str, headers: &[&str]) -> TempDir {
    let folder = outside();
    let mut text = format!("#pragma once\n#include {:?}\n", project("tests/packaging/boards").join(stand_in));
    for header in headers.iter().map(|name| folder.path().join(name)) {
        fs::create_dir_all(header.parent().unwrap()).unwrap();
        fs::write(header, std::mem::take(&mut text)).unwrap();
    }
    folder
}

/// Links the example with the emulators, and runs it.
fn charges_despite_bus_errors(cc: &mut Command, sdk: &Path) {
    run(cc.arg("-I.").arg(host_archive().with_file_name("libcellkeeper_sim.a")).current_dir(sdk));
    let printed = run(&mut Command::new(sdk.join("a.out")));
    let lines: Vec<&str> = printed.lines().collect();
    let is_error = |line: &&str| line.contains("transfer") || line.contains("bus");
    assert!(is_error(&lines[0]) && lines[1..].iter().any(is_error), "{printed}");
    assert!(lines.last().unwrap().starts_with("fast charge, "), "{printed}");
}

#[test]
fn the_pico_example_charges() {
    let sdk = sdk("pico.h", &["hardware/i2c.h", "pico/stdlib.h"]);
    charges_despite_bus_errors(compiler(false).arg(project("ports/pico/main.c")).arg(host_archive()), sdk.path());
}

#[test]
fn the_esp_idf_example_charges() {
    let headers = ["driver/i2c_master.h", "esp_rom_sys.h", "esp_timer.h", "freertos/FreeRTOS.h", "freertos/task.h"];
    let (sdk, example) = (sdk("esp-idf.h", &headers), project("ports/esp-idf/main/main.c"));
    charges_despite_bus_errors(compiler(false).arg(example).arg(host_archive()), sdk.path());
}

#[test]
fn the_packaged_sketch_charges() {
    let (sdk, library) = (sdk("arduino.h", &["Arduino.h", "Wire.h"]), package().join("arduino/Cellkeeper"));
    let mut cc = compiler(true);
    cc.args(["-std=c++11", "-x", "c++"]).arg(library.join("examples/Supervise/Supervise.ino")).args(["-x", "none"]);
    cc.arg("-I").arg(library.join("src")).arg("-L").arg(library.join("src/native")).arg("-lcellkeeper");
    charges_despite_bus_errors(&mut cc, sdk.path());
}

#[test]
fn each_arduino_folder_has_the_archive_for_its_cpu_and_float_abi() {
    let (folder, sources) = (outside(), package().join("arduino/Cellkeeper/src"));
    let archives = cellkeeper_abi_tests::tree(&sources).into_iter().filter(|path| path.ends_with("libcellkeeper.a"));
    let mut count = 0;
    for archive in archives {
        let place = archive.parent().unwrap().strip_prefix(&sources).unwrap().to_str().unwrap();
        let (prefix, flags) = match place.split_once('/') {
            None if place == "native" => continue,
            None if place == "esp32c3" => (RV32IMC.prefix, RV32IMC.flags.to_owned()),
            None if place == "esp32c6" => (RV32IMC.prefix, "-march=rv32imac -mabi=ilp32".to_owned()),
            None => (M0.prefix, format!("-mcpu={place}")),
            Some((cpu, fpu)) => (M0.prefix, format!("-mcpu={cpu} -mfpu={}", fpu.replace("-hard", " -mfloat-abi=hard"))),
        };
        let mut gcc = Command::new(format!("{prefix}gcc"));
        let named =
            run(gcc.args(flags.split(' ')).args(["-E", "-P"]).arg(project("cmake/triple.c")).current_dir(&folder));
        let triple = named.split(['[', ']']).nth(3).unwrap().replace(['"', ' '], "");
        let wanted = package().join("lib").join(&triple).join("libcellkeeper.a");
        assert!(fs::read(&archive).unwrap() == fs::read(wanted).unwrap(), "{place} is not {triple}");
        count += 1;
    }
    assert_eq!(count, 13);
}

/// Builds a program in a project that looks like the Pico SDK's for the RP2040, and runs it on a Cortex-M0.
fn run_on_rp2040(adding: &str, program: &str) -> String {
    let (folder, example) = (sdk("rp2040.h", &["hardware/sync.h"]), project("c-examples/bare-metal"));
    let lines = format!(
        "set(PICO_PLATFORM rp2040)\nadd_library(hardware_sync INTERFACE)\n\
         target_include_directories(hardware_sync INTERFACE .)\n\
         target_sources(hardware_sync INTERFACE {:?})\n\
         add_link_options(-nostartfiles --specs=nano.specs --specs=rdimon.specs -Wl,--gc-sections -T {:?})\n{adding}",
        example.join("startup.c"),
        example.join("cortex-m.ld"),
    );
    let mut cmake = user_project(folder.path(), &lines);
    fs::copy(source(program), folder.path().join("user.c")).unwrap();
    cmake.env("CMAKE_PREFIX_PATH", package()).env("CELLKEEPER_CARGO_DIR", project("target"));
    run(cross(&mut cmake, M0.prefix, "-mcpu=cortex-m0plus -Wall -Wextra -Werror"));
    run(Command::new("cmake").args(["--build", "build"]).current_dir(&folder));
    fs::rename(folder.path().join("build/user"), folder.path().join("a.out")).unwrap();
    run_under_qemu(folder.path())
}

#[test]
fn an_rp2040_gets_the_spin_lock_unless_the_firmware_brings_its_own_section() {
    for adding in [&add_subdirectory(), "find_package(cellkeeper REQUIRED)"] {
        let done = run_on_rp2040(adding, "nested_critical_section.c");
        assert_eq!(done, "mask lock mask restore(5) unlock restore(5) ", "{adding}");
        assert_eq!(run_on_rp2040(adding, "own_critical_section.c"), "");
    }
}

#[test]
fn the_checkout_is_an_esp_idf_component_for_risc_v_and_says_what_xtensa_needs() {
    let configure = |folder: &Path, setting: &str| {
        let lines = format!(
            "set(ESP_PLATFORM 1)\nset(COMPONENT_DIR {:?})\nset(COMPONENT_LIB component)\n{setting}\n\
             function(idf_component_register)\nadd_library(component INTERFACE)\nendfunction()\n\
             add_subdirectory(${{COMPONENT_DIR}} cellkeeper)\nadd_library(cellkeeper::cellkeeper ALIAS component)",
            project("").canonicalize().unwrap()
        );
        let mut cmake = user_project(folder, &lines);
        cmake.env("CELLKEEPER_CARGO_DIR", project("target"));
        cross(&mut cmake, RV32IMC.prefix, &format!("{} --specs=picolibc.specs", RV32IMC.flags));
        cmake
    };
    let (c3, xtensa) = (outside(), outside());
    run(&mut configure(c3.path(), ""));
    run(Command::new("cmake").args(["--build", "build"]).current_dir(&c3));
    assert!(symbols(RV32IMC.tool("nm").arg(c3.path().join("build/user"))).contains(&('T', "ck_version".to_owned())));

    let error = refused(&mut configure(xtensa.path(), "set(CONFIG_IDF_TARGET_ARCH_XTENSA y)\nset(IDF_TARGET esp32s3)"));
    assert!(error.contains("xtensa-esp32s3-none-elf"), "{error}");
}
