//! Sets `cfg(thumb1)` for the cores that have only the 16-bit Thumb instructions. They have few registers and no long
//! multiplication or clamp, so other code is smaller there.

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    println!("cargo::rustc-check-cfg=cfg(thumb1)");
    let target = std::env::var("TARGET").unwrap_or_default();
    if target.starts_with("thumbv6m") || target.starts_with("thumbv8m.base") {
        println!("cargo::rustc-cfg=thumb1");
    }
}
