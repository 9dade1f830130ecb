//! A profile as a `const ck_profile_t`.

use cellkeeper_core::gauge::Profile;

use super::{comment_text, initialiser, Identifier};
use crate::profile_file::{fields, Field};

/// `origin` is the name of the profile's file.
pub fn source(profile: &Profile, Identifier(name): &Identifier, origin: &str) -> String {
    let members: String = fields(profile).iter().map(member).collect();
    format!(
        "/* A cell profile, written by `cellkeeper export` from {origin}. */\n\
         #include <cellkeeper.h>\n\
         \n\
         extern const ck_profile_t {name};\n\
         \n\
         const ck_profile_t {name} = {{\n    .size = sizeof(ck_profile_t),\n{members}}};\n",
        origin = comment_text(origin)
    )
}

fn member(Field { name, meaning, value }: &Field) -> String {
    format!("    /* {meaning} */\n    .{name} = {},\n", initialiser(value, ['{', '}']))
}
