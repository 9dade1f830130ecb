//! Just enough parsing to take a declaration apart.

/// Each character that is outside all brackets, with its index. The outermost brackets count as outside.
fn outermost(text: &str) -> impl Iterator<Item = (usize, char)> + '_ {
    let mut depth = 0;
    text.char_indices().filter(move |&(index, character)| {
        let opens = "<([{".contains(character);
        let closes = ">)]}".contains(character) && !text[..index].ends_with('-');
        depth += i32::from(opens) - i32::from(closes);
        depth == i32::from(opens)
    })
}

/// The elements of a list.
pub fn list(text: &str, separator: char) -> Vec<&str> {
    let ends = outermost(text).filter(|&(_, character)| character == separator).map(|(index, _)| index);
    let mut start = 0;
    let element = |end| text[std::mem::replace(&mut start, end + 1)..end].trim();
    ends.chain([text.len()]).map(element).filter(|element| !element.is_empty()).collect()
}

/// If the text starts with one of these brackets: what they hold, and what follows. Otherwise nothing, and the text.
pub fn bracketed<'a>(text: &'a str, brackets: &str) -> (&'a str, &'a str) {
    let text = text.trim();
    match outermost(text).nth(1) {
        Some((end, _)) if text.starts_with(|first| brackets.contains(first)) => (&text[1..end], text[end + 1..].trim()),
        _ => ("", text),
    }
}

/// The name at the start of the text, and what follows.
pub fn name(text: &str) -> (&str, &str) {
    text.split_at(text.find(|character: char| !character.is_alphanumeric() && character != '_').unwrap_or(text.len()))
}

/// The text before a `where` clause, and the clause's bounds.
pub fn bounds(text: &str) -> (&str, &str) {
    text.split_once("where ").map_or((text, ""), |(before, bounds)| (before.trim(), bounds))
}
