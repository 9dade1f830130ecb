//! A profile as a Rust constant.

use cellkeeper_core::gauge::Profile;

use super::{comment_text, initialiser, Identifier};
use crate::profile_file::{fields, Field};

/// The source suits both a module of its own and `include!`. `origin` is the name of the profile's file.
pub fn source(profile: &Profile, Identifier(name): &Identifier, origin: &str) -> String {
    let assignments: String = fields(profile).iter().map(assignment).collect();
    let allowance = if name.contains(char::is_lowercase) { "#[allow(non_upper_case_globals)]\n" } else { "" };
    // `Profile` may gain fields, so no other crate can write it as a literal. No identifier can clash with `_cell`.
    format!(
        "/// A cell profile, written by `cellkeeper export` from `{origin}`.\n\
         #[rustfmt::skip]\n\
         {allowance}\
         pub const {name}: cellkeeper_core::gauge::Profile = {{\n    \
             let mut _cell = cellkeeper_core::gauge::Profile::GENERIC;\n\
             {assignments}    \
             _cell\n\
         }};\n",
        origin = comment_text(origin)
    )
}

fn assignment(Field { name, meaning, value }: &Field) -> String {
    format!("    // {meaning}\n    _cell.{name} = {};\n", initialiser(value, ['[', ']']))
}
