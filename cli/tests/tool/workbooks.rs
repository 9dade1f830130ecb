//! `.xlsx` workbooks.

use std::fs::File;

use crate::alike::{assert_hint_works, assert_same, spell, table, CLEAN};
use crate::xlsx::{parts, zipped};
use crate::{assert_has, clean_log, finish, log, Desk};

const REPLAY: &str = "replay --capacity-mah 1000 log.xlsx";

fn workbook(sheets: &[(&str, &str)]) -> Vec<u8> {
    zipped(&parts(sheets))
}

#[test]
fn the_log_is_found_below_titles_and_among_summaries() {
    let steps = "Step,Test_Time(s),Voltage(V)\n1,600,4.19\n2,7000,3.0";
    let records = table(",Cell 7\n\n,Operator:,bench 2\n,Time,Voltage,Current,Temp\n,s,V,A,°C", ",$SECONDS,$V,$A,$C");
    let notes =
        assert_same(workbook(&[("Info", "Channel,7"), ("Steps", steps), ("Records", &records), ("Empty", "")]), "");
    assert_has(&notes, "read as a table in sheet \"Records\"");
}

#[test]
fn date_and_duration_cells() {
    type Cells = fn(f64) -> String;
    let cells: [(&str, Cells); 4] = [
        ("Timestamp", |days| format!("@{}", 45_355.9 + days)),
        ("Timestamp", |days| format!("@{}", 45_355.0 + days)),
        ("Total Time", |days| format!("+{}", 0.9 + days)),
        ("Date,Time", |days| format!("@{},@{}", (45_355.9 + days).floor(), (0.9 + days).fract())),
    ];
    for (names, time) in cells {
        let rows =
            log(&format!("{names},Volts,Amps,Temp"), |r| time(f64::from(r.time_s) / 86_400.0) + &spell(",$V,$A,$C", r));
        assert_same(workbook(&[("Sheet1", &rows)]), "");
    }
}

#[test]
fn a_log_that_goes_on_in_the_next_sheet() {
    let log = clean_log();
    let lines: Vec<&str> = log.lines().collect();
    let (first, second) = (lines[..600].join("\n"), [&lines[..1], &lines[600..]].concat().join("\n"));
    assert_has(&assert_same(workbook(&[("Channel_1", &first), ("Channel_1_2", &second)]), ""), "over the sheets");
}

#[test]
fn a_log_on_each_sheet_needs_a_choice() {
    assert_hint_works(workbook(&[("A", &clean_log()), ("B", &clean_log())]), "--sheet b");
}

#[test]
fn a_log_pasted_into_one_column() {
    assert_same(workbook(&[("Sheet1", &clean_log().replace(',', "¸"))]), "");
}

#[test]
fn a_workbook_on_standard_input() {
    let desk = Desk::new();
    desk.write("log.xlsx", workbook(&[("Sheet1", &clean_log())]));
    let file = File::open(desk.path("log.xlsx")).unwrap();
    assert_eq!(finish(desk.command("replay --capacity-mah 1000 -").stdin(file)).1.out, CLEAN.out);
}

#[test]
fn a_workbook_that_claims_too_much_is_refused() {
    let (desk, mut parts) = (Desk::new(), parts(&[("Sheet1", "time_s,volts\n0,4")]));
    let mut bytes = zipped(&parts);
    let entry = bytes.windows(4).position(|start| start == b"PK\x01\x02").unwrap();
    bytes[entry + 24..][..4].copy_from_slice(&(300_u32 << 20).to_le_bytes());
    desk.write("log.xlsx", bytes);
    desk.fails(REPLAY, "log.xlsx: the workbook unpacks to more than the limit of 256 MiB");
    parts.push(("xl/sharedStrings.xml".into(), r#"<sst uniqueCount="99999999999"></sst>"#.into()));
    desk.write("log.xlsx", zipped(&parts));
    desk.fails(REPLAY, "claims more strings than it holds");
}
