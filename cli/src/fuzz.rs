//! Seeded fuzzing of every reader: whatever the bytes, the result is sound data or an error that names the file.
//!
//! `PROPTEST_CASES` and `PROPTEST_RNG_SEED` make a longer or a different run.

#[path = "../tests/tool/xlsx.rs"]
mod xlsx;

use std::io::{Cursor, Write};

use cellkeeper_core::describe::CHIPS;
use cellkeeper_core::gauge::{Config, Gauge, Profile};
use proptest::prelude::*;
use proptest::sample::{select, Index};
use proptest::test_runner::RngSeed;

use crate::decode::{self, Cell};
use crate::dump::{Dump, DumpOptions};
use crate::input::{parse_number, parse_plain, DecimalMark, Lines, Source, SMALL_FILE_BYTES};
use crate::log::{self, LogOptions, Purpose};
use crate::ocv_table::OcvTable;
use crate::plot::ReplayPlot;
use crate::{fit, profile_file, replay};

const LOGS: &[&str] = &[
    "time_s,voltage_v,current_a,temperature_c,charge_ah\n0,4.1,0,25,0\n60,4,-1,25,-0.0167\n120,3.98,-1,26,-0.0333\n",
    "Test 7\nDate;Time;U;I;T\n;;[mV];[mA];[°F]\n31.01.24;23:59:58,5;4.100,5;-20;77\n01.02.24;00:00:01;4.099;-20;77\n",
    "\"Time Stamp\"\tStatus\tVolts\tAmps\n1/2/2018 8:41:18 PM\tDCH\t4.1 V\t1\n\
     1/3/2018 1:00:00 AM +01:00\tCHA\t4.2\t1\n",
    "t vbat ibat\n45355.5  4100 -200\n45355.501 4090 -200\n",
];
const TESTERS: &[&str] = &[
    "Cycle,Ah\n,Step,Type\n,,Total Time,Current(A),Voltage(V)\n1,0.1\n,1,Rest\n,,0:00:00,0,4.1\n,,0:00:10,1,4\n",
    "% Time (s)  Cell Voltage (V)  Mode  mAmps\n0 4.1 D-CC 500\n400 4 C-CV 500\n1 4 Wait 0\nEnd of test\n",
    "\"uptime_ms,mV,ichg_ma,idis_ma,temp\"\n\"0,4100,0,5,85\"\n\"9000,4090,5,,21\"\n\"0,4090,5,,-127\"\n",
];
const CONSOLES: &[&str] = &[
    "\x1b[0;32mI (1345) bat: V=4.1 I=-500\x1b[0m\nW (2000) net: rssi=-81\nI (2345) bat: V=4.09 I=-501\n",
    "Feb 28 23:59:59 pi app[7]: Voltage: 4,1 V\nFeb 28 23:59:59 pi app[7]: Current (mA) = 5\n\n\
     Mar  1 00:00:09 pi app[7]: Voltage: 4,0 V\n",
    "[00:00:01.000,000] <inf> a: volts,amps\n[00:00:02.345,000] <inf> a: 4.1,-1\n00> [00:00:03.345,000] <inf> a: 4,-1\n",
    "2024-03-14T09:00:00+01:00 Charging 4.1V 5mA 21 °C\n2024-03-14T09:00:10Z DSG 4000mV 1A 21 °C\n",
];
const JSON: &[&str] = &[
    "a/b {\"ts\":1710406800,\"bat\":{\"v\":4.1,\"i\":{\"value\":-5,\"unit\":\"mA\"}}}\na/b {\"ts\":1710406810,\"bat\":{\"v\":4}}\n",
    "{\"r\":[{\"metric\":{\"__name__\":\"battery_volts\"},\"values\":[[1710406800,\"4.1\"],[1710406810,\"4\"]]}]}",
    "[{\"uptime_s\":1,\"msg\":\"vbat=4.1V\"},\n{\"uptime_s\":2,\"msg\":\"vbat=4V\"}]",
];
const LISTS: &[&str] = &[
    "entity_id,state,last_changed\ns.a_voltage,4.1,2024-03-14T09:00:00Z\ns.a_voltage,unavailable,2024-03-14T09:00:10Z\n\
     s.a_voltage,4,2024-03-14T09:00:20Z\ns.a_voltage,3.9,2024-03-14T09:09:00Z\ns.a_current,-1,2024-03-14T09:00:01Z\n",
    "bat_volts{node=\"a\"} 4.1 1710406800000\nbat_volts{node=\"a\"} 4 1710406810000\nbat_amperes 1 1710406800000\n",
    "time_s,volts,amps\n30,4,\n20,,1\n10,4.1,\n0,,1\n",
];
const SHEET: &str = "Title\nTime,Volts,Amps\n@45355,4.1,-1\n@45355.001,4,-1\n+1.5,4,-1";
const OCV_TABLES: &[&str] = &[
    "soc_pct,ocv_v\n0,3.0\n50,3.7\n100,4.2\n",
    "4200;1\n3700;0,5\n3000;0\n",
    "/* cell */ charge-full-design-microamp-hours = <1350000>;\nocv-capacity-table-0 = <4200000 100>, <0x2dc6c0 0>;",
    "#define CURVE 3000000 3600000 \\\n 3800000 4200000 // µV\n",
];
const DUMPS: &[&str] = &[
    "     0  1  2  3\n00:       20 03 98 0d XX 0a c0 0d b0 04 f0 0f 00 0b    ???\nf0: 9c 26 a1\n",
    "f8: 0320 XXXX 0d98\n",
    "\x1b[1muart:~$ i2c read i2c0 6b fc\n00000000: 20 03 |..|\ni2cget -y 1 0x6b 2 w\n0x0320\n",
    "reg,value\n0x02,0x0320\nREG14 = 9Ch\n15: 26\n",
];
#[rustfmt::skip]
const SPLINTERS: &[&str] = &[
    "", ",", ";", "\t", " ", "\n", "\r", "\"", "#", ":", ".", "-", "/", "(", ")", "[", "\\", "*/", "/*", "<", "=", "\0",
    "0", "9", "0x", "1e308", "-1e308", "e-320", "4294967295", "99999999999999999999", "nan", "inf",
    "°", "电压", "\u{FEFF}", "\u{2212}", "\u{A0}", "PM", "T", "d", "{", "}", "]", "\x1b[", "mV", "%", "Mar ",
];

fn config() -> ProptestConfig {
    let mut config = ProptestConfig { failure_persistence: None, ..ProptestConfig::default() };
    if config.rng_seed == RngSeed::Random {
        config.rng_seed = RngSeed::Fixed(1);
    }
    config
}

/// One of the samples, with a few stretches replaced.
fn damaged(samples: &[&str]) -> impl Strategy<Value = Vec<u8>> {
    let samples: Vec<Vec<u8>> = samples.iter().map(|sample| sample.as_bytes().to_vec()).collect();
    let splinter = prop_oneof![
        4 => select(SPLINTERS).prop_map(|text| text.as_bytes().to_vec()),
        1 => prop::collection::vec(any::<u8>(), 1..4),
    ];
    let edits = prop::collection::vec((any::<Index>(), 0..4_usize, splinter), 0..5);
    (select(samples), edits).prop_map(|(mut bytes, edits)| {
        for (place, length, splinter) in edits {
            let start = place.index(bytes.len() + 1);
            bytes.splice(start..bytes.len().min(start + length), splinter);
        }
        bytes
    })
}

/// What `read` makes of the bytes, unless it refuses them by name.
fn read_or_refuse<T>(bytes: &[u8], read: impl Fn(Source) -> anyhow::Result<T>) -> Option<T> {
    let mut file = tempfile::Builder::new().suffix(".fuzz").tempfile().unwrap();
    file.write_all(bytes).unwrap();
    let result = Source::open(file.path(), SMALL_FILE_BYTES).and_then(read);
    result.inspect_err(|error| assert!(format!("{error:#}").contains(".fuzz:"), "{error:#}")).ok()
}

/// A log is refused by name, or else replays and plots.
fn check_log(bytes: &[u8], skip_bad_rows: bool) {
    let options = LogOptions { skip_bad_rows, ..LogOptions::default() };
    let Some(log) = read_or_refuse(bytes, |source| log::check(source, &options, Purpose::default())) else { return };
    let (mut times_s, mut plot) = (Vec::new(), ReplayPlot::default());
    let mut gauge = Gauge::new(&Profile::GENERIC, &Config::default()).unwrap();
    let result = replay::run(&mut gauge, &log, |row, report| {
        let values = [Some(row.time_s), Some(row.voltage_v), row.current_a, row.temperature_c, row.charge_ah];
        assert!(values.into_iter().flatten().all(f64::is_finite), "{row:?}");
        times_s.push(row.time_s);
        plot.add(row, report, row.charge_ah);
        Ok(())
    });
    assert!(result.err().is_none_or(|error| error.to_string().contains("the gauge refused")));
    assert_eq!(times_s.len() as u64, log.row_count);
    assert!(times_s.is_sorted());
    assert!(plot.to_svg("log", 100.0).is_ok());
}

#[test]
fn the_undamaged_logs_are_read() {
    for sample in [LOGS, TESTERS, CONSOLES, JSON, LISTS].concat() {
        let source = Source::spool("sample".into(), sample.as_bytes(), SMALL_FILE_BYTES).unwrap();
        let log = log::check(source, &LogOptions::default(), Purpose::default());
        assert!(log.as_ref().is_ok_and(|log| log.row_count > 1), "{sample}: {:?}", log.err());
    }
}

proptest! {
    #![proptest_config(config())]

    #[test]
    fn a_table_is_read_or_refused(bytes in damaged(&[LOGS, TESTERS].concat()), skip_bad_rows: bool) {
        check_log(&bytes, skip_bad_rows);
    }

    #[test]
    fn a_console_is_read_or_refused(bytes in damaged(CONSOLES), skip_bad_rows: bool) {
        check_log(&bytes, skip_bad_rows);
    }

    #[test]
    fn json_is_read_or_refused(bytes in damaged(JSON), skip_bad_rows: bool) {
        check_log(&bytes, skip_bad_rows);
    }

    #[test]
    fn a_list_is_read_or_refused(bytes in damaged(LISTS), skip_bad_rows: bool) {
        check_log(&bytes, skip_bad_rows);
    }

    #[test]
    fn a_workbook_is_read_or_refused(first in damaged(&[SHEET]), second in damaged(&[SHEET, "Notes"])) {
        let [first, second] = [&first, &second].map(|bytes| String::from_utf8_lossy(bytes));
        check_log(&xlsx::zipped(&xlsx::parts(&[("A", &first), ("B", &second)])), false);
    }

    #[test]
    fn an_ocv_table_gives_a_valid_profile_or_none(bytes in damaged(OCV_TABLES)) {
        if let Some(table) = read_or_refuse(&bytes, |source| OcvTable::read(&source)) {
            prop_assert!(table.points.windows(2).all(|pair| pair[0].0 <= pair[1].0 && pair[0].1 <= pair[1].1));
            let fit = fit::from_ocv_table(&table.points, table.capacity_mah.or(Some(1000.0)));
            prop_assert!(fit.ok().is_none_or(|fit| fit.profile.validate().is_ok()));
        }
    }

    #[test]
    fn a_profile_that_is_read_runs_a_gauge(bytes in damaged(&[&profile_file::to_toml(&Profile::GENERIC)])) {
        let text = read_or_refuse(&bytes, |source| source.text());
        if let Some(profile) = text.and_then(|text| profile_file::from_toml(&text).ok()) {
            prop_assert!(Gauge::new(&profile, &Config::default()).is_ok());
        }
    }

    #[test]
    fn a_dump_is_read_or_refused(bytes in damaged(DUMPS)) {
        let is_word = |address| address < 20;
        let dump = read_or_refuse(&bytes, |source| Dump::read(&source, &DumpOptions::default(), &is_word));
        prop_assert!(dump.is_none_or(|dump| !dump.bytes.is_empty()));
    }

    #[test]
    fn lines_survive_any_encoding_and_line_end(
        lines in prop::collection::vec("[a-z0-9,;°µ电]{1,30}", 1..8),
        end in select(&["\n", "\r\n", "\r"][..]),
        encoding in 0..3,
    ) {
        let text = format!("\u{FEFF}{}", lines.join(end));
        let bytes: Vec<u8> = match encoding {
            0 => text.into_bytes(),
            1 => text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
            _ => text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        };
        let mut reader = Lines::new("text", Cursor::new(bytes)).unwrap();
        let (mut line, mut read) = (String::new(), Vec::new());
        while reader.read(&mut line).unwrap() {
            read.push(line.clone());
        }
        prop_assert_eq!(read, lines);
    }

    #[test]
    fn the_quick_number_parser_agrees_with_the_full_one(
        text in "-?[0-9]{0,9}[.,]{0,2}[0-9]{0,9}",
        mark in select(&[None, Some(DecimalMark::Point), Some(DecimalMark::Comma)][..]),
    ) {
        prop_assert!(parse_plain(text.as_bytes(), mark).is_none_or(|value| parse_number(&text, mark) == Ok(value)));
    }

    #[test]
    fn a_decimal_comma_gives_the_same_number(value in -1e7..1e7_f64) {
        let text = value.to_string().replace('.', ",");
        prop_assert_eq!(parse_number(&text, Some(DecimalMark::Comma)), Ok(value));
    }
}

proptest! {
    #![proptest_config(ProptestConfig { cases: config().cases / 8, ..config() })]

    #[test]
    fn any_register_values_decode(chip: Index, bytes in prop::collection::btree_map(any::<u8>(), any::<u8>(), 0..256)) {
        let cell = Cell { charge_voltage_uv: 4_200_000, capacity_uah: Some(1_000_000) };
        let report = decode::report(CHIPS[chip.index(CHIPS.len())], bytes, &cell, false);
        let text = report.unwrap_or_else(|error| error.to_string());
        prop_assert!(text.contains("Status: ") || text.contains("no whole register"));
    }
}
