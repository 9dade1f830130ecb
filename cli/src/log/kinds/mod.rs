//! Rewrites each kind of log as a plain table.

mod census;
mod console;
mod json;
mod listed;
mod message;
mod prefixed;
mod quoted_lines;
mod tabulate;
mod token;

use anyhow::Result;

use super::choice::candidates;
use super::header::Header;
use super::names::Role;
use super::options::LogOptions;
use crate::input::{starts_with_number, Head, Source};
use message::{Message, Visit};
use tabulate::Rewritten;

pub struct Tabulated {
    pub source: Source,
    /// None if the file is of no known kind.
    pub head: Option<Head>,
    /// What the file was taken for, as in "a table".
    pub kind: String,
    /// Whether each quantity has rows and times of its own.
    pub is_sparse: bool,
    pub notes: Vec<String>,
}

impl Tabulated {
    pub fn of(source: Source, options: &LogOptions) -> Result<Self> {
        match quoted_lines::unquoted(&source)? {
            Some(source) => {
                Self::of_unquoted(source, options).map(|table| Self { kind: table.kind + " in quotes", ..table })
            }
            None => Self::of_unquoted(source, options),
        }
    }

    fn of_unquoted(source: Source, options: &LogOptions) -> Result<Self> {
        let found = Header::search(&source, options).map(|header| header.map(|header| header.head));
        let head = found.as_ref().ok().and_then(Option::as_ref).filter(|head| is_header(head));
        if !head.is_some_and(|head| is_plain(head, options)) {
            if let Some((kind, Rewritten { source, is_sparse, notes })) = rewrite(&source, options, head.is_some())? {
                return Ok(Self { head: Some(Head::at_top(&source)?), source, kind: kind.into(), is_sparse, notes });
            }
        }
        Ok(Self { source, head: found?, kind: "a table".into(), is_sparse: false, notes: Vec::new() })
    }
}

/// A line of a console, such as `voltage 4.1 time 10`, can pass for a header.
fn is_header(head: &Head) -> bool {
    let numbers = |row: &[String]| row.iter().filter(|field| starts_with_number(field)).count();
    let is_matched = head.first_row.len() == head.names.len() || numbers(&head.first_row) > 1;
    let is_pair = |name: &String| name.split_once('=').is_some_and(|(_, value)| starts_with_number(value));
    let is_of_prometheus = ["# TYPE ", "# HELP "].iter().any(|start| head.text.starts_with(start));
    is_matched
        && !head.names.iter().any(is_pair)
        && !is_of_prometheus
        && numbers(&head.names) < numbers(&head.first_row)
}

fn is_plain(head: &Head, options: &LogOptions) -> bool {
    let voltage = candidates(&head.names, Role::Voltage, options).first().and_then(|best| head.first_row.get(best.1));
    let has_prefix = |text: &str| matches!(prefixed::split(&token::plain_text(text)), (prefix, rest) if !prefix.trim().is_empty() && !rest.is_empty());
    voltage.is_some_and(|text| starts_with_number(text)) && !has_prefix(&head.text) && !has_prefix(&head.first_row[0])
}

/// The first kind that fits the file.
fn rewrite(source: &Source, options: &LogOptions, has_header: bool) -> Result<Option<(&'static str, Rewritten)>> {
    let tabulated = |each: &dyn Fn(Visit) -> Result<()>, needs_voltage| {
        tabulate::messages(&source.name, each, options, needs_voltage)
    };
    if let Some(document) = json::document(source)? {
        return Ok(tabulated(&|visit| json::each_in_document(&document, visit), false)?.map(|table| ("JSON", table)));
    }
    if let Some(head) = listed::find_header(source, options)? {
        let table = tabulated(&|visit| listed::each_row(source, &head, options, visit), false)?;
        if let Some(table) = table {
            return Ok(Some(("a list of readings", table)));
        }
    }
    if let Some(table) = prefixed::with_header(source, options)? {
        return Ok(Some(("a table in a console capture", table)));
    }
    if has_header {
        return Ok(None);
    }
    let kind = if json::starts_lines(source)? { "JSON lines" } else { "a console capture" };
    let each = |visit: Visit| each_line(source, visit);
    if let Some(table) = tabulated(&each, true)? {
        return Ok(Some((if table.is_sparse { "a list of readings" } else { kind }, table)));
    }
    if let Some(table) = prefixed::without_header(source)? {
        return Ok(Some(("a table in a console capture", table)));
    }
    Ok(tabulated(&each, false)?.map(|table| (kind, table)))
}

fn each_line(source: &Source, visit: Visit) -> Result<()> {
    let (mut lines, mut line) = (source.lines()?, String::new());
    while lines.read(&mut line)? {
        // A logger that was stopped in mid-line may have written half of a number.
        let is_suspect = !lines.was_terminated();
        let text = token::plain_text(&line);
        let messages = json::in_line(&text).or_else(|| listed::metric(&text).map(|message| vec![message]));
        for message in messages.unwrap_or_else(|| vec![console::read(&text)]) {
            if !visit(&Message { line: lines.number(), is_suspect, ..listed::named_by_value(message) })? {
                return Ok(());
            }
        }
    }
    Ok(())
}
