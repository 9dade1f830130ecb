//! A profile as source code for firmware.

pub mod axp2585;
pub mod c;
pub mod rust;

use anyhow::{ensure, Result};

use crate::profile_file::Value;

const VALUES_PER_LINE: usize = 12;

/// The words that C23 and C++ reserve, and that a profile might plausibly be called.
const RESERVED_IN_C: &str =
    "alignas alignof asm auto bool break case char class const constexpr continue default delete do \
    double else enum extern false float for goto if inline int long main namespace new nullptr offsetof operator \
    private protected public register restrict return short signed sizeof static static_assert struct switch template \
    this thread_local true typedef typeof typeof_unqual union unsigned virtual void volatile while NULL";

/// The keywords of every edition.
const RESERVED_IN_RUST: &str =
    "abstract as async await become box break const continue crate do dyn else enum extern false final fn for gen if \
    impl in let loop macro match mod move mut override priv pub ref return self Self static struct super trait true try \
    type typeof unsafe unsized use virtual where while yield";

/// A name that is safe to define.
pub struct Identifier(String);

impl Identifier {
    pub fn in_c(text: &str) -> Result<Self> {
        let is_library_name = text.to_ascii_lowercase().starts_with("ck_") || text.ends_with("_t");
        let name = Self::word(text, "C")?;
        ensure!(!is_library_name && !is_among(RESERVED_IN_C, text), "C or the library reserves this name");
        Ok(name)
    }

    pub fn in_rust(text: &str) -> Result<Self> {
        ensure!(!is_among(RESERVED_IN_RUST, text), "Rust reserves this name");
        Self::word(text, "Rust")
    }

    fn word(text: &str, language: &str) -> Result<Self> {
        let is_word = text.chars().all(|c| c.is_ascii_alphanumeric() || c == '_');
        ensure!(
            is_word && text.starts_with(|c: char| c.is_ascii_alphabetic()),
            "a {language} name is a letter, then letters, digits and underscores"
        );
        Ok(Self(text.into()))
    }
}

fn is_among(words: &str, text: &str) -> bool {
    words.split(' ').any(|word| word == text)
}

/// A field's value, with each list between these brackets.
fn initialiser(value: &Value, [open, close]: [char; 2]) -> String {
    let block = |lines: Vec<String>| format!("{open}\n        {},\n    {close}", lines.join(",\n        "));
    match value {
        Value::Number(number) => number.to_string(),
        Value::List(list) => block(list.chunks(VALUES_PER_LINE).map(joined).collect()),
        Value::Table(rows) => block(rows.iter().map(|row| format!("{open}{}{close}", joined(row))).collect()),
    }
}

/// `text` without whatever could end a comment, open another, or join two lines.
fn comment_text(text: &str) -> String {
    text.replace(|c: char| !c.is_ascii_alphanumeric() && !" ._-+,()".contains(c), "_")
}

fn joined<T: ToString>(values: &[T]) -> String {
    values.iter().map(T::to_string).collect::<Vec<_>>().join(", ")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_free_c_name_is_an_identifier() {
        assert!(Identifier::in_c("lg_hg2").is_ok());
        for text in ["", "18650", "a b", "a;int b", "zelle_ä", "_cell", "int", "ck_gauge_init", "uint8_t"] {
            assert!(Identifier::in_c(text).is_err(), "{text}");
        }
    }

    #[test]
    fn a_file_name_stays_inside_its_comment() {
        assert_eq!(comment_text("a*/b/*??/\\\nc.toml"), "a__b_______c.toml");
    }
}
