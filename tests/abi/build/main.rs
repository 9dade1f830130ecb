//! Reads the committed headers back through bindgen, and writes what the tests compare with Rust and with the snapshot.

mod agreement;
mod surface;

use std::error::Error;
use std::path::{Path, PathBuf};
use std::{env, fs};

type Result<T> = std::result::Result<T, Box<dyn Error>>;

/// The snapshot has the layouts for one target of each pointer width.
const SNAPSHOT_TARGETS: [(&str, &str); 2] = [("32-bit", "thumbv7m-none-eabi"), ("64-bit", "x86_64-unknown-linux-gnu")];

fn main() -> Result<()> {
    let include = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../include");
    let out = PathBuf::from(env::var("OUT_DIR")?);
    let host = env::var("TARGET")?;
    println!("cargo:rerun-if-changed={}", include.display());
    println!("cargo:rustc-env=HOST_TARGET={host}");

    let bindings = reader(&include, &host)?.generate()?.to_string();
    // The same functions, declared in terms of the library's own structs.
    let declarations = reader(&include, &host)?.blocklist_type("ck_.*").blocklist_var(".*").generate()?.to_string();
    let checks = agreement::checks(&syn::parse_file(&bindings)?);
    for (name, code) in [("agreement.rs", checks), ("bindings.rs", bindings), ("declarations.rs", declarations)] {
        // An error quotes its whole line.
        fs::write(out.join(name), code.replace("; ", ";\n").replace(") , (", "),\n("))?;
    }

    let mut lines = std::collections::BTreeSet::new();
    for (label, target) in SNAPSHOT_TARGETS {
        lines.extend(surface::lines(&syn::parse_file(&reader(&include, target)?.generate()?.to_string())?, label));
    }
    Ok(fs::write(out.join("surface.txt"), lines.into_iter().map(|line| line + "\n").collect::<String>())?)
}

fn reader(include: &Path, target: &str) -> Result<bindgen::Builder> {
    let mut all = String::from("#include <cellkeeper.h>\n");
    for header in fs::read_dir(include.join("cellkeeper"))? {
        all += &format!("#include <cellkeeper/{}>\n", header?.file_name().to_string_lossy());
    }
    Ok(bindgen::Builder::default()
        .header_contents("all.h", &all)
        .clang_args([format!("-I{}", include.display()), format!("--target={target}"), "-nostdinc".into()])
        .clang_arg(concat!("-I", env!("CARGO_MANIFEST_DIR"), "/build/std"))
        .detect_include_paths(false)
        .allowlist_item("(ck|CK)_.*")
        .ctypes_prefix("::core::ffi")
        .use_core()
        .generate_comments(false)
        .derive_debug(false)
        .derive_copy(false)
        .formatter(bindgen::Formatter::None))
}

/// An opaque type that the headers only point to.
fn is_incomplete(item: &syn::ItemStruct) -> bool {
    item.fields.iter().any(|field| field.ident.as_ref().is_some_and(|name| name == "_unused"))
}

/// Storage whose members are not for the caller.
fn is_private(field: &syn::Ident) -> bool {
    ["private", "opaque"].iter().any(|prefix| field.to_string().starts_with(prefix))
}

fn functions(file: &syn::File) -> impl Iterator<Item = &syn::Signature> {
    let blocks = file.items.iter().filter_map(|item| match item {
        syn::Item::ForeignMod(block) => Some(&block.items),
        _ => None,
    });
    blocks.flatten().filter_map(|item| match item {
        syn::ForeignItem::Fn(function) => Some(&function.sig),
        _ => None,
    })
}
