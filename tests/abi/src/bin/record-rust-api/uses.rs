//! Lines of Rust that compile for as long as an item serves the programs that were written against it.

use crate::page::Page;
use crate::syntax::{bounds, bracketed, list, name};

/// Traits that rustdoc lists, and that no program can name or would rely on.
const INCIDENTAL_TRAITS: [&str; 6] =
    ["Freeze", "RefUnwindSafe", "StructuralPartialEq", "Unpin", "UnsafeUnpin", "UnwindSafe"];

/// The type or module that holds an item, and the generics that it brings.
#[derive(Default)]
struct Scope<'a> {
    path: String,
    generics: &'a str,
    bounds: &'a str,
}

impl Scope<'_> {
    fn function(&self, qualifier: &str, parameters: &[String], body: &str) -> String {
        let generics = if self.generics.is_empty() { String::new() } else { format!("<{}>", self.generics) };
        let bounds = if self.bounds.is_empty() { String::new() } else { format!(" where {}", self.bounds) };
        let function = format!("{qualifier}fn uses{generics}({}){bounds} {{ {body} }}", parameters.join(", "));
        let pieces = function.split_inclusive(|character: char| !character.is_alphanumeric() && character != '_');
        let spelt_out = pieces.map(|piece| match name(piece) {
            ("Self", rest) => format!("{}{rest}", self.path),
            _ => piece.to_owned(),
        });
        format!("const _: () = {{ {} }};", spelt_out.collect::<String>())
    }
}

pub fn of(module: &str, page: &Page) -> Vec<String> {
    let (attributes, item) = page.declaration.split_once("pub ").expect("a public item");
    let is_exhaustive = !attributes.contains("non_exhaustive") && !page.is_partial;
    let (keyword, rest) = item.split_once(' ').expect("a keyword");
    let (item_name, rest) = name(rest);
    let (generics, rest) = bracketed(rest, "<");
    let path = format!("{module}::{item_name}");
    let arguments = if generics.is_empty() { String::new() } else { format!("<{generics}>") };
    let scope = Scope { path: format!("{path}{arguments}"), generics, bounds: "" };

    let mut lines = match keyword {
        "struct" => structure(&scope, &path, rest, is_exhaustive),
        "enum" => enumeration(&scope, &path, rest, is_exhaustive),
        "trait" => return vec![implementation(&path, rest)],
        "type" => return vec![alias(&path, generics, rest)],
        _ => return vec![member(&Scope::default(), module, item)],
    };
    for (head, members) in &page.blocks {
        let (generics, rest) = bracketed(&head["impl".len()..], "<");
        let (rest, bounds) = bounds(rest);
        let (implemented, path) = rest.split_once(" for ").map_or((None, rest), |(name, path)| (Some(name), path));
        let scope = Scope { path: path.to_owned(), generics, bounds };
        match implemented {
            Some(name) if name.starts_with('!') || INCIDENTAL_TRAITS.contains(&name) => {}
            Some(name) => {
                lines.push(scope.function("", &["it: Self".into()], &format!("fn is(_: impl {name}) {{}} is(it)")))
            }
            None => lines.extend(members.iter().map(|item| member(&scope, "<Self>", &item["pub ".len()..]))),
        }
    }
    lines
}

/// The names and types in `{ a: A }` or `(A)`.
fn fields(text: &str) -> Vec<(String, &str)> {
    let fields = list(bracketed(text, "({").0, ',').into_iter().map(|field| field.trim_start_matches("pub "));
    let named = |(index, field): (usize, _)| match str::split_once(field, ": ") {
        Some((name, ty)) => (name.to_owned(), ty),
        None => (index.to_string(), field),
    };
    fields.enumerate().map(named).collect()
}

fn literal(scope: &Scope, path: &str, fields: &[(String, &str)]) -> String {
    let values: Vec<String> = fields.iter().map(|(name, ty)| format!(" {name}: any::<{ty}>(),")).collect();
    scope.function("", &[], &format!("{path} {{{} }};", values.concat()))
}

fn structure(scope: &Scope, path: &str, body: &str, is_exhaustive: bool) -> Vec<String> {
    let fields = fields(body);
    let mut lines = vec![format!("use {path} as _;")];
    for (name, ty) in &fields {
        lines.push(scope.function("", &["it: Self".into()], &format!("let _: {ty} = it.{name};")));
    }
    lines.extend(is_exhaustive.then(|| literal(scope, path, &fields)));
    lines
}

fn enumeration(scope: &Scope, path: &str, body: &str, is_exhaustive: bool) -> Vec<String> {
    let variants: Vec<_> = list(bracketed(body, "{").0, ',').into_iter().map(name).collect();
    let variant = |(name, rest): &(&str, &str)| match rest.strip_prefix(" = ") {
        Some(value) => format!("const _: () = assert!({path}::{name} as i64 == {value});"),
        None => literal(scope, &format!("{path}::{name}"), &fields(rest)),
    };
    let mut lines: Vec<String> = variants.iter().map(variant).collect();
    if is_exhaustive {
        let patterns: Vec<String> = variants.iter().map(|(name, _)| format!("{path}::{name} {{ .. }}")).collect();
        lines.push(scope.function("", &["it: Self".into()], &format!("let ({}) = it;", patterns.join(" | "))));
    }
    lines
}

/// A trait whose supertrait has no page is sealed, so it can only be named.
fn implementation(path: &str, rest: &str) -> String {
    let (supertraits, body) = rest.split_at(rest.find('{').expect("a body"));
    let is_sealed = |name: &&str| !name.starts_with("cellkeeper") && !["Clone", "Copy", "Sized"].contains(name);
    let inherited = supertraits.trim_start_matches(':');
    if list(inherited, '+').iter().any(is_sealed) {
        return format!("use {path} as _;");
    }
    let required = list(bracketed(body, "{").0, ';').into_iter().filter_map(|item| item.rsplit("{ ... }").next());
    let methods: Vec<String> =
        required.filter(|item| !item.is_empty()).map(|method| format!("{method} {{ any() }} ")).collect();
    format!(
        "const _: () = {{ struct It<T>(T); impl<T> {path} for It<T> where Self: {inherited} {{ {}}} }};",
        methods.concat()
    )
}

fn alias(path: &str, generics: &str, rest: &str) -> String {
    let generics = list(generics, ',').into_iter().map(|parameter| name(parameter).0).collect::<Vec<_>>().join(", ");
    let ty = rest.trim_start_matches("= ").trim_end_matches(';');
    let scope = Scope { generics: &generics, ..Scope::default() };
    scope.function("", &[format!("it: {path}<{generics}>")], &format!("let _: {ty} = it;"))
}

/// A function, constant or static.
fn member(scope: &Scope, owner: &str, item: &str) -> String {
    if let Some((qualifier @ ("" | "const "), signature)) = item.split_once("fn ") {
        return call(scope, owner, qualifier, signature);
    }
    let (keyword, rest) = item.trim_end_matches(';').split_once(' ').expect("a keyword");
    let (name, rest) = rest.split_once(": ").expect("a type");
    let (ty, value) = rest.split_once(" = ").unwrap_or((rest, ""));
    if value.starts_with(|first: char| first.is_ascii_digit()) {
        return scope.function("", &[], &format!("const _: () = assert!({owner}::{name} == {value} as {ty});"));
    }
    let borrow = if keyword == "static" { "&" } else { "" };
    scope.function("", &[], &format!("let _: {borrow}{ty} = {borrow}{owner}::{name};"))
}

fn call(scope: &Scope, owner: &str, qualifier: &str, signature: &str) -> String {
    let (function, rest) = name(signature);
    let (own_generics, rest) = bracketed(rest, "<");
    let (parameters, rest) = bracketed(rest, "(");
    let (result, own_bounds) = bounds(rest);
    let result = result.strip_prefix("-> ").unwrap_or("()");

    let parameter = |text: &str| match text.strip_suffix("self") {
        Some(borrow) => format!("it: {borrow}Self"),
        None => text.to_owned(),
    };
    let parameters: Vec<String> = list(parameters, ',').into_iter().map(parameter).collect();
    let arguments: Vec<&str> = parameters.iter().map(|parameter| name(parameter).0).collect();
    let call = format!("{owner}::{function}({})", arguments.join(", "));
    let body = if result.contains("impl ") {
        format!("fn is<{}>(_: {}) {{}} is({call})", scope.generics, result.replace(" + '_", ""))
    } else {
        format!("forget::<{result}>({call})")
    };

    let joined = |outer, own| [list(outer, ','), list(own, ',')].concat().join(", ");
    let (generics, bounds) = (joined(scope.generics, own_generics), joined(scope.bounds, own_bounds));
    Scope { path: scope.path.clone(), generics: &generics, bounds: &bounds }.function(qualifier, &parameters, &body)
}
