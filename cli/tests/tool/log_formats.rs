//! Logs as people have them give the same result as the clean log.

use crate::alike::{assert_same, clock, replay, CLEAN};
use crate::cell::Reading;
use crate::{assert_has, clean_log, log};

#[track_caller]
fn assert_same_with_counter(content: impl AsRef<[u8]>) {
    assert_eq!(assert_same(content, "").lines().last(), CLEAN.err.lines().last());
}

/// Voltage, current and temperature in base units.
fn values(reading: &Reading) -> String {
    format!("{},{},{}", reading.volts(), reading.amperes(), reading.temperature_c)
}

/// Days passed and time of day, in a log that starts at 22:00.
fn overnight(reading: &Reading) -> (usize, u32) {
    let seconds = reading.time_s + 22 * 3600;
    (seconds as usize / 86_400, seconds % 86_400)
}

#[test]
fn any_column_order_and_unit() {
    assert_same_with_counter(log("Temp (°F),Charge [mAh],I/mA,Note,vbat_mV,uptimeMs", |r| {
        let (fahrenheit, mah) = (f64::from(r.temperature_c * 18 + 320) / 10.0, f64::from(r.charge_uah) / 1e3);
        format!("{fahrenheit},{mah},{},\"a, \"\"b\"\"\",{},{}", r.current_ma, r.voltage_mv, r.time_s * 1000)
    }));
    let in_hours_and_kelvin = log("Time (h),Voltage (uV),Current (uA),Temperature (K)", |r| {
        let hours = f64::from(r.time_s) / 3600.0;
        format!("{hours},{}000,{}000,{}.15", r.voltage_mv, r.current_ma, r.temperature_c + 273)
    });
    assert_same(in_hours_and_kelvin, "");
}

#[test]
fn any_separator_and_decimal_commas() {
    for separator in [";", "\t", "|", "   "] {
        assert_same_with_counter(clean_log().replace(',', separator));
        assert_same_with_counter(clean_log().replace(',', separator).replace('.', ","));
    }
}

#[test]
fn any_encoding_and_line_end() {
    let text = clean_log().replace("temperature_c", "Temperature (°C)");
    let marked = format!("\u{FEFF}{}", text.replace('\n', "\r\n"));
    assert_same(&marked, "");
    assert_same(marked.encode_utf16().flat_map(u16::to_be_bytes).collect::<Vec<_>>(), "");
    assert_same(text.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<_>>(), "");
    assert_same(encoding_rs::WINDOWS_1252.encode(&text.replace('\n', "\r")).0, "");
    let chinese = log("时间(s),电压(V),电流(A),温度(℃)", |r| format!("{},{}", r.time_s, values(r)));
    assert_same(encoding_rs::GBK.encode(&chinese).0, "");
}

#[test]
fn titles_units_blank_rows_and_a_repeated_header() {
    let head = "Time,Voltage,Current,Temperature\ns,V,A,°C";
    let rows = log(&format!("Cell 7, first run\nOperator:,\n\n{head}"), |r| match r.time_s {
        300 => format!("\n,,,\n# paused\n{head}\n300,{}", values(r)),
        time_s => format!("{time_s},{}", values(r)),
    });
    assert_same(rows, "");
}

#[test]
fn stamps_that_pass_midnight() {
    let stamps: [fn(usize, u32) -> String; 6] = [
        |_, time_s| clock(time_s),
        |day, time_s| format!("{}T{}Z", ["2024-02-29", "2024-03-01"][day], clock(time_s)),
        |day, time_s| format!("{} {}", ["01/02/2024", "02/02/2024"][day], clock(time_s)),
        |day, time_s| format!("{} {}", ["01/02/2024", "01/03/2024"][day], clock(time_s)),
        |day, time_s| format!("{} {}.000", ["31-Dec-2023", "01-Jan-2024"][day], clock(time_s)),
        |day, time_s| format!("{:.10}", 45_355.0 + day as f64 + f64::from(time_s) / 86_400.0),
    ];
    for stamp in stamps {
        let row = |r: &Reading| format!("{},{}", stamp(overnight(r).0, overnight(r).1), values(r));
        assert_same(log("Timestamp,Voltage (V),Current (A),Temp (C)", row), "");
    }
    let row = |r: &Reading| format!("{}.03.2024,{},{}", 4 + overnight(r).0, clock(overnight(r).1), values(r));
    assert_same(log("Date,Time,Voltage (V),Current (A),Temp (C)", row), "");
}

#[test]
fn arbin_with_a_counter_each_way() {
    let header = "Data_Point,Test_Time(s),Date_Time,Step_Time(s),Step_Index,Voltage(V),Current(A),Temperature (C)_1,\
                  Charge_Capacity(Ah),Discharge_Capacity(Ah),dV/dt(V/s),Internal_Resistance(Ohm)";
    let (mut in_uah, mut last_uah) = (0, 0);
    assert_same_with_counter(log(header, |r| {
        in_uah += (r.charge_uah - std::mem::replace(&mut last_uah, r.charge_uah)).max(0);
        let [in_ah, out_ah] = [in_uah, in_uah - r.charge_uah].map(|uah| f64::from(uah) / 1e6);
        format!("1,{},08/16/2010 {},{},2,{},{in_ah},{out_ah},0,0", r.time_s, clock(r.time_s), r.time_s % 90, values(r))
    }));
}

#[test]
fn neware_with_an_unsigned_current_and_a_counter_for_each_step() {
    let header = "DataPoint,Step Type,Time,Total Time,Current(mA),Voltage(V),Capacity(mAh),Energy(Wh),T1(℃)";
    let (mut step_start, mut last) = ((0, 0), (0, 0, 0));
    assert_same_with_counter(log(header, |r| {
        if r.current_ma.signum() != last.0 {
            step_start = (last.1, last.2);
        }
        last = (r.current_ma.signum(), r.time_s, r.charge_uah);
        let step = ["CC DChg", "Rest", "CCCV Chg"][(last.0 + 1) as usize];
        let times = format!("{},{}", clock(r.time_s - step_start.0), clock(r.time_s));
        let mah = f64::from((r.charge_uah - step_start.1).abs()) / 1e3;
        format!("1,{step},{times},{},{},{mah},0,{}", r.current_ma.abs(), r.volts(), r.temperature_c)
    }));
}

#[test]
fn digatron_with_its_preamble() {
    let header = "\n\nMeasurement ID,549\nNominal Voltage,3.6\nStart Time,11/27/2018 8:41:18 PM\n\0\n\
                  Time Stamp,Step,Status,Prog Time,Step Time,Voltage,Current,Temperature,Capacity,WhAccu,\n\
                  ,,,,,[V],[A],[C],[Ah],[Wh],";
    assert_same_with_counter(log(header, |r| {
        let (time, ah) = (clock(r.time_s + 25 * 3600), f64::from(r.charge_uah) / 1e6);
        format!("11/27/2018 8:41:18 PM,22,TABLE,{time}.386,00:01:00.004,{},{ah},0,", values(r))
    }));
}

#[test]
fn battery_data_format_labels_and_names() {
    for header in [
        "Test Time / s,Voltage / V,Current / A,Surface Temperature T1 / degC,Net Capacity / Ah",
        "test_time_second,voltage_volt,current_ampere,ambient_temperature_celsius,net_capacity_ah",
    ] {
        assert_same_with_counter(log(header, |r| r.to_csv()));
    }
}

#[test]
fn the_sign_is_detected_and_said_and_can_be_overridden() {
    let flipped =
        log(Reading::HEADER, |r| Reading { current_ma: -r.current_ma, charge_uah: -r.charge_uah, ..*r }.to_csv());
    assert_has(&CLEAN.err, "the voltage shows that positive current charges the cell");
    assert_has(&assert_same(&flipped, ""), "the voltage shows that positive current discharges the cell");
    assert_same_with_counter(&flipped);
    let overridden = replay(&flipped, "--positive-current charges");
    assert_has(&overridden.err, "following --positive-current");
    assert_ne!(overridden.out, CLEAN.out);
}

#[test]
fn a_guessed_unit_is_said() {
    let bare =
        log("time,vbat,ibat,temp", |r| format!("{},{},{},{}", r.time_s, r.voltage_mv, r.current_ma, r.temperature_c));
    assert_has(&assert_same(bare, ""), "column \"ibat\" has no unit; taking mA");
}

#[test]
fn flags_read_a_log_without_a_header() {
    let bare =
        log("", |r| format!("{}0,{},{},{}", r.temperature_c, -r.current_ma, r.voltage_mv, f64::from(r.time_s) / 60.0));
    let flags = "--time-column 4 --time-unit min --voltage-column 3 --current-column 2 --current-unit mA \
                 --positive-current discharges --temperature-column 1 --temperature-unit dC";
    assert_same(bare, flags);
}

#[test]
fn a_last_row_cut_short_by_the_logger_is_left_out() {
    assert_has(&assert_same(clean_log() + "99999,3.", ""), "left out 1 row, first at line 622");
}
