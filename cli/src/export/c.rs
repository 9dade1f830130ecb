//! A profile as a `const ck_profile_t`.

use cellkeeper_core::gauge::Profile;

use super::{comment_text, joined, Identifier};
use crate::profile_file::{fields, Field, Value};

const VALUES_PER_LINE: usize = 12;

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
    let block = |lines: Vec<String>| format!("{{\n        {},\n    }}", lines.join(",\n        "));
    let value = match value {
        Value::Number(number) => number.to_string(),
        Value::List(list) => block(list.chunks(VALUES_PER_LINE).map(joined).collect()),
        Value::Table(rows) => block(rows.iter().map(|row| format!("{{{}}}", joined(row))).collect()),
    };
    format!("    /* {meaning} */\n    .{name} = {value},\n")
}
