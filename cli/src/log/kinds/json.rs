//! JSON: an object on each line, alone or after a prefix, or one document that lists them.

use std::io::{BufReader, Read};

use anyhow::{ensure, Result};
use serde_json::{Map, Value};

use super::console;
use super::listed::{named_by_value, series_name};
use super::message::{Field, Message, Visit, LOG_TIME};
use super::token::plain_text;
use crate::input::Source;

/// A document is parsed in memory, where it takes some twenty times its size.
const MAX_DOCUMENT_BYTES: u64 = 16 << 20;
/// The keys under which a system's log or a broker keeps the text that firmware wrote.
const TEXT_KEYS: [&str; 5] = ["message", "msg", "payload", "log", "line"];

/// What Python and `printf` write although JSON forbids it.
const LAPSES: [(&str, &str); 7] = [
    ("-Infinity", "null"),
    ("Infinity", "null"),
    ("NaN", "null"),
    (":nan", ":null"),
    (": nan", ":null"),
    (",}", "}"),
    (", }", "}"),
];

type Object = Map<String, Value>;

pub fn starts_lines(source: &Source) -> Result<bool> {
    Ok(String::from_utf8_lossy(&source.start()?).contains("{\""))
}

/// None unless the whole file is one array or object.
pub fn document(source: &Source) -> Result<Option<Value>> {
    let start = source.start()?;
    let mark = if start.starts_with("\u{FEFF}".as_bytes()) { 3 } else { 0 };
    if !matches!(start[mark..].trim_ascii_start(), [b'[' | b'{', ..]) {
        return Ok(None);
    }
    let mut reader = BufReader::new(source.bytes()?);
    reader.seek_relative(mark as i64)?;
    match serde_json::from_reader(reader.take(MAX_DOCUMENT_BYTES)) {
        Ok(document) => Ok(Some(document)),
        Err(error) => {
            ensure!(
                !error.is_eof() || source.size_bytes() <= MAX_DOCUMENT_BYTES,
                "{}: the JSON document is larger than the limit of {} MiB; write one object a line",
                source.name,
                MAX_DOCUMENT_BYTES >> 20
            );
            Ok(None)
        }
    }
}

pub fn each_in_document(document: &Value, visit: Visit) -> Result<()> {
    let mut outcome = Ok(true);
    walk(document, &mut |message| {
        if matches!(outcome, Ok(true)) {
            outcome = visit(&Message { line: 1, ..named_by_value(message) });
        }
    });
    outcome.map(drop)
}

/// None if the line holds no object.
pub fn in_line(line: &str) -> Option<Vec<Message>> {
    let start = line.find('{')?;
    let parse = |text: &str| serde_json::Deserializer::from_str(text).into_iter::<Value>().next()?.ok();
    let mended = || LAPSES.iter().fold(line[start..].to_owned(), |text, (lapse, mended)| text.replace(lapse, mended));
    let object = parse(&line[start..]).or_else(|| parse(&mended()))?;
    let ((times, tag), mut messages) = (console::read_prefix(&line[..start]), Vec::new());
    walk(&object, &mut |mut message| {
        for field in message.fields.iter_mut().filter(|field| field.tag.is_empty() && !field.is_prefix()) {
            field.tag.clone_from(&tag);
        }
        message.fields.splice(..0, times.iter().cloned());
        messages.push(message);
    });
    Some(messages)
}

/// The object is a message, and so is each object in a list within it.
fn walk(value: &Value, emit: &mut dyn FnMut(Message)) {
    match value {
        Value::Array(items) => items.iter().for_each(|item| walk(item, emit)),
        Value::Object(object) if object.contains_key("metric") && object.contains_key("values") => series(object, emit),
        Value::Object(object) => {
            let mut fields = Vec::new();
            flatten(object, "", &mut fields);
            emit(Message { fields, ..Message::default() });
            walk_lists(object, emit);
        }
        _ => {}
    }
}

fn walk_lists(object: &Object, emit: &mut dyn FnMut(Message)) {
    for value in object.values() {
        match value {
            Value::Object(inner) => walk_lists(inner, emit),
            list => walk(list, emit),
        }
    }
}

/// Prometheus gives pairs of time and value, and VictoriaMetrics a list of each.
fn series(object: &Object, emit: &mut dyn FnMut(Message)) {
    let labels = object["metric"].as_object().into_iter().flatten().map(|(key, value)| Field::new(key, text_of(value)));
    let name = series_name(&labels.collect::<Vec<_>>());
    for (index, item) in object["values"].as_array().into_iter().flatten().enumerate() {
        let (time, value) = object.get("timestamps").map_or((&item[0], &item[1]), |times| (&times[index], item));
        let fields = vec![Field::new(LOG_TIME, text_of(time)), Field::new(name.clone(), text_of(value))];
        emit(Message { fields, is_listed: true, ..Message::default() });
    }
}

fn flatten(object: &Object, path: &str, fields: &mut Vec<Field>) {
    for (key, value) in object {
        let name = format!("{path}{key}");
        match value {
            Value::Object(inner) => match (inner.get("value"), inner.get("unit").or(inner.get("units"))) {
                (Some(value), Some(unit)) => fields.push(Field::new(name, text_of(value) + &text_of(unit))),
                _ => flatten(inner, &format!("{name}."), fields),
            },
            Value::Array(_) => {}
            Value::String(text) if TEXT_KEYS.iter().any(|known| key.eq_ignore_ascii_case(known)) => {
                match serde_json::from_str::<Value>(text) {
                    Ok(Value::Object(inner)) => flatten(&inner, "", fields),
                    Ok(_) => fields.push(Field::new(name, text)),
                    Err(_) => fields.extend(console::read(&plain_text(text)).fields),
                }
            }
            _ if key == "__REALTIME_TIMESTAMP" => fields.push(Field::new(LOG_TIME, text_of(value))),
            _ => fields.push(Field::new(name, text_of(value))),
        }
    }
}

fn text_of(value: &Value) -> String {
    value.as_str().map_or_else(|| value.to_string(), str::to_owned)
}
