//! Lists with a row for each reading, in which one column names the quantity and another holds its value.

use anyhow::Result;

use super::message::{Field, Message, Visit, LOG_TIME};
use crate::input::{starts_with_number, Head, Source};
use crate::log::choice::{candidates, rank};
use crate::log::column::is_blank;
use crate::log::names::{is_among, is_identity, letters, Role};
use crate::log::options::LogOptions;
use crate::log::units::Quantity;

/// The names of columns, in lower case and without punctuation.
const VALUE: &str = "value val state reading measurevalue numericvalue payload mean wert messwert";
const UNIT: &str = "unit units uom unitofmeasurement attributesunitofmeasurement einheit";
/// From the general to the particular, since a long name is judged by its end.
const NAMING: &str = "measurement topic sensor series feed feedkey item tag entity entityid statisticid name itemname \
                      tagname sensorname metricname metric measurename signal parameter variable quantity property \
                      attribute key field type";

fn position(words: &str, name: &str) -> Option<usize> {
    let name = letters(name);
    words.split(' ').position(|word| word == name)
}

fn best(words: &str, names: impl Iterator<Item = impl AsRef<str>>) -> Option<usize> {
    names
        .enumerate()
        .filter_map(|(index, name)| Some((position(words, name.as_ref())?, index)))
        .min()
        .map(|best| best.1)
}

fn is_naming(name: &str) -> bool {
    is_among(&letters(name), NAMING) || is_identity(name)
}

/// The time and the value, if these are the names of a list's columns.
fn key_columns(names: &[String], options: &LogOptions) -> Option<[usize; 2]> {
    let value = best(VALUE, names.iter()).filter(|_| names.len() > 2 || names.iter().any(|name| is_naming(name)))?;
    Some([candidates(names, Role::Time, options).first().map_or(value, |best| best.1), value])
}

pub fn find_header(source: &Source, options: &LogOptions) -> Result<Option<Head>> {
    let head = Head::find(source, |names| key_columns(names, options)).ok().flatten();
    Ok(head.filter(|head| !head.first_row.is_empty()))
}

pub fn each_row(source: &Source, head: &Head, options: &LogOptions, visit: Visit) -> Result<()> {
    let (mut rows, mut names) = (head.rows(source)?, head.names.clone());
    while rows.advance()? {
        let row: Vec<String> = rows.fields().map(str::to_owned).collect();
        // InfluxDB starts another table wherever the columns change.
        if !row.iter().any(|field| starts_with_number(field)) && key_columns(&row, options).is_some() {
            names = row;
            continue;
        }
        if row.iter().skip(names.len()).any(|field| !field.is_empty()) {
            let cause = format!("the row has {} fields, the header {}", row.len(), names.len());
            anyhow::ensure!(
                options.skip_bad_rows,
                rows.error(format!("{cause}; --skip-bad-rows leaves such rows out"))
            );
            continue;
        }
        let fields = names.iter().zip(row).map(|(name, value)| Field::new(name, value)).collect();
        let (line, is_suspect) = (rows.line(), !rows.lines().was_terminated());
        if !visit(&named_by_value(Message { line, fields, is_suspect, ..Message::default() }))? {
            break;
        }
    }
    Ok(())
}

/// Turns `name=voltage value=4.1` into `voltage=4.1`, and leaves any other message as it is.
pub fn named_by_value(mut message: Message) -> Message {
    let names = || message.fields.iter().map(|field| &field.name);
    let Some(value) = best(VALUE, names()) else { return message };
    let is_wide = names().any(|name| rank(Role::Voltage, name).is_some());
    let mut name = series_name(&message.fields);
    let value = &message.fields[value];
    // A `state` beside other readings is a mode.
    if is_wide || name.is_empty() || (!starts_with_number(&value.value) && !is_blank(&value.value)) {
        return message;
    }
    // Home Assistant files its readings in InfluxDB under their unit.
    let is_unit = |field: &&Field| is_among(&letters(&field.name), UNIT) || is_filed_unit(field);
    if let Some(unit) = message.fields.iter().find(is_unit).filter(|unit| !unit.value.is_empty()) {
        name = format!("{name} ({})", unit.value);
    }
    let reading = Field::new(name, if value.value.is_empty() { "unknown" } else { &value.value });
    message.fields.retain(|field| field.is_prefix() || Role::Time.rank(&field.name).is_some());
    message.fields.push(reading);
    Message { is_listed: true, ..message }
}

fn is_filed_unit(field: &Field) -> bool {
    letters(&field.name) == "measurement" && Quantity::of_unit(&field.value).is_some()
}

/// The values of the fields that say what was measured, and on which device.
pub fn series_name(fields: &[Field]) -> String {
    let is_part =
        |field: &&Field| is_naming(&field.name) && !["", "value"].contains(&&field.value[..]) && !is_filed_unit(field);
    let mut parts: Vec<&Field> = fields.iter().filter(is_part).collect();
    if parts.is_empty() {
        // A column of any name will do, if it names a quantity.
        let is_quantity = |text: &str| {
            [Role::Voltage, Role::Current, Role::Temperature].iter().any(|&role| rank(role, text).is_some())
        };
        parts.extend(fields.iter().find(|field| {
            !is_among(&letters(&field.name), UNIT) && !starts_with_number(&field.value) && is_quantity(&field.value)
        }));
    }
    parts.sort_by_key(|field| position(NAMING, &field.name));
    parts.iter().map(|field| &field.value[..]).collect::<Vec<_>>().join(" ")
}

/// A line as Prometheus and Graphite write it: a name with any labels, a value and a Unix time.
pub fn metric(line: &str) -> Option<Message> {
    let (rest, time) = line.trim().rsplit_once(' ')?;
    let (name, value) = rest.trim_end().rsplit_once(' ')?;
    let time = time.trim_matches(['@', '[', ']']);
    let (bare, labels) = name.split_once('{').unwrap_or((name, ""));
    if time.parse::<f64>().ok()? < 1e9 || value.parse::<f64>().is_err() || bare.contains([' ', '=', '#']) {
        return None;
    }
    let labels = labels.split([',', '}']).filter_map(|label| label.split_once('='));
    let labels: Vec<Field> = labels.map(|(key, value)| Field::new(key.trim(), value.trim_matches('"'))).collect();
    let name = format!("{} {bare}", series_name(&labels));
    let fields = vec![Field::new(LOG_TIME, time), Field::new(name.trim(), value)];
    Some(Message { fields, is_listed: true, ..Message::default() })
}
