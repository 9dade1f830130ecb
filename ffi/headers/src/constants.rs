//! The core's constants as C macros.

use cellkeeper_core::describe::{ChipInfo, Constant, ConstantSet, Kind};
use heck::ToShoutySnakeCase;

pub fn render(sets: &[ConstantSet]) -> String {
    sets.iter().map(|set| render_set(set, |_| String::new())).collect()
}

/// A chip's sets, with each property's access and the names of its values.
pub fn render_chip(chip: &ChipInfo) -> String {
    let note = |constant: &Constant| {
        let property = chip.own_properties.iter().find(|property| property.constant.value == constant.value);
        property.map_or_else(String::new, |property| {
            let values = property.values.map(|set| format!(" A CK_{}_ value.", set.prefix)).unwrap_or_default();
            format!("{values}{}", if property.is_writable() { "" } else { " Read only." })
        })
    };
    let set = |set: &ConstantSet| match set.kind {
        Kind::Property => render_set(set, note),
        _ => render_set(set, |_| String::new()),
    };
    chip.sets.iter().map(set).collect()
}

fn render_set(set: &ConstantSet, note: impl Fn(&Constant) -> String) -> String {
    let mut text = format!("\n{}\n", comment(set.doc).replacen("/**", "/*", 1));
    for constant in set.constants {
        let value = match set.kind {
            Kind::Property if constant.value < 0x100 => format!("{}u", constant.value),
            Kind::Property | Kind::Bit => format!("{:#06X}u", constant.value),
            Kind::Flag => format!("{:#014X}ull", constant.value),
            _ if constant.value < 0 => format!("({})", constant.value),
            _ => constant.value.to_string(),
        };
        let name = ["CK", set.prefix, &constant.name.to_shouty_snake_case()].join("_").replace("__", "_");
        text += &comment(&format!("{}{}", constant.doc.trim_end(), note(constant)));
        text += &format!("#define {name} {value}\n");
    }
    text
}

/// A doc comment. The space that starts each line of a Rust doc comment is dropped.
pub fn comment(doc: &str) -> String {
    let margin = usize::from(doc.starts_with(' '));
    let lines: Vec<&str> = doc.trim_end().lines().map(|line| line.get(margin..).unwrap_or_default()).collect();
    match lines.as_slice() {
        [line] => format!("/** {line} */\n"),
        _ => {
            let body: String = lines.iter().map(|line| format!(" * {line}").trim_end().to_owned() + "\n").collect();
            format!("/**\n{body} */\n")
        }
    }
}
