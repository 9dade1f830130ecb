//! What is broken or ambiguous is refused with its file, line and cause.

use std::fs::File;

use crate::{assert_has, Desk};

const REPLAY: &str = "replay --capacity-mah 1000 log.csv";

#[track_caller]
fn assert_refused(content: impl AsRef<[u8]>, message: &str) {
    let desk = Desk::new();
    desk.write("log.csv", content);
    desk.fails(REPLAY, message);
}

#[test]
fn a_broken_row() {
    for (row, cause) in [
        ("20,oops,-1", "\"oops\" in column \"voltage_v\" is not a number"),
        ("20,,-1", "column \"voltage_v\" has no value"),
        ("20,3.9,inf", "\"inf\" in column \"current_a\" is not a finite number"),
        ("20,3900 mA,-1", "\"3900 mA\" in column \"voltage_v\" is not a number"),
        ("5,3.9,-1", "\"5\" in column \"time_s\" is earlier than the row before"),
        ("20,3,9,-1", "the row has 4 fields, the header 3"),
        ("20,3.9", "the row has 2 fields, the header 3"),
        ("20,\"3.9,-1", "a quote is opened and never closed"),
        ("20,x\x1b[2J,-1", "\"x?[2J\""),
    ] {
        let content = format!("time_s,voltage_v,current_a\n0,4.0,-1\n\n10,3.9,-1\n{row}\n30,3.9,-1\n");
        assert_refused(content, &format!("log.csv:5: {cause}"));
    }
}

#[test]
fn broken_rows_can_be_skipped() {
    let desk = Desk::new();
    desk.write("log.csv", "time_s,voltage_v\n0,4.0\nreset by watchdog\n10,ERR\n20,3.9\n");
    let printed = desk.ok(&format!("{REPLAY} --skip-bad-rows"));
    assert_eq!(printed.out.lines().count(), 3);
    assert_has(&printed.err, "left out 2 rows, first at line 3");
}

#[test]
fn an_ambiguity_names_the_flag_that_settles_it() {
    for (content, flags) in [
        ("time,voltage_v\n01/02/2024 10:00:00,4\n03/04/2024 10:00:00,4\n", "--date-order dmy"),
        ("time,voltage_v\n10:00,4\n10:01,4\n", "--time-unit min"),
        ("time,voltage_v\n0,4\n1000,4\n", "--time-unit ms"),
        ("time_s,voltage_v,current\n0,4,50\n1,4,50\n", "--current-unit mA"),
        ("time_s,voltage_v,temp\n0,4,77\n1,4,77\n", "--temperature-unit F"),
        ("time_s,Voltage 1,Voltage 2\n0,4,3\n", "--voltage-column 2"),
        ("time_s,adc3\n0,4\n", "--voltage-column adc3"),
        ("time_s;voltage_mv;current_ma\n0;4000;1,250\n", "--decimal-mark comma"),
    ] {
        let desk = Desk::new();
        desk.write("log.csv", content);
        desk.fails(REPLAY, flags.split(' ').next().unwrap());
        desk.ok(&format!("{REPLAY} {flags}"));
    }
}

#[test]
fn a_hint_is_given_only_where_it_helps() {
    for (content, cause) in [
        (
            "time_s,voltage_v\n0,12.6\n",
            "packs are not supported; if another column holds one cell, give --voltage-column\n",
        ),
        ("time_s,voltage_v\n0,4100\n", "if that is in mV, give --voltage-unit mV\n"),
        ("time_s,voltage_v,current_a\n0,4,1,5\n1,4,1,5\n", "decimal commas need another separator\n"),
        ("time_s,voltage_v\n0,4\n1,x\n", "is not a number; --skip-bad-rows leaves such rows out\n"),
    ] {
        assert_refused(content, cause);
    }
}

#[test]
fn a_file_that_is_no_log() {
    assert_refused("", "log.csv: the file is empty");
    assert_refused("time_s,voltage_v\n", "log.csv:1: no rows of data follow the header");
    assert_refused("0,4.1\n1,4.1\n", "log.csv:1: the file has no header");
    assert_refused("time_s,voltage_v\n0,12.6\n", "not the voltage of one lithium cell");
    assert_refused(b"PK\x03\x04\x14\0", "log.csv: the file is a zip archive but no .xlsx workbook");
    Desk::new().fails(REPLAY, "log.csv: cannot open");
    Desk::new().fails("replay --capacity-mah 1000 .", "this is a folder");
}

#[test]
fn past_the_limits() {
    let long_line = format!("time_s,voltage_v\n0,4\n{}", "1".repeat(65_537));
    assert_refused(long_line, "log.csv:3: the line is longer than the limit of 64 KiB");
    let titled = |titles| "title\n".repeat(titles) + "time_s,voltage_v\n0,4\n1,4\n2,4\n";
    for titles in [titled(1010), titled(1010).replace("title", "title 7")] {
        assert_refused(titles, "titles above a header are limited to 1000 lines");
    }
    let desk = Desk::new();
    desk.write("log.csv", titled(1000));
    desk.ok(REPLAY);
    desk.write("cell.toml", "#\n".repeat(600_000));
    desk.fails("export cell.toml", "cell.toml: the file is larger than the limit of 1 MiB");
    // Elsewhere the file would take up that much space.
    if cfg!(target_os = "linux") {
        File::create(desk.path("log.csv")).unwrap().set_len(17 << 30).unwrap();
        desk.fails(REPLAY, "log.csv: the file is larger than the limit of 16384 MiB");
    }
}
