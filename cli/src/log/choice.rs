//! Ranks the columns that may hold a quantity, among them long names such as `sensor.shed_battery_voltage`.

use super::names::{is_among, Label, Role, Stated};
use super::options::LogOptions;
use super::units::Quantity;

const BATTERY: &str = "battery batt bat cell lipo akku vbat ibat tbat";
/// Words that make a quantity some other part's, or a setting.
const FOREIGN: &str = "usb vbus vin input solar panel pv grid mains supply rail sys vsys system output shunt ref aux \
                       cpu mcu chip die core board pcb internal wifi radio modem motor led outdoor outside \
                       set setpoint target limit max min nominal rated cutoff end start initial final oneset open \
                       charge charging chg discharge discharging dchg load sleep step cycle loop remaining delta";
/// Words that may follow the quantity.
const TRAILING: &str = "value mean avg average last now measured battery batt bat cell";
/// Every plain name ranks before every long one.
const LONG_NAME_RANK: usize = 1000;

pub fn names_battery(name: &str) -> bool {
    words_of(name).iter().any(|word| is_battery(word))
}

fn is_battery(word: &str) -> bool {
    is_among(word.trim_end_matches(|c: char| c.is_ascii_digit()), BATTERY)
}

/// Only the words after the last mention of the battery count, as in `solar_lamp_battery_voltage`.
pub fn is_foreign(name: &str) -> bool {
    has_foreign_word(&words_of(name))
}

fn has_foreign_word(words: &[String]) -> bool {
    words.iter().rev().take_while(|word| !is_battery(word)).any(|word| is_among(word, FOREIGN))
}

fn words_of(name: &str) -> Vec<String> {
    Label::parse(name, Quantity::Voltage).words
}

/// If `name` ends in a name for `role`, the words before that, which say whose quantity it is.
fn owner(role: Role, name: &str) -> Option<Vec<String>> {
    let Label { words, unit, .. } = Label::parse(name, role.quantity());
    let is_trailing = |word: &&String| is_among(word, TRAILING) || word.parse::<u32>().is_ok();
    let end = words.len() - words.iter().rev().take_while(is_trailing).count();
    let is_name = |start: &usize| {
        let name = words[*start..end].concat();
        is_among(&name, role.names()) && role.rank(&name).is_some()
    };
    let start = match (end.saturating_sub(2)..end).find(is_name) {
        Some(start) => start,
        None if matches!(unit, Stated::Unit(_)) && is_battery(words.last()?) && ends_in_unit(role) => end,
        None => return None,
    };
    let owner = [&words[..start], &words[end..]].concat();
    (!has_foreign_word(&owner)).then_some(owner)
}

fn ends_in_unit(role: Role) -> bool {
    matches!(role, Role::Voltage | Role::Current | Role::Temperature)
}

/// How well `name` fits `role`, as a plain or a long name: 0 is best.
pub fn rank(role: Role, name: &str) -> Option<usize> {
    if !name.contains(char::is_alphabetic) {
        return None;
    }
    role.rank(name).or_else(|| owner(role, name).map(|_| LONG_NAME_RANK + usize::from(!names_battery(name))))
}

pub fn is_plain(rank: usize) -> bool {
    rank < LONG_NAME_RANK
}

/// The columns that a flag's value names, with their ranks: by number, by whole name, or by one word of the name.
pub fn named(names: &[String], wanted: &str) -> Vec<(usize, usize)> {
    let (number, wanted) = (wanted.parse::<usize>().ok(), wanted.trim().to_lowercase());
    let rank = |index: usize| {
        let name = names[index].to_lowercase();
        let without_unit = name.rsplit_once(" (").map_or(name.as_str(), |(name, _)| name);
        let has_word = number.is_none() && name.split([' ', '{']).any(|word| word == wanted);
        [name == wanted || number == Some(index + 1), without_unit == wanted, has_word].iter().position(|&is| is)
    };
    ranked(names.len(), rank)
}

fn ranked(count: usize, rank: impl Fn(usize) -> Option<usize>) -> Vec<(usize, usize)> {
    let mut ranked: Vec<_> = (0..count).filter_map(|index| Some((rank(index)?, index))).collect();
    ranked.sort_unstable();
    ranked
}

/// The rank and index of each column that fits `role`, best first.
pub fn candidates(names: &[String], role: Role, options: &LogOptions) -> Vec<(usize, usize)> {
    let wanted = match role {
        Role::CurrentOut if options.current_column.is_some() => {
            options.discharge_current_column.as_deref().or(Some("none"))
        }
        _ => options.column(role.quantity()),
    };
    match wanted {
        Some("none") => Vec::new(),
        Some(wanted) => named(names, wanted),
        None => ranked(names.len(), |index| rank(role, &names[index])),
    }
}

/// Whether the long name `name` is of the same device as the voltage.
pub fn shares_owner(role: Role, name: &str, voltage: &str) -> bool {
    let device = words_of(voltage);
    owner(role, name).is_some_and(|owner| owner.iter().all(|word| is_battery(word) || device.contains(word)))
}

pub fn looks_like_current(name: &str) -> bool {
    const WORDS: &str = "current curr amps amperage strom ibat ibatt ichg idis iload iin iout isys ibus";
    let Label { words, unit, .. } = Label::parse(name, Quantity::Current);
    let is_word = |word: &String| is_among(word, WORDS) || word.ends_with("current") || word.ends_with("电流");
    match unit {
        Stated::Unit(_) => true,
        _ => words.iter().any(is_word) || words.iter().any(|word| word == "i"),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn long_names_fit_unless_they_are_of_something_else() {
        for name in ["sensor.solar_lamp_battery_voltage", "home/node/vbat", "node_battery_volts{job=\"a/b\"}"] {
            assert!(rank(Role::Voltage, name).is_some(), "{name}");
        }
        for name in ["sensor.node_usb_voltage", "battery_voltage_max", "Shunt Voltage (mV)", "End Voltage(V)"] {
            assert_eq!(rank(Role::Voltage, name), None, "{name}");
        }
        assert_eq!(rank(Role::Current, "hall current_temperature"), None);
    }

    #[test]
    fn another_devices_quantity_is_not_the_cells() {
        let shares = |name| shares_owner(Role::Current, name, "sensor.node_1_battery_voltage");
        assert!(shares("sensor.node_1_current") && shares("sensor.node_1_battery_current"));
        assert!(!shares("sensor.node_2_battery_current") && !shares("sensor.kettle_current"));
    }
}
