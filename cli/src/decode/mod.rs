//! Turns a register dump into named fields, values with units, and warnings.

mod driver;
mod hazards;
mod listing;
mod warnings;
mod words;

use std::collections::BTreeMap;

use anyhow::{ensure, Result};
use cellkeeper_core::charger::{Faults, Phase, Presence, Regulation, Source, Status};
use cellkeeper_core::describe::ChipInfo;

use driver::Driver;
pub use warnings::Cell;

/// The whole report. With `changed_only`, the listing leaves out what is as at reset.
pub fn report(info: &'static ChipInfo, bytes: BTreeMap<u8, u8>, cell: &Cell, changed_only: bool) -> Result<String> {
    let dump = Driver { info, bytes };
    let (name, total) = (info.name.to_uppercase(), info.registers.len());
    let present = info.registers.iter().filter(|register| dump.register(register).is_some()).count();
    ensure!(present > 0, "the dump holds no whole register of the {name}");

    let mut lines =
        vec![format!("{name}: {present} of {total} registers. * marks what differs from reset."), String::new()];
    lines.extend(listing::lines(&dump, changed_only));
    lines.push(String::new());
    lines.push(format!("Status: {}", dump.status().map_or_else(words::reason, status_in_words)));
    let (warnings, unchecked) = warnings::check(&dump, cell);
    if !unchecked.is_empty() {
        lines.push(format!("Not checked, for lack of a value: {}", unchecked.join(", ")));
    }
    lines.extend(warnings.iter().map(|warning| format!("Warning: {warning}")));
    Ok(lines.join("\n") + "\n")
}

fn status_in_words(status: Status) -> String {
    format!(
        "source: {}; battery: {}; phase: {}; boost: {}; limited by: {}; faults: {}",
        words::member(&Source::DESCRIPTION, status.source.into()),
        words::member(&Presence::DESCRIPTION, status.battery.into()),
        words::member(&Phase::DESCRIPTION, status.phase.into()),
        if status.boosting { "on" } else { "off" },
        words::members(&Regulation::DESCRIPTION, status.regulation.bits()),
        words::members(&Faults::DESCRIPTION, status.faults.bits()),
    )
}
