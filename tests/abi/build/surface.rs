//! The ABI as lines of text, each a promise that stands by itself.

use quote::ToTokens;

pub fn lines(file: &syn::File, target: &str) -> Vec<String> {
    let mut lines = Vec::new();
    let mut tagged = Vec::new();
    for item in &file.items {
        match item {
            syn::Item::Struct(item) if !crate::is_incomplete(item) => {
                let fields = item.fields.iter().filter_map(|field| Some((field.ident.as_ref()?, &field.ty)));
                for (field, ty) in fields.filter(|(field, _)| !crate::is_private(field)) {
                    lines.push(format!("member {}.{field}: {}", item.ident, text(ty)));
                    if field == "size" {
                        tagged.push(format!("size of {}", item.ident));
                    }
                }
            }
            syn::Item::Const(item) if item.ident != "_" && item.ident != "CK_VERSION" => {
                lines.push(format!("constant {} = {}", item.ident, text(&item.expr)));
            }
            _ => {}
        }
    }
    for (what, bytes) in layout_facts(file) {
        let private = what.contains("::private") || what.contains("::opaque");
        if !private && !tagged.contains(&what) {
            lines.push(format!("layout {} on {target} = {bytes}", what.replace("field: ", "").replace("::", ".")));
        }
    }
    for function in crate::functions(file) {
        let types = function.inputs.iter().filter_map(|input| match input {
            syn::FnArg::Typed(argument) => Some(text(&argument.ty)),
            syn::FnArg::Receiver(_) => None,
        });
        let arguments = types.collect::<Vec<_>>().join(", ");
        lines
            .push(format!("function {}({arguments}) {}", function.ident, text(&function.output)).trim_end().to_owned());
    }
    lines
}

/// bindgen states each of clang's sizes and offsets as `["what"][expression - bytes];`.
fn layout_facts(file: &syn::File) -> Vec<(String, usize)> {
    let source = file.to_token_stream().to_string();
    let fact = |statement: &str| {
        let (what, rest) = statement.split_once('"')?;
        let bytes = rest.split_once("usize]")?.0.rsplit_once("- ")?.1.parse().ok()?;
        Some((what[..1].to_lowercase() + &what[1..], bytes))
    };
    source.split("[\"").skip(1).filter_map(fact).collect()
}

fn text(tokens: &impl ToTokens) -> String {
    let spaced = tokens.to_token_stream().to_string();
    let rules = [
        (":: core :: ffi :: ", ""),
        (":: core :: option :: ", ""),
        ("* ", "*"),
        (" ,", ","),
        (" :", ":"),
        (" ;", ";"),
        ("- ", "-"),
    ];
    rules.iter().fold(spaced, |text, (from, to)| text.replace(from, to))
}
