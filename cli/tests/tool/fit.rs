use crate::{assert_has, clean_log, Desk};

const OCV_MV: [i32; 11] = [3300, 3680, 3740, 3770, 3790, 3820, 3880, 3940, 4000, 4080, 4170];
const FROM_TABLE: &str = "fit --ocv-table table --capacity-mah 1350 -o -";

fn field(profile: &str, name: &str) -> toml::Value {
    profile.parse::<toml::Table>().unwrap()[name].clone()
}

fn spelled(separator: &str, point: impl Fn(usize, i32) -> String) -> String {
    OCV_MV.iter().enumerate().map(|(step, &mv)| point(step * 10, mv)).collect::<Vec<_>>().join(separator)
}

#[test]
fn without_a_log_it_needs_a_capacity() {
    let desk = Desk::new();
    desk.fails("fit -o cell.toml", "--capacity-mah");
    assert!(!desk.path("cell.toml").exists());
    desk.ok("fit --capacity-mah 1200.5 -o cell.toml");
    assert_eq!(field(&desk.read("cell.toml"), "capacity_uah").as_integer(), Some(1_200_500));
}

#[test]
fn the_name_and_spelling_of_a_log_do_not_matter() {
    let desk = Desk::with_files();
    desk.write("pulse_m20c.txt", clean_log().replace(',', ";").replace('.', ","));
    let fit = |log| desk.ok(&format!("fit --capacity-mah 1000 -o - {log}")).out;
    assert_eq!(fit("log.csv"), fit("pulse_m20c.txt"));
}

#[test]
fn an_impossible_value_stops_a_fit_unless_skipped() {
    let desk = Desk::new();
    desk.write("log.csv", clean_log() + "18600,0,0,25,0\n");
    desk.fails("fit --capacity-mah 1000 -o - log.csv", "log.csv:622: 0.0 V is impossible");
    assert_has(&desk.ok("fit --capacity-mah 1000 -o - log.csv --skip-bad-rows").err, "left out 1 row");
}

#[test]
fn every_form_of_an_ocv_table_gives_the_same_profile() {
    let desk = Desk::new();
    desk.write("table", format!("soc_pct,ocv_mv\n{}", spelled("\n", |pct, mv| format!("{pct},{mv}"))));
    let profile = desk.ok(FROM_TABLE).out;
    let ocv_mv: Vec<i32> = field(&profile, "ocv_mv").try_into().unwrap();
    assert!(OCV_MV.iter().all(|mv| ocv_mv.contains(mv)), "{ocv_mv:?}");

    let (microvolts, volts) = (spelled(" ", |_, mv| format!("{mv}000")), |mv| f64::from(mv) / 1e3);
    for table in [
        format!("Cell 7\nOCV (V);DoD\n{}", spelled("\n", |pct, mv| format!("{};{} %", volts(mv), 100 - pct)))
            .replace('.', ","),
        spelled("\n", |pct, mv| format!("{}\t{}", volts(mv), pct as f64 / 100.0)),
        spelled(", ", |_, mv| mv.to_string()),
        format!("battery {{\n\t// 25 °C\n\tocv-capacity-table-0 = <{microvolts}>;\n\tre-charge = <1>;\n}};"),
        format!("ocv-capacity-table-0 = {};", spelled(",\n", |pct, mv| format!("<{:#x} {pct}> /* x */", mv * 1000))),
        format!("#define A 1\n#define CURVE \\\n\t{microvolts}\n"),
        format!("#define OTHER 1 2\n#define CURVE {microvolts}\nocv-capacity-table-0 = <CURVE>;"),
    ] {
        desk.write("table", &table);
        assert_eq!(desk.ok(FROM_TABLE).out, profile, "{table}");
    }
    desk.write(
        "table",
        format!("charge-full-design-microamp-hours = <1350000>; ocv-capacity-table-0 = <{microvolts}>;"),
    );
    assert_eq!(desk.ok("fit --ocv-table table -o -").out, profile);
}

#[test]
fn a_broken_ocv_table_is_refused() {
    let desk = Desk::new();
    for (table, message) in [
        ("soc,ocv\n0,3.0\n50,3.9\n60,3.8\n100,4.2\n", "table:4: the voltage must rise"),
        ("soc,ocv\n0,3.0\n50,3700\n100,4.2\n", "table:3: 3700 is not the voltage of one lithium cell"),
        ("soc,ocv\n0,3.0\n0,3.1\n100,4.2\n", "table:3: 0 % has another voltage on line 2"),
        ("soc,ocv\n20,3.5\n100,4.2\n", "runs from 20 to 100 %"),
        ("soc,ocv 0C,ocv 25C\n0,3,3\n100,4.2,4.2\n", "table:1: several columns could be the voltage"),
        (
            "\nocv-capacity-table-0 = <3000000 3700000 4200000>;",
            "table:2: `ocv-capacity-table-0` must have 11 voltages",
        ),
        ("ocv-capacity-table-0 = <SOME_CURVE>;", "put the macro's definition in this file"),
        ("hello", "found no table"),
    ] {
        desk.write("table", table);
        desk.fails(FROM_TABLE, message);
    }
}
