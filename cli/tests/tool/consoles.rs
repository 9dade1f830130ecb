//! Serial consoles and JSON lines.

use crate::alike::{assert_hint_works, assert_like, assert_same, capture, table, WITHOUT_TEMPERATURE};
use crate::{assert_has, Desk};

const PAIRS: &str = "vbat=$MV mV, ibat=$MA mA, temp=$C C";

#[test]
fn any_prefix() {
    for (title, prefix) in [
        ("rst:0x1 (POWERON),boot:0x8", "\x1b[0;32mI ($MILLIS) bat: "),
        ("ets Jun  8 2016 00:22:57", "[$MILLIS][I][main.cpp:42] loop(): "),
        (
            "*** Booting Zephyr OS build v3.7.0 ***",
            "\x1b[1;32muart:~$ \x1b[m\x1b[8D\x1b[J[$UPTIME.345,000] <inf> app: ",
        ),
        ("# SEGGER J-Link RTT Viewer V7.94 Terminal Log File", "00> [$UPTIME.000,061] <dbg> fuel: sample: "),
        ("", "$WALL.123 -> "),
        ("Welcome to minicom 2.8", "[$DATE $WALL] "),
        ("=~=~=~=~=~=~= PuTTY log 2023.02.28 22:00:00 =~=~=~=~=~=~=", "$MILLIS ms: "),
        ("-- Logs begin at Tue 2023-02-28 21:00:00 UTC. --", "$SYSLOG $WALL solar-pi gauge[812]: "),
        ("", "$DATET$WALL+0100 pi python3[77]: INFO:root:"),
        ("", "$DATE $WALL,120 - monitor - INFO - "),
        ("", "[ $SECONDS.250000] max17040 1-0036: "),
        ("", "$SECONDS.000122 INFO  "),
    ] {
        let log = capture(title, &format!("{prefix}{PAIRS}"), &format!("{prefix}link lost, rssi=-81 time=12 ms"));
        assert_has(&assert_same(log, ""), "read as a console capture, 620 rows over 5.2 h");
    }
}

#[test]
fn any_spelling_of_names_and_values() {
    for line in [
        "millis:$MILLIS,Voltage:$V,Current_mA:$MA,Temp:$C",
        "ms=$MILLIS vbat=$MV mV ibat=$MA mA temp=$C",
        "t=$SECONDS V=$MV I=$MA T=$C",
        "$WALL V=$V I=$A T=$C",
        "$WALL Battery: $V V | $MA mA | $C °C | 57 %",
        "$WALL $Vv $MAmA $C*C",
        "uptime $SECONDS s voltage $V V current $A A temperature $C deg C",
        "Time (s) = $SECONDS; Cell voltage (mV) = $MV; Current (mA) = $MA; Temp [C] = $C",
        "{'time': $UNIX, 'voltage': $V, 'current_ma': $MA, 'temp': $C}",
        "$WALL $MODE: U=$VV I=$SIZEmA T=$CC",
        "battery,device=node1 voltage=$V,current_ma=$MAi,temperature=$C $UNIX000000000",
    ] {
        assert_same(capture("Starting", line, "Uploading 60 samples... done"), "");
    }
    assert_same(table("", "$WALL U=$V V I=$A A T=$C C").replace('.', ","), "");
}

#[test]
fn a_line_for_each_value() {
    let ina219 =
        "$WALL.1 -> Bus Voltage:   $V V\n$WALL.1 -> Shunt Voltage: 3.20 mV\n$WALL.1 -> Load Voltage:  4.20 V\n\
                  $WALL.1 -> Current:       $MA mA\n$WALL.1 -> Power:         12.00 mW\n";
    assert_like(&WITHOUT_TEMPERATURE, table("Hello!", ina219), "");
    let esphome = [("Current", "$A A"), ("Voltage", "$V V"), ("Temperature", "$C °C")].map(|(name, value)| {
        format!("[$WALL][D][sensor:094]: 'Battery {name}': Sending state {value} with 2 decimals of accuracy")
    });
    assert_same(capture("", &esphome.join("\n"), "[$WALL][D][sensor:094]: 'CPU Temperature': Sending state 55 °C"), "");
    assert_same(table("", "$DATET$WALLZ shed/battery/voltage $V\n$DATET$WALLZ shed/battery/current $A\n$DATET$WALLZ shed/battery/temp $C"), "");
    assert_hint_works(table("", ">voltage:$V\n>current:$A\n>temp:$C"), "--interval-s 30");
}

#[test]
fn a_capture_may_start_in_the_middle_of_a_sample() {
    assert_same(
        table("Current: -5 mA\nTemp: 20 C\n", "Time: $SECONDS s\nVoltage: $V V\nCurrent: $MA mA\nTemp: $C C\n"),
        "",
    );
}

#[test]
fn other_modules_values_are_not_the_cells() {
    let lines = "I ($MILLIS) usb: V=5.02 I=480\nI ($MILLIS) bat: V=$V I=$MA T=$C\nI ($MILLIS) cpu: temp=61";
    let notes = assert_same(capture("", lines, "I ($MILLIS) charger: set current=250 mA"), "");
    assert_has(&notes, "not using \"usb I\"");
    assert_has(&notes, "not using \"charger set current (mA)\"");
}

#[test]
fn what_is_left_open_names_its_flag() {
    assert_hint_works(table("", "$WALL adc3=$MV ibat=$MA temp=$C"), "--voltage-column adc3");
    assert_hint_works(table("", "$WALL cell=1 V=$V I=$A T=$C\n$WALL cell=2 V=3.7 I=0 T=20"), "--select cell=1");
    assert_hint_works(table("", "[$MILLIS] V=$V I=$A T=$C"), "--time-unit ms");
    let flags = "--voltage-column 1 --current-column 2 --temperature-column 3";
    assert_hint_works(table("", "I ($MILLIS) log: $V,$A,$C"), flags);
}

#[test]
fn a_table_with_a_prefix_on_each_line() {
    let names = "voltage_v,current_a,temp_c";
    for (header, row, aside) in [
        (format!("I (312) csv: {names}"), "I ($MILLIS) csv: $V,$A,$C", "I ($MILLIS) imu: 1,2,3"),
        (format!("21:59:59.000 -> time_s,{names}"), "$WALL.100 -> $SECONDS,$V,$A,$C", "$WALL.200 -> sent, 3 left"),
        (names.replace(',', ";"), "[$UPTIME.000,000] <inf> main: $V;$A;$C", "[$UPTIME.000,000] <wrn> bt: lost"),
        (format!("1710406000.5 {names}"), "$UNIX.5 $V,$A,$C", ""),
        (format!("00> time_s,{names}"), "00> $SECONDS,$V,$A,$C", "00> ok"),
        ("Feb 28 21:59:00 pi log[7]: volts amps temp".into(), "$SYSLOG $WALL pi log[7]: $V $A $C", ""),
    ] {
        assert_has(&assert_same(capture(&header, row, aside), ""), "a table in a console capture");
    }
    assert_same(capture(&format!("boot\ntime_s,{names}"), "$SECONDS,$V,$A,$C", "WiFi lost, retry 3"), "");
}

#[test]
fn lines_in_quotes() {
    assert_same(table(r#""time_s,""Voltage (V)"",current_a,temp_c""#, r#""$SECONDS,$V,$A,$C""#), "");
    assert_same(table("", &format!("\"$WALL {PAIRS}\";;")), "");
}

#[test]
fn json_lines() {
    for line in [
        r#"{"ts": $UNIX000, "device": "a", "vbat_mv": $MV, "ibat_ma": $MA, "temp": $C, "tags": [1, 2]}"#,
        r#"{"time":"$DATET$WALLZ","battery":{"voltage":"$V","current":$A,"temperature":$C},"usb":{"voltage":5}}"#,
        r#"tele/node/SENSOR {"Time":"$DATET$WALL","INA219":{"Voltage":$V,"Current":$A,"Temperature":$C}}"#,
        r#"I ($MILLIS) mqtt: sent {"v":$MV,"i":$MA,"temp":{"value":$C,"unit":"C"}}"#,
        r#"{"meta":{"ts":$UNIX},"up":{"vbat":$V,"ibat":$A,"temp":$C,"hum":NaN,"gateways":[{"rssi":-80}],}}"#,
        r#"{"__REALTIME_TIMESTAMP":"$UNIX000000","MESSAGE":"vbat=$VV ibat=$MAmA temp=$CC"}"#,
    ] {
        assert_same(capture("", line, r#"{"event": "reconnected", "tries": 3}"#) + r#"{"ts": 17"#, "");
    }
    let rows = table("[", r#"  {"uptime_s": $SECONDS, "voltage": $V, "current": $A, "temp": $C},"#);
    assert_same(rows.trim_end_matches([',', '\n']).to_owned() + "]", "");
}

#[test]
fn a_fault_is_reported_at_the_line_of_the_capture() {
    let desk = Desk::new();
    desk.write("log.txt", "boot\n10:00:00 V=4.1\nhello\n10:00:10 V=4.1\n10:00:05 V=4.1\n");
    desk.fails("replay --capacity-mah 1000 log.txt", "log.txt:5: \"10:00:05\" in column \"log time\" is earlier");
}
