//! Logs that look sound when they are read in the wrong way.

use crate::alike::{assert_hint_works, assert_like, assert_same, replay, spell, table, WITHOUT_TEMPERATURE};
use crate::cell::Reading;
use crate::{assert_has, clean_log, log, readings, Desk};

const REPLAY: &str = "replay --capacity-mah 1000 log.csv";

fn refuses(content: &str, command: &str, cause: &str) {
    let desk = Desk::new();
    desk.write("log.csv", content);
    desk.fails(command, cause);
}

#[test]
fn a_current_without_a_sign() {
    let by = |names: &str, row: &str| {
        assert_same(table(&format!("time_s,volts,temp_c,{names}"), &format!("$SECONDS,$V,$C,{row}")), "")
    };
    assert_has(&by("mA,Mode", "$SIZE,$STEP"), "taking it from column \"Mode\"");
    assert_has(&by("mA,Battery status", "$SIZE,$MODE"), "taking it from column \"Battery status\"");
    assert_has(&by("mA,Mode", "$SIZE,CC"), "taking it from the voltage");
    assert_has(&by("mA", "-$SIZE"), "taking it from the voltage");
}

#[test]
fn a_turn_without_a_rest_or_a_change_in_size() {
    let row = |n: i32, signed: bool| {
        let (depth, current_ma) = if n < 300 { (n, -500) } else { (600 - n, 500) };
        format!("{},{},{}\n", n * 20, 4100 - 2 * depth + current_ma / 10 + n % 3, if signed { current_ma } else { 500 })
    };
    let log = |signed| (0..600).fold("time_s,mV,mA\n".to_owned(), |log, n| log + &row(n, signed));
    assert_like(&replay(log(true), ""), log(false), "");
}

#[test]
fn brief_turns_and_a_load_that_never_turns() {
    let log = |pattern: &[i32], signed: bool| {
        let row = |(n, &ma): (usize, &i32)| {
            format!("{},{},{}\n", n * 5, 4000 - n as i32 / 4 + ma / 10, if signed { ma } else { ma.abs() })
        };
        pattern.iter().cycle().take(600).enumerate().map(row).fold("time_s,mV,mA\n".to_owned(), |log, row| log + &row)
    };
    for pattern in [&[0, -900, -400, 300, 600, -200, -1200][..], &[0, -900, -400, -300, -600, -200, -1200]] {
        assert_like(&replay(log(pattern, true), ""), log(pattern, false), "");
    }
}

#[test]
fn a_column_for_each_direction() {
    for names in ["Charge Current (mA),Discharge Current (mA)", "ichg_ma,idis_ma", "current_in_ma,current_out_ma"] {
        assert_same(
            table(&format!("time_s,volts,temp_c,{names}"), "$SECONDS,$V,$C,$IN,$OUT").replace(",0\n", ",\n"),
            "",
        );
    }
    let odd = table("time_s,volts,temp_c,solar_ma,load_ma", "$SECONDS,$V,$C,$IN,$OUT");
    assert_has(&replay(&odd, "").err, "warning: not using \"solar_ma\" or \"load_ma\"");
    assert_same(odd, "--current-column solar_ma --discharge-current-column load_ma");
}

#[test]
fn units_inside_names() {
    for header in ["Seconds,mVolts,mAmps,TempC", "timeSec,vbatmv,currentmA,temp", "secs,Milli Volts,Milli Amps,degC"] {
        assert_same(table(header, "$SECONDS,$MV,$MA,$C"), "");
    }
}

#[test]
fn a_unit_that_changes_from_row_to_row() {
    let row =
        |r: &Reading| spell(if r.current_ma < -500 { "$SECONDS,$V V,$A A,$C" } else { "$SECONDS,$MV mV,$MA mA,$C" }, r);
    assert_same(log("time_s,voltage,current,temp", row), "");
}

#[test]
fn a_bare_time_that_is_not_in_seconds() {
    for (unit, seconds) in [("min", 60.0), ("h", 3600.0), ("ms", 0.001)] {
        let row = |r: &Reading| spell(&format!("{},$V,$A,$C", f64::from(r.time_s) / seconds), r);
        assert_hint_works(log("Time,Volts,Amps,Temp", row), &format!("--time-unit {unit}"));
    }
    // A discharge over 30 hours, which in seconds would be a plausible half hour.
    let slow = (0..1800).fold("time,mV,mA\n".to_owned(), |log, n| log + &format!("{n},{},-33\n", 4150 - n / 2));
    refuses(&slow, REPLAY, "--time-unit");
    assert_has(&replay(slow, "--time-unit min").err, "1800 rows over 30.0 h");
}

#[test]
fn no_time_at_all() {
    assert_hint_works(table("volts,amps,temp", "$V,$A,$C"), "--interval-s 30");
    assert_hint_works(table("V,I,T", "$V,$A,$C"), "--interval-s 30");
    assert_hint_works(
        table("", "$V,$A,$C"),
        "--interval-s 30 --voltage-column 1 --current-column 2 --temperature-column 3",
    );
}

#[test]
fn an_uptime_that_restarts() {
    for (header, template) in
        [("uptime_ms,volts,amps,temp", "$MILLIS,$V,$A,$C"), ("", "[$UPTIME.000,000] V=$V I=$A T=$C")]
    {
        let rebooting = log(header, |r| spell(template, &Reading { time_s: r.time_s % 7020, ..*r }));
        assert_has(&assert_same(rebooting, ""), "(restarts: 2)");
    }
    let discharge: String = readings()[..230].iter().map(|reading| reading.to_csv() + "\n").collect();
    refuses(&format!("{}\n{discharge}{discharge}", Reading::HEADER), REPLAY, "log.csv:232: the time restarts here");
}

#[test]
fn a_dead_probe() {
    for (name, value) in
        [("temp_c", "-999"), ("temp", "-127.00"), ("temp_k", "0"), ("temp", "85"), ("temp_f", "-196.6")]
    {
        let dead = table(&format!("time_s,volts,amps,{name}"), &format!("$SECONDS,$V,$A,{value}"));
        assert_has(&assert_like(&WITHOUT_TEMPERATURE, dead, ""), "as a dead probe does");
    }
    let from_row_100 = |value| {
        log("time_s,volts,amps,temp_c", |r| {
            spell(&format!("$SECONDS,$V,$A,{}", if r.time_s < 3000 { "21" } else { value }), r)
        })
    };
    let steady = replay(from_row_100("21"), "");
    for value in ["-127", "85", "0", "-40", "6553.5"] {
        assert_has(&assert_like(&steady, from_row_100(value), ""), "at line 102");
    }
}

#[test]
fn a_second_table_with_other_units() {
    refuses(
        &(clean_log() + "time_s,voltage_v,current_ma,temperature_c,charge_ah\n99999,4,-5,25,0\n"),
        REPLAY,
        "another header",
    );
}

#[test]
fn a_part_of_a_discharge_is_not_the_capacity() {
    // Down to 30 % at 2C, where the voltage sags to the knee and then recovers.
    let row = |n: i32| match n {
        0..126 => format!("{},{},-2000\n", n * 10, 3900 - n * 600 / 125),
        _ => format!("{},3630,0\n", n * 10),
    };
    let log = |rows| (0..rows).fold("time_s,mV,mA\n0,4190,0\n".to_owned(), |log, n| log + &row(n));
    refuses(&log(200), "fit -o - log.csv", "still rests at 3.63 V, so it is not empty; give --capacity-mah");
    let desk = Desk::with_files();
    assert!(!desk.ok("fit -o - log.csv").err.contains("--capacity-mah"));
    desk.write("log.csv", log(126));
    assert_has(&desk.ok("fit -o - log.csv").err, "may hold more; if so, give --capacity-mah");
    assert!(!desk.ok("fit -o - log.csv --capacity-mah 1000").err.contains("--capacity-mah"));
}
