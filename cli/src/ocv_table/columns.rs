//! An OCV table with a column of charge and a column of voltage.

use anyhow::{ensure, Result};

use super::{error_at, Entry};
use crate::input::{parse_number, quoted, split_unit, starts_with_number, DecimalMark, Head, Source};
use crate::log::{Quantity, Unit};

/// None if the file has no such columns.
pub fn read(source: &Source, notes: &mut Vec<String>) -> Result<Option<Vec<Entry>>> {
    let named = Head::find(source, |names| {
        let columns = [*charge_columns(names).first()?, *voltage_columns(names).first()?];
        (columns[0] != columns[1]).then_some(columns)
    })?;
    let (head, columns) = match named {
        Some(head) => {
            let (charge, voltage) = (charge_columns(&head.names), voltage_columns(&head.names));
            for (found, what) in [(&charge, "state of charge"), (&voltage, "voltage")] {
                ensure!(
                    found.len() == 1,
                    error_at(source, head.line, format!("several columns could be the {what}; keep one"))
                );
            }
            (head, [charge[0], voltage[0]])
        }
        None => match Head::find(source, |names| (names == ["", ""]).then_some([0, 1]))? {
            Some(head) if !head.first_row.is_empty() => (head, [0, 1]),
            _ => return Ok(None),
        },
    };
    let mut entries = entries(source, &head, columns)?;
    let charge_name = head.names[columns[0]].to_lowercase();
    if charge_name.is_empty() {
        let all_cell_voltages =
            |value: fn(&Entry) -> f64| entries.iter().map(value).all(|v| Unit::of_cell_voltage(v).is_some());
        if all_cell_voltages(|entry| entry.soc_pct) {
            entries.iter_mut().for_each(|entry| std::mem::swap(&mut entry.soc_pct, &mut entry.voltage));
        }
    }
    if entries.iter().all(|entry| entry.soc_pct <= 1.0) {
        notes.push("taking the state of charge as a fraction of 1".into());
        entries.iter_mut().for_each(|entry| entry.soc_pct *= 100.0);
    }
    if is_depth(&charge_name) {
        entries.iter_mut().for_each(|entry| entry.soc_pct = 100.0 - entry.soc_pct);
    }
    Ok(Some(entries))
}

fn entries(source: &Source, head: &Head, [charge, voltage]: [usize; 2]) -> Result<Vec<Entry>> {
    let (mut rows, mut entries) = (head.rows(source)?, Vec::new());
    while !head.first_row.is_empty() && rows.advance()? {
        if head.is_repeated_by(&rows) {
            continue;
        }
        head.check_width(&rows, charge.max(voltage)).map_err(|cause| rows.error(cause))?;
        let number = |index| {
            let text = rows.field(index);
            let (digits, unit) = split_unit(text);
            let has_unit = starts_with_number(text) && (unit == "%" || Quantity::Voltage.unit(unit).is_some());
            // Read as 4.123 or as 4123, `4,123` is the same cell voltage.
            let mark = DecimalMark::proved_by(text).or(DecimalMark::last_in(digits));
            parse_number(if has_unit { digits } else { text }, mark)
                .map_err(|fault| rows.error(format!("{} in column {} {fault}", quoted(text), index + 1)))
        };
        entries.push(Entry { line: rows.line(), soc_pct: number(charge)?, voltage: number(voltage)? });
    }
    Ok(entries)
}

fn is_depth(name: &str) -> bool {
    name.contains("dod") || name.contains("depth")
}

fn charge_columns(names: &[String]) -> Vec<usize> {
    best_columns(
        names,
        &[&["soc", "state"], &["dod", "depth"], &["%", "percent", "pct", "level", "capacity", "charge"]],
    )
}

fn voltage_columns(names: &[String]) -> Vec<usize> {
    best_columns(names, &[&["ocv", "open"], &["volt", "vbat", "vcell", "mv", "uv", "(v)", "[v]", "spannung"]])
}

/// The columns whose names hold a word of the first group that any does. A title that names both quantities is neither.
fn best_columns(names: &[String], groups: &[&[&str]]) -> Vec<usize> {
    let holds = |index: usize, words: &[&str]| words.iter().any(|word| names[index].to_lowercase().contains(word));
    let is_title = |index| holds(index, &["ocv", "volt"]) && holds(index, &["soc", "%"]);
    let columns = |words: &&[&str]| (0..names.len()).filter(|&index| holds(index, words) && !is_title(index)).collect();
    groups.iter().map(columns).find(|found: &Vec<usize>| !found.is_empty()).unwrap_or_default()
}
