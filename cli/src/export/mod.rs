//! A profile as source code for firmware.

pub mod axp2585;
pub mod c;

/// The words that C23 and C++ reserve, and that a profile might plausibly be called.
const RESERVED: &str =
    "alignas alignof asm auto bool break case char class const constexpr continue default delete do \
    double else enum extern false float for goto if inline int long main namespace new nullptr offsetof operator \
    private protected public register restrict return short signed sizeof static static_assert struct switch template \
    this thread_local true typedef typeof typeof_unqual union unsigned virtual void volatile while NULL";

/// A name that is safe to define in C.
#[derive(Clone)]
pub struct Identifier(String);

impl Identifier {
    pub fn parse(text: &str) -> Result<Self, String> {
        let is_word = text.chars().all(|c| c.is_ascii_alphanumeric() || c == '_');
        if !is_word || !text.starts_with(|c: char| c.is_ascii_alphabetic()) {
            return Err("a C name is a letter, then letters, digits and underscores".into());
        }
        let is_library_name = text.to_ascii_lowercase().starts_with("ck_") || text.ends_with("_t");
        if is_library_name || RESERVED.split(' ').any(|word| word == text) {
            return Err("C or the library reserves this name".into());
        }
        Ok(Self(text.into()))
    }
}

/// `text` without whatever could end a C comment, open another, or join two lines.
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
        assert!(Identifier::parse("lg_hg2").is_ok());
        for text in ["", "18650", "a b", "a;int b", "zelle_ä", "_cell", "int", "ck_gauge_init", "uint8_t"] {
            assert!(Identifier::parse(text).is_err(), "{text}");
        }
    }

    #[test]
    fn a_file_name_stays_inside_its_comment() {
        assert_eq!(comment_text("a*/b/*??/\\\nc.toml"), "a__b_______c.toml");
    }
}
