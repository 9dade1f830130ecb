//! Properties and their values in words.

use cellkeeper_core::describe::{ConstantSet, PropertyInfo};
use cellkeeper_core::Error;
use heck::ToSnakeCase;

use super::driver::Unknown;

/// The ending of a property's name, the unit to show, and how many of the first make one of the second.
const UNITS: [(&str, &str, f64); 12] = [
    ("_uv", "V", 1e6),
    ("_ua", "mA", 1e3),
    ("_uah", "mAh", 1e3),
    ("_mdegc", "°C", 1e3),
    ("_mpct", "%", 1e3),
    ("_s", "s", 1.0),
    ("_ms", "ms", 1.0),
    ("_us", "µs", 1.0),
    ("_hz", "Hz", 1.0),
    ("_ohm", "Ω", 1.0),
    ("_mohm", "mΩ", 1.0),
    ("_uohm", "mΩ", 1e3),
];
const SWITCH_ENDING: &str = "_enable";

/// The property's name without its unit.
pub fn name(property: &PropertyInfo) -> String {
    let name = property.constant.name.to_snake_case();
    let mut endings = UNITS.iter().map(|unit| unit.0).chain([SWITCH_ENDING]);
    endings.find_map(|ending| name.strip_suffix(ending)).unwrap_or(&name).replace('_', " ")
}

pub fn value(property: &PropertyInfo, value: Result<i32, Unknown>) -> String {
    let name = property.constant.name.to_snake_case();
    match (value, property.values, UNITS.iter().find(|unit| name.ends_with(unit.0))) {
        (Err(unknown), ..) => reason(unknown),
        (Ok(value), Some(set), _) => member(set, value),
        (Ok(value), _, Some((_, unit, per_unit))) => format!("{} {unit}", f64::from(value) / per_unit),
        (Ok(0), ..) if name.ends_with(SWITCH_ENDING) => "off".into(),
        (Ok(1), ..) if name.ends_with(SWITCH_ENDING) => "on".into(),
        (Ok(value), ..) => value.to_string(),
    }
}

pub fn reason(unknown: Unknown) -> String {
    match unknown {
        Unknown::Needs(address) => format!("unknown without register {address:#04x}"),
        Unknown::NotInRegisters => "not in the registers".into(),
        Unknown::Refused(Error::NotReady) => "no valid reading".into(),
        Unknown::Refused(Error::Interlock) => "not in use".into(),
        Unknown::Refused(Error::Undocumented) => "undocumented code".into(),
        Unknown::Refused(error) => error.to_string(),
    }
}

pub fn member(set: &ConstantSet, value: i32) -> String {
    let constant = set.constants.iter().find(|constant| constant.value == i64::from(value));
    constant.map_or(value.to_string(), |constant| spaced(constant.name))
}

/// The bits that are set, or `none`.
pub fn members(set: &ConstantSet, bits: u32) -> String {
    let set_bits = set.constants.iter().filter(|constant| constant.value & i64::from(bits) != 0);
    set_bits
        .map(|constant| spaced(constant.name))
        .reduce(|list, name| format!("{list}, {name}"))
        .unwrap_or("none".into())
}

fn spaced(name: &str) -> String {
    name.to_snake_case().replace('_', " ")
}
