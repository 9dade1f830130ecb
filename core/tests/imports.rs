//! Imports in core/src run one way: no files form a circle, and no folders do.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::Path;

/// A module or an item, from the crate's root.
type Name = Vec<String>;
/// The paths that each file's code names, by the file's module.
type Imports = BTreeMap<Name, Vec<Name>>;

/// Words and signs, without comments, strings and unit tests.
fn tokens(source: &str) -> Vec<String> {
    let code = source.split("#[cfg(test)]\nmod tests {").next().unwrap_or_default();
    let code: Vec<&str> = code.lines().filter_map(|line| line.split("//").next()?.split('"').next()).collect();
    let mut spaced = String::new();
    for character in code.join(" ").chars() {
        match character {
            '_' | '$' => spaced.push(character),
            _ if character.is_alphanumeric() => spaced.push(character),
            _ => spaced.extend([' ', character, ' ']),
        }
    }
    spaced.replace(":  :", "::").split_whitespace().map(String::from).collect()
}

/// Adds each path in a tree such as `a::{b, c::d}`, and gives the tokens after it.
fn add_paths<'a>(mut tokens: &'a [String], mut path: Name, paths: &mut Vec<Name>) -> &'a [String] {
    if tokens[0] == "{" {
        while tokens[0] != "}" && tokens[1] != "}" {
            tokens = add_paths(&tokens[1..], path.clone(), paths);
            tokens = &tokens[tokens.iter().position(|token| token == "," || token == "}").unwrap()..];
        }
        return &tokens[if tokens[0] == "}" { 1 } else { 2 }..];
    }
    match tokens[0].as_str() {
        "crate" => path.clear(),
        "super" => _ = path.pop(),
        "self" => {}
        word => path.push(word.into()),
    }
    if tokens[1] == "::" {
        return add_paths(&tokens[2..], path, paths);
    }
    paths.push(path);
    &tokens[1..]
}

fn paths_in(source: &str, module: &Name) -> Vec<Name> {
    let (tokens, mut paths) = (tokens(source), Vec::new());
    let mut rest = &tokens[..];
    while let [_, next, ..] = rest {
        rest = if next == "::" { add_paths(rest, module.clone(), &mut paths) } else { &rest[1..] };
    }
    paths
}

fn read_folder(folder: &Path, module: &Name, imports: &mut Imports) {
    for entry in fs::read_dir(folder).unwrap() {
        let path = entry.unwrap().path();
        let stem = path.file_stem().unwrap().to_str().unwrap();
        let own = if matches!(stem, "mod" | "lib") { module.clone() } else { [module, &[stem.into()][..]].concat() };
        match stem {
            "tests" => {}
            _ if path.is_dir() => read_folder(&path, &own, imports),
            _ => _ = imports.insert(own.clone(), paths_in(&fs::read_to_string(&path).unwrap(), &own)),
        }
    }
}

/// The file that defines what a path names. It follows a name that a module has from one of its own files.
fn home(imports: &Imports, path: &[String]) -> Name {
    let depth = (0..=path.len()).rfind(|&depth| imports.contains_key(&path[..depth])).unwrap();
    let (module, name) = (&path[..depth], path.get(depth));
    let is_origin = |other: &&Name| {
        other.len() > depth + 1
            && other.starts_with(module)
            && other.last() == name
            && imports.contains_key(&other[..=depth])
    };
    imports[module].iter().find(is_origin).map_or(module.to_vec(), |origin| home(imports, origin))
}

/// The imports that lie on a circle. One between folders counts for the folders, and a mod.rs is a file of its folder.
fn circles(imports: &Imports) -> BTreeSet<(String, String)> {
    let mut edges = BTreeSet::new();
    for (from, paths) in imports {
        for to in paths.iter().map(|path| home(imports, path)).filter(|to| to != from) {
            let shared = from.iter().zip(&to).take_while(|(one, other)| one == other).count();
            let node = |name: &Name| name.get(..=shared).map_or(name.join("/") + "/mod.rs", |part| part.join("/"));
            edges.insert((node(from), node(&to)));
        }
    }
    loop {
        let before = edges.clone();
        edges.retain(|(from, to)| before.iter().any(|edge| edge.1 == *from) && before.iter().any(|edge| edge.0 == *to));
        if edges == before {
            return edges;
        }
    }
}

#[test]
fn imports_run_one_way() {
    let mut imports = Imports::new();
    read_folder(&Path::new(env!("CARGO_MANIFEST_DIR")).join("src"), &Name::new(), &mut imports);
    assert!(imports.len() > 100);
    assert_eq!(circles(&imports), BTreeSet::new());
}

#[test]
fn a_circle_is_found_through_a_folder_and_a_name_that_is_passed_on() {
    let circles_with = |b: &str| {
        let files =
            [("", "pub use a::One;"), ("a", "pub use x::{One, Two,};"), ("a/x", ""), ("a/y", "use crate::b::f;")];
        let modules = files.into_iter().chain([("b", b)]).map(|(file, source)| {
            let module: Name = file.split_terminator('/').map(String::from).collect();
            (module.clone(), paths_in(source, &module))
        });
        Vec::from_iter(circles(&modules.collect()))
    };
    assert_eq!(circles_with("use core::fmt; // crate::One"), []);
    assert_eq!(circles_with("fn f(_: super::One) {}"), [("a".into(), "b".into()), ("b".into(), "a".into())]);
}
