//! Holds a log in some logger's form against the clean log of the same readings.

use std::sync::LazyLock;

use crate::cell::Reading;
use crate::{clean_log, log, readings, Desk, Printed};

pub static CLEAN: LazyLock<Printed> = LazyLock::new(|| replay(clean_log(), ""));
pub static WITHOUT_TEMPERATURE: LazyLock<Printed> = LazyLock::new(|| replay(clean_log(), "--temperature-column none"));

#[track_caller]
pub fn replay(content: impl AsRef<[u8]>, flags: &str) -> Printed {
    let desk = Desk::new();
    desk.write("log.csv", content);
    desk.ok(&format!("replay --capacity-mah 1000 log.csv {flags}"))
}

/// Every estimate must be the same, and so must the time since the first row. Returns the tool's notes.
#[track_caller]
pub fn assert_like(clean: &Printed, content: impl AsRef<[u8]>, flags: &str) -> String {
    let Printed { out, err } = replay(content, flags);
    let (found, expected) = (from_first_row(&out), from_first_row(&clean.out));
    assert_eq!(found.iter().zip(&expected).find(|(found, expected)| found != expected), None, "{err}");
    assert_eq!(found.len(), expected.len(), "{err}");
    err
}

#[track_caller]
pub fn assert_same(content: impl AsRef<[u8]>, flags: &str) -> String {
    assert_like(&CLEAN, content, flags)
}

/// The log must be refused with a message that names the first of `flags`, and read rightly with them.
#[track_caller]
pub fn assert_hint_works(content: impl AsRef<[u8]>, flags: &str) {
    let desk = Desk::new();
    desk.write("log.csv", &content);
    desk.fails("replay --capacity-mah 1000 log.csv", flags.split(' ').next().unwrap());
    assert_same(content, flags);
}

/// The milliseconds and the estimates of each row.
fn from_first_row(csv: &str) -> Vec<(i64, &str)> {
    let rows = csv.lines().skip(1).map(|row| row.split_once(',').unwrap());
    let rows: Vec<(f64, &str)> = rows.map(|(time_s, estimates)| (time_s.parse().unwrap(), estimates)).collect();
    rows.iter().map(|&(time_s, estimates)| (((time_s - rows[0].0) * 1e3).round() as i64, estimates)).collect()
}

pub fn clock(seconds: u32) -> String {
    format!("{:02}:{:02}:{:02}", seconds / 3600, seconds / 60 % 60, seconds % 60)
}

/// The template with each `$NAME` replaced by a value of the reading.
pub fn spell(template: &str, reading: &Reading) -> String {
    let (time_s, current_ma) = (reading.time_s, reading.current_ma);
    // The log starts at 22:00 on the last day of February, in a year that is no leap year.
    let (day, wall_s) = ((time_s as usize + 79_200) / 86_400, (time_s + 79_200) % 86_400);
    let by_sign = |words: [&str; 3]| words[(current_ma.signum() + 1) as usize].to_owned();
    [
        ("$SECONDS", time_s.to_string()),
        ("$MILLIS", (time_s * 1000 + 1204).to_string()),
        ("$UNIX", (time_s + 1_710_406_800).to_string()),
        ("$UPTIME", clock(time_s + 2)),
        ("$WALL", clock(wall_s)),
        ("$DATE", ["2023-02-28", "2023-03-01"][day].into()),
        ("$SYSLOG", ["Feb 28", "Mar  1"][day].into()),
        ("$MV", reading.voltage_mv.to_string()),
        ("$MA", current_ma.to_string()),
        ("$MODE", by_sign(["Discharging", "Idle", "Charging"])),
        ("$STEP", by_sign(["D-CC", "Wait", "C-CV"])),
        ("$SIZE", current_ma.abs().to_string()),
        ("$IN", current_ma.max(0).to_string()),
        ("$OUT", (-current_ma).max(0).to_string()),
        ("$V", reading.volts().to_string()),
        ("$A", reading.amperes().to_string()),
        ("$C", reading.temperature_c.to_string()),
    ]
    .iter()
    .fold(template.into(), |text: String, (name, value)| text.replace(name, value))
}

/// The title, a line or more for each reading, and now and then another message.
pub fn capture(title: &str, template: &str, aside: &str) -> String {
    let with_aside = format!("{template}\n{aside}");
    log(title, |reading| spell(if reading.time_s % 1800 == 900 { &with_aside } else { template }, reading))
}

pub fn table(header: &str, template: &str) -> String {
    log(header, |reading| spell(template, reading))
}

/// All the readings in the first template, then all in the next.
pub fn blocks(header: &str, templates: &[&str]) -> String {
    let lines =
        templates.iter().flat_map(|template| readings().into_iter().map(|reading| spell(template, &reading) + "\n"));
    format!("{header}\n{}", lines.collect::<String>())
}
