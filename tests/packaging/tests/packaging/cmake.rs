//! CMake projects outside the checkout that build Cellkeeper from source.

use std::fs;
use std::path::Path;
use std::process::Command;

use crate::support::*;

/// Writes a project whose program `user` links Cellkeeper after these lines, and gives the command that configures it.
pub fn user_project(folder: &Path, lines: &str) -> Command {
    let head = "cmake_minimum_required(VERSION 3.20)\nproject(user C)";
    let tail = "add_executable(user user.c)\ntarget_link_libraries(user PRIVATE cellkeeper::cellkeeper)";
    fs::write(folder.join("CMakeLists.txt"), format!("{head}\n{lines}\n{tail}\n")).unwrap();
    fs::copy(source("user.c"), folder.join("user.c")).unwrap();
    let mut cmake = Command::new("cmake");
    cmake.args(["-B", "build"]).current_dir(folder);
    cmake
}

pub fn cross<'a>(cmake: &'a mut Command, prefix: &str, flags: &str) -> &'a mut Command {
    cmake.args(["-DCMAKE_SYSTEM_NAME=Generic", "-DCMAKE_TRY_COMPILE_TARGET_TYPE=STATIC_LIBRARY"]);
    cmake.args([format!("-DCMAKE_C_COMPILER={prefix}gcc"), format!("-DCMAKE_C_FLAGS={flags}")])
}

pub fn add_subdirectory() -> String {
    format!("add_subdirectory(\"{}\" cellkeeper)", project("").display())
}

#[test]
fn fetch_content_builds_from_a_git_url_and_leaves_the_sources_alone() {
    let (origin, folder) = (repository(), outside());
    let declare =
        format!("FetchContent_Declare(cellkeeper GIT_REPOSITORY file://{} GIT_TAG main)", origin.path().display());
    run(&mut user_project(
        folder.path(),
        &format!("include(FetchContent)\n{declare}\nFetchContent_MakeAvailable(cellkeeper)"),
    ));
    let build = || run(Command::new("cmake").args(["--build", "build"]).current_dir(&folder));
    build();
    run(&mut Command::new(folder.path().join("build/user")));

    assert!(!build().contains("Linking"), "nothing has changed");
    let sources = folder.path().join("build/_deps/cellkeeper-src");
    assert_eq!(run(Command::new("git").args(["status", "--porcelain", "--ignored"]).current_dir(sources)), "");
    assert!(!folder.path().join("build/_deps/cellkeeper-build/libcellkeeper_sim.a").exists(), "nothing links it");
}

#[test]
fn the_rust_target_follows_the_compiler_and_its_flags() {
    for cpu in CPUS {
        let folder = outside();
        let said = run(cross(&mut user_project(folder.path(), &add_subdirectory()), cpu.prefix, cpu.flags));
        assert!(said.split([' ', ',', '\n']).any(|word| word == cpu.triple), "{cpu:?}: {said}");
    }
}

#[test]
fn add_compile_options_and_an_explicit_target_count_too() {
    for (lines, triple) in [
        (
            "add_compile_options(-Wall -mcpu=cortex-m4 $<$<COMPILE_LANGUAGE:C>:-mfloat-abi=hard>)",
            "thumbv7em-none-eabihf",
        ),
        ("add_compile_options(\"SHELL:-mthumb -mcpu=cortex-m0plus\" -flto)", "thumbv6m-none-eabi"),
        ("set(CELLKEEPER_RUST_TARGET thumbv7m-none-eabi)", "thumbv7m-none-eabi"),
    ] {
        let folder = outside();
        let said =
            run(cross(&mut user_project(folder.path(), &format!("{lines}\n{}", add_subdirectory())), M0.prefix, ""));
        assert!(said.split([' ', ',', '\n']).any(|word| word == triple), "{lines}: {said}");
    }
}

#[test]
fn an_unknown_cpu_stops_the_configuration_with_advice() {
    let folder = outside();
    let error = refused(cross(&mut user_project(folder.path(), &add_subdirectory()), M0.prefix, "-mcpu=arm7tdmi"));
    assert!(error.contains("knows no Rust target") && error.contains("CELLKEEPER_RUST_TARGET"), "{error}");
}
