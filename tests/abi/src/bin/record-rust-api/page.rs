//! The code on one of rustdoc's pages.

/// One item, with every name of ours in full.
pub struct Page {
    pub declaration: String,
    /// Whether the declaration leaves out fields or variants.
    pub is_partial: bool,
    /// The head of each `impl` block, and its members.
    pub blocks: Vec<(String, Vec<String>)>,
}

/// Gives nothing for an index or a redirection.
pub fn read(html: &str) -> Option<Page> {
    let html = html.split("<h2 id=\"blanket-implementations\"").next()?;
    let (declaration, rest) = html.split_once("<pre class=\"rust item-decl\">")?.1.split_once("</pre>")?;
    let heading = |html: &str, end: &str| code(html.split(end).next().unwrap_or_default());
    let blocks = rest.split("<h3 class=\"code-header\">").skip(1).map(|block| {
        let members = block.split("<h4 class=\"code-header\">").skip(1).map(|member| heading(member, "</h4>"));
        (heading(block, "</h3>"), members.collect())
    });
    Some(Page {
        declaration: code(declaration),
        is_partial: declaration.contains("private fields") || declaration.contains("omitted"),
        blocks: blocks.filter(|(head, _)| head.starts_with("impl")).collect(),
    })
}

/// The Rust in some HTML, on one line and without comments.
fn code(html: &str) -> String {
    let mut pieces = html.split('<');
    let mut text = pieces.next().unwrap_or_default().to_owned();
    for (tag, after) in pieces.filter_map(|piece| piece.split_once('>')) {
        if tag.starts_with("div") {
            text.push(' ');
        }
        if !["Show ", "ⓘ", "/*"].iter().any(|start| after.starts_with(start)) {
            text += linked_type(tag).unwrap_or(after);
        }
    }
    let entities = [("&lt;", "<"), ("&gt;", ">"), ("&quot;", "\""), ("&#39;", "'"), ("&amp;", "&")];
    let text = entities.iter().fold(text, |text, (entity, character)| text.replace(entity, character));
    let words = text.lines().filter_map(|line| line.split("//").next()).flat_map(str::split_whitespace);
    words.collect::<Vec<_>>().join(" ")
}

/// The full path of a type of ours, or of the one trait whose bare name is embedded-hal's too.
fn linked_type(tag: &str) -> Option<&str> {
    let (kind, path) = tag.split_once("title=\"")?.1.split('"').next()?.split_once(' ')?;
    let needs_path = path.starts_with("cellkeeper") || path == "core::error::Error";
    (["struct", "enum", "trait", "type"].contains(&kind) && needs_path).then_some(path)
}
