//! An OCV table as a list of numbers: Zephyr's and Linux's `ocv-capacity-table-0`, a C macro, or the numbers alone.

use std::ops::Range;

use anyhow::{bail, ensure, Result};

use super::{error_at, Entry};
use crate::input::{parse_number, quoted, Source};
use crate::log::Unit;

const TABLE_PROPERTY: &str = "ocv-capacity-table-0";
const CAPACITY_PROPERTY: &str = "charge-full-design-microamp-hours";
const DEFINE: &str = "#define";

/// Blanks out C comments, and keeps the lines where they are.
pub fn without_comments(mut text: &str) -> String {
    let mut kept = String::new();
    while let Some((before, rest)) = text.split_once('/') {
        let length = match rest.chars().next() {
            Some('*') => rest[1..].find("*/").map_or(rest.len(), |at| at + 3),
            Some('/') => rest.find('\n').unwrap_or(rest.len()),
            _ => 0,
        };
        kept.extend([before, if length == 0 { "/" } else { " " }]);
        kept.extend(rest[..length].matches('\n'));
        text = &rest[length..];
    }
    kept + text
}

pub fn is_source_code(text: &str) -> bool {
    text.contains(TABLE_PROPERTY) || text.contains(DEFINE)
}

pub fn from_source_code(source: &Source, text: &str, notes: &mut Vec<String>) -> Result<Vec<Entry>> {
    let macros = macros(text);
    let range = match property(source, text, TABLE_PROPERTY)? {
        Some(value) => {
            let name = text[value.clone()].trim_matches(is_punctuation);
            macros.into_iter().find(|(defined, _)| *defined == name).map_or(value, |(_, body)| body)
        }
        None => {
            let mut lists = macros
                .into_iter()
                .filter(|(_, body)| text[body.clone()].trim_matches(is_punctuation).contains(is_punctuation));
            match (lists.next(), lists.next()) {
                (Some((_, body)), None) => body,
                _ => bail!("{}: the file must hold `{TABLE_PROPERTY}`, or one macro that lists voltages", source.name),
            }
        }
    };
    let numbers = numbers(source, text, range)?;
    let is_pair =
        |pair: &[(u64, f64)]| matches!(pair, [(_, microvolts), (_, pct)] if *microvolts > 100.0 && *pct <= 100.0);
    if numbers.chunks(2).all(is_pair) {
        return Ok(numbers
            .chunks(2)
            .map(|pair| Entry { line: pair[0].0, voltage: pair[0].1, soc_pct: pair[1].1 })
            .collect());
    }
    ensure!(
        numbers.len() == 11 || !text.contains(TABLE_PROPERTY),
        error_at(source, numbers[0].0, format!("`{TABLE_PROPERTY}` must have 11 voltages, not {}", numbers.len()))
    );
    Ok(at_even_steps(numbers, notes))
}

pub fn from_plain_text(source: &Source, text: &str, notes: &mut Vec<String>) -> Result<Vec<Entry>> {
    let starts_with_voltage =
        |(_, word)| parse_number(word, None).is_ok_and(|value| Unit::of_cell_voltage(value).is_some());
    ensure!(
        words(text, 0..text.len()).next().is_some_and(starts_with_voltage),
        "{}: found no table; give two columns such as `soc_pct,ocv_v`, a list of voltages, or `{TABLE_PROPERTY}`",
        source.name
    );
    Ok(at_even_steps(numbers(source, text, 0..text.len())?, notes))
}

pub fn capacity_mah(source: &Source, text: &str) -> Result<Option<f64>> {
    let value = property(source, text, CAPACITY_PROPERTY)?;
    // A macro or an expression leaves the capacity to the command line.
    let numbers = value.and_then(|value| numbers(source, text, value).ok()).filter(|numbers| numbers.len() == 1);
    Ok(numbers.map(|numbers| numbers[0].1 / 1e3))
}

fn at_even_steps(mut numbers: Vec<(u64, f64)>, notes: &mut Vec<String>) -> Vec<Entry> {
    if numbers.first().map(|first| first.1) > numbers.last().map(|last| last.1) {
        numbers.reverse();
    }
    notes.push(format!("taking the {} voltages at even steps from 0 to 100 %", numbers.len()));
    let steps = numbers.len().saturating_sub(1) as f64;
    let entry = |(step, (line, voltage))| Entry { line, voltage, soc_pct: 100.0 * step as f64 / steps };
    numbers.into_iter().enumerate().map(entry).collect()
}

/// Where the value of a devicetree property is.
fn property(source: &Source, text: &str, name: &str) -> Result<Option<Range<usize>>> {
    let mut starts = text.match_indices(name).map(|(at, _)| at + name.len());
    let Some(start) = starts.next() else { return Ok(None) };
    if let Some(second) = starts.next() {
        bail!(error_at(source, line_of(text, second), format!("a second `{name}`; keep one battery in the file")));
    }
    Ok(Some(start..text[start..].find(';').map_or(text.len(), |length| start + length)))
}

/// The name of each macro, and where its body is.
fn macros(text: &str) -> Vec<(&str, Range<usize>)> {
    let (mut found, mut at) = (Vec::<(&str, Range<usize>)>::new(), 0);
    let mut continues = false;
    for line in text.split_inclusive('\n') {
        at += line.len();
        let definition =
            line.trim_start().strip_prefix(DEFINE).and_then(|rest| rest.trim_start().split_once(char::is_whitespace));
        match (found.last_mut().filter(|_| continues), definition) {
            (Some((_, body)), _) => body.end = at,
            (None, Some((name, body))) => found.push((name, at - body.len()..at)),
            (None, None) => continue,
        }
        continues = line.trim_end().ends_with('\\');
    }
    found
}

fn is_punctuation(c: char) -> bool {
    c.is_whitespace() || "=<>{}[](),;\\".contains(c)
}

/// Each word with its line.
fn words(text: &str, range: Range<usize>) -> impl Iterator<Item = (u64, &str)> {
    let lines = (line_of(text, range.start)..).zip(text[range].lines());
    lines.flat_map(|(line, text)| {
        text.split(is_punctuation).filter(|word| !word.is_empty()).map(move |word| (line, word))
    })
}

fn numbers(source: &Source, text: &str, range: Range<usize>) -> Result<Vec<(u64, f64)>> {
    let number = |(line, word): (u64, &str)| {
        // A compiled devicetree has its numbers in hexadecimal.
        let hex = word.strip_prefix("0x").and_then(|digits| u32::from_str_radix(digits, 16).ok());
        let value = hex.map_or_else(|| parse_number(word, None), |value| Ok(value.into()));
        let hint = if word.contains('_') { "; put the macro's definition in this file" } else { "" };
        Ok((line, value.map_err(|fault| error_at(source, line, format!("{} {fault}{hint}", quoted(word))))?))
    };
    words(text, range).map(number).collect()
}

fn line_of(text: &str, at: usize) -> u64 {
    text[..at].matches('\n').count() as u64 + 1
}
