//! The exports of home servers and time-series databases, with a row for each reading.

use crate::alike::{assert_hint_works, assert_same, blocks, spell, table};
use crate::{assert_has, clean_log, readings};

fn for_each_quantity(template: &str) -> [String; 3] {
    [("current", "$A", "A"), ("temperature", "$C", "°C"), ("voltage", "$V", "V")]
        .map(|(name, value, unit)| template.replace("NAME", name).replace("VALUE", value).replace("UNIT", unit))
}

fn in_blocks(header: &str, template: &str) -> String {
    blocks(header, &for_each_quantity(template).each_ref().map(String::as_str))
}

#[test]
fn home_assistant_lists_only_changes() {
    let mut log = String::from("entity_id,state,last_changed\n");
    let others = ["sensor.kettle_current,9.5,$DATET$WALL.000Z", "sensor.node_usb_voltage,5,$DATET$WALL.000Z"];
    let own = for_each_quantity("sensor.node_battery_NAME,VALUE,$DATET$WALL.120Z");
    for template in own.iter().map(String::as_str).chain(others) {
        let mut lines: Vec<String> = readings().iter().map(|reading| spell(template, reading) + "\n").collect();
        lines.dedup_by_key(|line| line.split(',').nth(1).map(str::to_owned));
        log.extend(lines);
    }
    let notes = assert_same(log, "");
    assert_has(&notes, "read as a list of readings");
    assert_has(&notes, "not using \"sensor.kettle_current\"");
}

#[test]
fn databases() {
    for (header, template) in [
        (
            "#group,false,false,true,true,false,false,true,true\n#default,_result,,,,,,,\n\
             ,result,table,_start,_stop,_time,_value,_field,_measurement",
            ",,0,2023-02-01T00:00:00Z,2023-04-01T00:00:00Z,$DATET$WALLZ,VALUE,NAME,battery",
        ),
        ("_time,_value,_field,_measurement,entity_id", "$DATET$WALLZ,VALUE,value,UNIT,node_NAME"),
        ("time;what;value;unit", "$UNIX;NAME;VALUE;UNIT"),
        ("Series;Time;Value", "\"Battery NAME\";$DATE $WALL;VALUE"),
        ("# TYPE battery_voltage gauge", "battery_NAME{instance=\"pi:9100\",job=\"node\"} VALUE $UNIX000"),
        ("", "{__name__=\"battery_NAME\", job=\"node\"} VALUE $UNIX000"),
        ("", "home.shed.battery.NAME VALUE $UNIX"),
        ("# DML", "battery,device=a NAME=VALUE $UNIX000000000"),
        ("", r#"{"time": $UNIX, "name": "NAME", "value": VALUE, "unit": "UNIT"}"#),
    ] {
        assert_same(in_blocks(header, template), "");
    }
    let interleaved = for_each_quantity("$MILLIS,node-1,NAME,VALUE,UNIT").join("\n");
    assert_same(table("uptime_ms,device,metric,value,unit", &interleaved), "");
}

#[test]
fn the_answer_of_a_prometheus_query() {
    let series = [("volts", "$V"), ("amperes", "$A"), ("celsius", "$C")].map(|(unit, value)| {
        let values: Vec<_> = readings().iter().map(|reading| spell(&format!("[$UNIX,\"{value}\"]"), reading)).collect();
        format!(r#"{{"metric":{{"__name__":"battery_{unit}"}},"values":[{}]}}"#, values.join(","))
    });
    assert_same(format!(r#"{{"status":"success","data":{{"result":[{}]}}}}"#, series.join(",")), "");
}

#[test]
fn a_wide_table_with_one_value_in_each_row() {
    assert_same(table("Time,Voltage,Current,Temp", "$UNIX,$V,,\n$UNIX.1,,$A,\n$UNIX.2,,,$C"), "");
}

#[test]
fn the_newest_row_first() {
    let log = clean_log();
    let (header, rows) = log.split_once('\n').unwrap();
    assert_same([header].into_iter().chain(rows.lines().rev()).collect::<Vec<_>>().join("\n"), "");
}

#[test]
fn one_of_several_devices_is_chosen_by_its_voltage() {
    let phone = blocks("", &["sensor.phone_battery_voltage,3.9,$UNIX", "sensor.phone_battery_current,0.2,$UNIX"]);
    let log = in_blocks("entity_id,state,last_changed", "sensor.node_battery_NAME,VALUE,$UNIX") + &phone;
    assert_hint_works(log, "--voltage-column sensor.node_battery_voltage");
}
