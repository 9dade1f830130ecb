//! A table whose rows were printed on a console, each after a prefix of time, level and tag, among other messages.

use std::collections::BTreeMap;

use anyhow::Result;

use super::console::{read_prefix, LEVEL_LETTERS};
use super::tabulate::{passed_over, Rewritten};
use super::token::{plain_text, stamp_length};
use crate::input::{starts_with_number, Draft, Source, MAX_TITLE_BYTES, MAX_TITLE_LINES};
use crate::log::choice::candidates;
use crate::log::column::is_blank;
use crate::log::names::{is_among, Role};
use crate::log::options::LogOptions;

const SEPARATORS: [char; 5] = ['\t', ';', ',', '|', ' '];
const LEVELS: &str = "TRACE DEBUG INFO WARN WARNING ERROR";

/// What tells the table's rows from the other lines.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
struct Shape {
    tag: String,
    separator: char,
    width: usize,
}

/// The line's prefix and the rest.
pub fn split(line: &str) -> (&str, &str) {
    let mut rest = line.trim_start();
    while let Some(length) = prefix_part(rest) {
        rest = rest[length..].trim_start();
    }
    line.split_at(line.len() - rest.len())
}

fn prefix_part(text: &str) -> Option<usize> {
    let is_followed =
        |length: &usize| text[*length..].starts_with([' ', '\t', '[', '<']) || text[*length..].starts_with(": ");
    if let Some(length) = stamp_length(text) {
        return Some(length).filter(is_followed);
    }
    if text.starts_with(['[', '<', '(']) {
        let length = text.find([']', '>', ')'])? + 1;
        return Some(length).filter(|length| is_followed(length) || stamp_length(&text[1..]).is_some());
    }
    let (word, after) = text.split_once(' ')?;
    let after = after.trim_start();
    let is_level = is_among(word, LEVELS)
        || (is_among(word, LEVEL_LETTERS) && after.starts_with('(') && starts_with_number(&after[1..]));
    let is_uptime =
        word.parse::<f64>().is_ok() && (after.starts_with('[') || is_among(after.split(' ').next()?, LEVELS));
    let is_unix_time = word.parse::<f64>().is_ok_and(|seconds| seconds > 1.5e9);
    let is_topic = word.contains('/') && !word.contains([',', ';', '\t']);
    let precedes_row = (is_unix_time || is_topic)
        && after.contains([',', ';'])
        && !after.starts_with([',', ';'])
        && !after.contains(' ');
    if is_level
        || is_uptime
        || precedes_row
        || word.ends_with(['>', '$']) && word.len() < 8
        || ["-", "|", ":"].contains(&word)
    {
        return Some(word.len());
    }
    let end = [": ", " - "].iter().filter_map(|ending| text.find(ending)).min()?;
    (!text[..end].contains([',', ';', '\t', '='])).then_some(end + 2)
}

fn fields(body: &str, separator: char) -> Vec<&str> {
    let fields = body.trim_end().trim_end_matches(separator).split(separator).map(str::trim);
    fields.filter(|field| separator != ' ' || !field.is_empty()).collect()
}

fn is_data(fields: &[&str]) -> bool {
    let is_number = |field: &&&str| starts_with_number(field) || is_blank(field);
    fields.len() > 1 && 2 * fields.iter().filter(is_number).count() > fields.len()
}

/// The first lines, each with its number.
fn sample(source: &Source) -> Result<Vec<(u64, String)>> {
    let (mut lines, mut line, mut sample) = (source.lines()?, String::new(), Vec::new());
    while lines.count() < MAX_TITLE_LINES + 100 && lines.bytes_read() < 2 * MAX_TITLE_BYTES && lines.read(&mut line)? {
        sample.push((lines.number(), plain_text(&line).into_owned()));
    }
    Ok(sample)
}

/// Counts the rows of numbers that have a prefix, by their shape.
fn shapes(sample: &[(u64, String)]) -> BTreeMap<Shape, usize> {
    let mut shapes = BTreeMap::new();
    for (prefix, body) in sample.iter().map(|(_, line)| split(line)).filter(|(prefix, _)| !prefix.trim().is_empty()) {
        if let Some(&separator) = SEPARATORS.iter().find(|&&separator| is_data(&fields(body, separator))) {
            let shape = Shape { tag: read_prefix(prefix).1, separator, width: fields(body, separator).len() };
            *shapes.entry(shape).or_default() += 1;
        }
    }
    shapes
}

pub fn with_header(source: &Source, options: &LogOptions) -> Result<Option<Rewritten>> {
    let sample = sample(source)?;
    let shapes = shapes(&sample);
    for (number, line) in &sample {
        let (prefix, body) = split(line);
        let is_header = |shape: &Shape| {
            let names: Vec<String> = fields(body, shape.separator).into_iter().map(str::to_owned).collect();
            let is_name = |name: &String| !starts_with_number(name) && !name.contains(['=', ':']);
            names.len() == shape.width
                && names.iter().all(is_name)
                && !candidates(&names, Role::Voltage, options).is_empty()
        };
        let fitting = shapes.iter().filter(|(shape, _)| is_header(shape));
        if let Some((shape, _)) = fitting.max_by_key(|(shape, count)| (shape.tag == read_prefix(prefix).1, **count)) {
            let names = fields(body, shape.separator).into_iter().map(str::to_owned).collect();
            return rewrite(source, shape, *number, names).map(Some);
        }
    }
    Ok(None)
}

/// The columns are named by their numbers.
pub fn without_header(source: &Source) -> Result<Option<Rewritten>> {
    let sample = sample(source)?;
    let commonest = shapes(&sample).into_iter().max_by_key(|(_, count)| *count);
    let Some((shape, _)) = commonest.filter(|(_, count)| *count > 1 + sample.len() / 4) else { return Ok(None) };
    rewrite(source, &shape, 1, (1..=shape.width).map(|number| number.to_string()).collect()).map(Some)
}

/// The prefix's times follow the table's own columns, which so keep their numbers.
fn rewrite(source: &Source, shape: &Shape, header_line: u64, names: Vec<String>) -> Result<Rewritten> {
    let (mut lines, mut line, mut draft) = (source.lines()?, String::new(), Draft::new(&source.name)?);
    let (mut time_names, mut others) = (None::<Vec<String>>, 0);
    while lines.read(&mut line)? {
        let line = plain_text(&line);
        let (prefix, body) = split(&line);
        let ((times, tag), row) = (read_prefix(prefix), fields(body, shape.separator));
        if tag != shape.tag || row.len() != shape.width || !is_data(&row) {
            others += u64::from(!line.trim().is_empty() && lines.number() != header_line);
            continue;
        }
        if time_names.is_none() {
            let found: Vec<String> = times.iter().map(|time| time.name.clone()).collect();
            draft.row(header_line, names.iter().chain(&found))?;
            time_names = Some(found);
        }
        let time = |name: &String| times.iter().find(|time| time.name == *name).map_or("", |time| &time.value[..]);
        draft.row(lines.number(), row.into_iter().chain(time_names.iter().flatten().map(time)))?;
    }
    Ok(Rewritten { source: draft.finish()?, is_sparse: false, notes: passed_over(others) })
}
