//! Counts the names in a log's messages, and decides which of them become columns.

use std::collections::HashMap;

use super::message::{is_prefix, Field, Message};
use crate::input::{quoted, split_unit, starts_with_number};
use crate::log::choice::{is_foreign, looks_like_current, named, rank};
use crate::log::names::{Label, Role, Stated};
use crate::log::options::LogOptions;
use crate::log::units::Quantity;

const MAX_SERIES: usize = 10_000;
const MAX_COLUMNS: usize = 200;
const MAX_NAME_BYTES: usize = 200;
/// A name that comes this many times less often than the voltage is of another message.
const RARE_BELOW: u64 = 4;
const ROLES: [Role; 6] =
    [Role::Voltage, Role::Current, Role::CurrentIn, Role::CurrentOut, Role::Temperature, Role::Time];

/// The values that go by one name under one tag.
pub struct Series {
    tag: String,
    /// With the unit of the first value, unless it has its own.
    name: String,
    pub first_line: u64,
    pub count: u64,
    numbers: u64,
    /// How often it came first after a pause, as the first value of a sample does.
    pub opens: u64,
    /// How often the message before did not hold it.
    runs: u64,
    last_message: u64,
    is_alone: bool,
    pub is_listed: bool,
    pub role: Option<Role>,
}

/// A series that becomes a column.
pub struct Chosen {
    pub series: usize,
    pub name: String,
    pub role: Option<Role>,
}

#[derive(Default)]
pub struct Census {
    pub series: Vec<Series>,
    indices: HashMap<String, usize>,
    pub messages: u64,
    /// The time of the last message to the second, if it held a reading.
    previous_time: Option<String>,
}

/// `Battery: 4.1 V` and `Battery: 85 %` are two series.
fn key(field: &Field) -> String {
    let unit = unit_of(field);
    format!("{}\n{}\n{:?}{}", field.tag, field.name, Quantity::of_unit(unit), unit == "%")
}

fn unit_of(field: &Field) -> &str {
    Some(split_unit(&field.value).1)
        .filter(|_| starts_with_number(&field.value) && !field.value.contains(':'))
        .unwrap_or_default()
}

/// The role that a flag gives the name, or else the first that it fits.
fn role_of(name: &str, options: &LogOptions) -> Option<Role> {
    let is_flagged = |role: &Role| {
        let wanted = match role {
            Role::CurrentOut => options.discharge_current_column.as_deref(),
            Role::CurrentIn => None,
            _ => options.column(role.quantity()),
        };
        wanted.is_some_and(|wanted| wanted.parse::<u32>().is_err() && !named(&[name.into()], wanted).is_empty())
    };
    ROLES.into_iter().find(is_flagged).or_else(|| ROLES.into_iter().find(|&role| rank(role, name).is_some()))
}

impl Series {
    fn new(field: &Field, message: &Message, options: &LogOptions) -> Self {
        let unit = unit_of(field);
        let is_unsaid = |quantity| !matches!(Label::parse(&field.name, quantity).unit, Stated::Unit(_));
        let name = match unit == "%" || Quantity::of_unit(unit).is_some_and(is_unsaid) {
            true => format!("{} ({unit})", field.name).trim_start().into(),
            false => field.name.clone(),
        };
        let (tag, first_line, is_listed) = (field.tag.clone(), message.line, message.is_listed);
        let role = role_of(&name, options).or_else(|| role_of(&format!("{tag} {name}"), options));
        let (count, numbers, opens, runs, last_message) = (0, 0, 0, 0, 0);
        Self { tag, name, first_line, count, numbers, opens, runs, last_message, is_alone: true, is_listed, role }
    }

    fn full_name(&self) -> String {
        format!("{} {}", self.tag, self.name).trim_start().into()
    }

    pub fn is_prefix(&self) -> bool {
        is_prefix(self.name.split(" (").next().unwrap_or_default())
    }

    /// Whether its readings come in one block after another, as a database dumps them.
    fn is_in_blocks(&self) -> bool {
        self.is_alone && self.runs * 10 < self.count
    }
}

impl Census {
    pub fn add(&mut self, message: &Message, options: &LogOptions) {
        self.messages += 1;
        let is_reading = |field: &&Field| !field.is_prefix() && starts_with_number(&field.value);
        let readings = message.fields.iter().filter(is_reading).count();
        let time =
            message.fields.iter().find(|field| field.is_prefix()).map_or("", |field| to_the_second(&field.value));
        let mut opens = self.previous_time.as_deref() != Some(time);
        self.previous_time = (readings > 0).then(|| time.into());
        for field in message.fields.iter().filter(|field| field.tag.len() + field.name.len() <= MAX_NAME_BYTES) {
            let (key, next) = (key(field), self.series.len());
            if next < MAX_SERIES && !self.indices.contains_key(&key) {
                self.indices.insert(key.clone(), next);
                self.series.push(Series::new(field, message, options));
            }
            let Some(series) = self.indices.get(&key).map(|&index| &mut self.series[index]) else { continue };
            series.count += 1;
            series.numbers += u64::from(starts_with_number(&field.value));
            series.opens += u64::from(!field.is_prefix() && std::mem::take(&mut opens));
            series.runs += u64::from(std::mem::replace(&mut series.last_message, self.messages) + 1 != self.messages);
            series.is_alone &= readings <= 1;
        }
    }

    pub fn index_of(&self, field: &Field) -> Option<usize> {
        self.indices.get(&key(field)).copied()
    }

    /// The commonest voltage, by preference one that is not another part's.
    pub fn voltage(&self) -> Option<&Series> {
        let voltages = self.series.iter().filter(|series| series.role == Some(Role::Voltage) && series.numbers > 1);
        let most = voltages.clone().map(|series| series.count).max()?;
        let common = voltages.filter(|series| series.count * RARE_BELOW >= most);
        common.rev().max_by_key(|series| (!is_foreign(&series.full_name()), series.count))
    }

    /// For a log that names its voltage in an unknown way.
    pub fn commonest(&self) -> Option<&Series> {
        let named = self.series.iter().filter(|series| !series.is_prefix() && !series.name.starts_with('('));
        named.filter(|series| series.numbers > 2 + self.messages / 100).max_by_key(|series| series.numbers)
    }

    /// Whether each reading has a time of its own, by which it must be joined to the others.
    pub fn is_sparse(&self, main: &Series) -> bool {
        let has = |test: &dyn Fn(&Series) -> bool| self.series.iter().any(test);
        let is_another_block = |series: &Series| series.role == Some(Role::Current) && series.is_in_blocks();
        has(&|series| series.role == Some(Role::Time))
            && (main.is_listed || main.is_in_blocks() && has(&is_another_block))
    }

    /// The columns, and a warning of any current that is not among them.
    pub fn columns(&self, main: &Series, options: &LogOptions) -> (Vec<Chosen>, Option<String>) {
        let is_sparse = self.is_sparse(main);
        let is_common = |series: &Series| is_sparse || series.count * RARE_BELOW >= main.count;
        let is_kept = |series: &Series| {
            let has_common_rival = || self.series.iter().any(|other| other.role == series.role && is_common(other));
            let is_flagged =
                |wanted: &Option<String>| wanted.as_ref().is_some_and(|wanted| *wanted == series.full_name());
            match series.role {
                _ if is_flagged(&options.current_column) => true,
                Some(Role::Time) => {
                    is_common(series)
                        && (series.is_prefix() || series.count <= 2 * main.count || series.tag == main.tag || is_sparse)
                }
                _ if is_common(series) => true,
                Some(Role::Temperature) => !has_common_rival(),
                Some(Role::Current) => series.tag == main.tag && series.count > 2 && !has_common_rival(),
                Some(Role::CurrentIn | Role::CurrentOut) => series.tag == main.tag && series.count > 2,
                _ => series.name == "mode" && series.tag == main.tag,
            }
        };
        let (mut kept, dropped): (Vec<usize>, Vec<usize>) =
            (0..self.series.len()).partition(|&index| is_kept(&self.series[index]));
        kept.sort_by_key(|&index| (self.series[index].role.is_none(), index));
        kept.truncate(MAX_COLUMNS);
        let chosen = kept.iter().map(|&index| {
            let series = &self.series[index];
            let is_twin = |other: &Series| {
                other.name == series.name
                    || (other.role, series.role) == (Some(Role::Voltage), Some(Role::Voltage))
                        && other.tag != series.tag
            };
            let has_twin = kept.iter().any(|&other| other != index && is_twin(&self.series[other]));
            let is_elsewhere = series.tag != main.tag && is_foreign(&series.full_name());
            let needs_tag = has_twin
                || is_elsewhere
                || role_of(&series.name, options) != series.role
                || !is_common(series) && series.role == Some(Role::Current);
            let name = if needs_tag { series.full_name() } else { series.name.clone() };
            Chosen { series: index, role: role_of(&name, options), name }
        });
        let currents =
            dropped.iter().map(|&index| self.series[index].full_name()).filter(|name| looks_like_current(name));
        let currents: Vec<String> = currents.take(8).map(|name| quoted(&name)).collect();
        let warning =
            format!("warning: not using {}, which is seldom logged, as the cell's current", currents.join(" or "));
        (chosen.collect(), (!currents.is_empty()).then_some(warning))
    }
}

/// A stamp without its fraction, or a count of milliseconds without its last three digits.
fn to_the_second(time: &str) -> &str {
    match time.strip_suffix("ms") {
        Some(digits) => digits.get(..digits.len().saturating_sub(3)).unwrap_or(digits),
        None => time.rsplit_once('.').map_or(time, |(whole, _)| whole),
    }
}
