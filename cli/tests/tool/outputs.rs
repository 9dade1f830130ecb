//! Output files, plots and pipes.

use std::fs;
use std::io::Read;
use std::process::Stdio;

use crate::cell::{cycles, Reading};
use crate::{assert_has, clean_log, Desk};

#[test]
fn a_failure_leaves_every_file_as_it_was() {
    let desk = Desk::with_files();
    desk.write("bad.csv", clean_log() + "18600,oops,,,\n");
    desk.write("huge.csv", "time_s,voltage_v\n0,5.4\n1,5.4\n");
    desk.write("out", "old");
    desk.write("plot", "old");
    for (line, cause) in [
        ("fit --capacity-mah 1000 -o out --plot plot log.csv bad.csv", "bad.csv:622"),
        ("fit --capacity-mah 1000 -o out --plot nowhere/plot", "nowhere/plot: cannot write"),
        ("fit --capacity-mah 1000 -o out --plot ./out", "also reads or writes this file"),
        ("replay --profile cell.toml -o out --plot plot bad.csv", "bad.csv:622"),
        ("replay --profile cell.toml -o out --plot plot huge.csv", "the gauge refused 2 rows"),
        ("export -o out log.csv", "not a profile"),
    ] {
        desk.fails(line, cause);
        assert_eq!([desk.read("out"), desk.read("plot")], ["old", "old"], "{line}");
        assert_eq!(fs::read_dir(desk.path("")).unwrap().count(), 6, "{line}");
    }
}

#[test]
fn a_log_is_never_overwritten() {
    let desk = Desk::with_files();
    desk.fails("fit --capacity-mah 1000 -o ./log.csv log.csv", "also reads or writes this file");
    desk.fails("replay --profile cell.toml -o log.csv log.csv", "also reads or writes this file");
    // What the shell makes of `-o *.csv` and `--plot *.csv`.
    desk.write("other.csv", clean_log());
    desk.fails("fit --capacity-mah 1000 -o log.csv other.csv", "log.csv: this looks like a log");
    desk.fails("fit --capacity-mah 1000 -o - --plot log.csv other.csv", "log.csv: this looks like a log");
    assert_eq!(desk.read("log.csv"), clean_log());
    for (name, content) in
        [("run.dat", clean_log()), ("run.c", clean_log()), ("run", "capacity_uah = 900\nadc 2048\n".into())]
    {
        desk.write(name, &content);
        for command in ["export cell.toml", "fit --capacity-mah 1000", "replay --profile cell.toml log.csv"] {
            desk.fails(&format!("{command} -o {name}"), "this looks like a log");
        }
        assert_eq!(desk.read(name), content);
    }
}

#[test]
fn an_earlier_output_is_replaced_whatever_its_name() {
    let desk = Desk::with_files();
    desk.write("stub.c", "const int cell_profile = 0;\n");
    desk.ok("export cell.toml -o stub.c");
    for line in [
        "export cell.toml -o a.txt",
        "export cell.toml --format axp2585 -o b.txt",
        "fit --capacity-mah 1000 -o c.txt --plot d.txt",
        "replay --profile cell.toml log.csv -o e.csv",
    ] {
        desk.ok(line);
        desk.ok(line);
    }
}

#[test]
fn the_plot_of_a_fit_shows_the_error_of_each_log() {
    let desk = Desk::with_files();
    desk.ok("fit -o - --plot plot.svg log.csv log.csv");
    assert_eq!(desk.read("plot.svg").matches("Error: model minus measured").count(), 2);
}

#[cfg(unix)]
#[test]
fn a_replaced_file_keeps_its_links_and_permissions() {
    use std::os::unix::fs::{symlink, PermissionsExt};

    let desk = Desk::with_files();
    fs::set_permissions(desk.path("cell.toml"), PermissionsExt::from_mode(0o640)).unwrap();
    symlink("cell.toml", desk.path("link")).unwrap();
    desk.ok("fit --capacity-mah 777 -o link");
    assert!(desk.path("link").is_symlink());
    assert_has(&desk.read("cell.toml"), "777000");
    assert_eq!(fs::metadata(desk.path("cell.toml")).unwrap().permissions().mode() & 0o777, 0o640);
}

#[test]
fn a_closed_pipe_ends_a_replay_quietly_and_spares_the_plot() {
    let desk = Desk::with_files();
    let rows: Vec<String> = cycles(1).take(10_000).map(Reading::to_csv).collect();
    desk.write("log.csv", format!("{}\n{}\n", Reading::HEADER, rows.join("\n")));
    for flags in ["", "--plot plot.svg"] {
        let line =
            format!("replay --profile cell.toml --positive-current charges --charge-column none log.csv {flags}");
        let mut child = desk.command(&line).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
        child.stdout.take().unwrap().read_exact(&mut [0; 10]).unwrap();
        let output = child.wait_with_output().unwrap();
        let err = String::from_utf8(output.stderr).unwrap();
        assert!(
            output.status.success() && err.lines().all(|line| line.ends_with('%') || line.contains("read as")),
            "{err}"
        );
    }
    assert_has(&desk.read("plot.svg"), "</svg>");
}

#[cfg(unix)]
#[test]
fn a_file_name_stays_text_in_a_plot() {
    let desk = Desk::with_files();
    let name = "<script>&\u{1}.csv";
    desk.write(name, clean_log());
    for command in ["fit --capacity-mah 1000 -o -", "replay --profile cell.toml"] {
        desk.ok(&format!("{command} --plot plot.svg {name}"));
        let svg = desk.read("plot.svg");
        assert!(svg.starts_with("<svg width=\"1080\""));
        assert_has(&svg, "&lt;script&gt;&amp;?.csv");
        assert!(!svg.contains("<script") && !svg.contains("NaN"));
    }
}
