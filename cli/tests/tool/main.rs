//! The `cellkeeper` binary, run as a user runs it.

mod alike;
mod bad_logs;
mod cell;
mod consoles;
mod databases;
mod decode;
mod export;
mod fit;
mod label;
mod learn;
mod log_formats;
mod misreads;
mod outputs;
mod replay;
mod testers;
mod workbooks;
mod xlsx;

use std::fs;
use std::path::PathBuf;
use std::process::Command;

use cell::Reading;
use tempfile::TempDir;

/// A folder of its own, in which the tool runs.
struct Desk(TempDir);

struct Printed {
    out: String,
    err: String,
}

impl Desk {
    fn new() -> Self {
        Self(TempDir::new().unwrap())
    }

    /// With a clean `log.csv` and the generic `cell.toml`.
    fn with_files() -> Self {
        let desk = Self::new();
        desk.write("log.csv", clean_log());
        desk.ok("fit --capacity-mah 1000 -o cell.toml");
        desk
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        fs::write(self.path(name), content).unwrap();
    }

    fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    /// `line` holds the arguments, with a space between each two.
    fn command(&self, line: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_cellkeeper"));
        command.current_dir(self.0.path()).args(line.split(' ').filter(|word| !word.is_empty()));
        command
    }

    #[track_caller]
    fn ok(&self, line: &str) -> Printed {
        let (code, printed) = finish(&mut self.command(line));
        assert_eq!(code, Some(0), "{line}: {}", printed.err);
        printed
    }

    /// The command must fail with a message that holds `cause`, and print no result.
    #[track_caller]
    fn fails(&self, line: &str, cause: &str) {
        let (code, printed) = finish(&mut self.command(line));
        assert!(matches!(code, Some(1 | 2)), "{line}: exit code {code:?} for `{cause}`: {}", printed.err);
        assert_has(&printed.err, cause);
        assert_eq!(printed.out, "");
    }
}

fn finish(command: &mut Command) -> (Option<i32>, Printed) {
    let output = command.output().unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    (output.status.code(), Printed { out: text(output.stdout), err: text(output.stderr) })
}

#[track_caller]
fn assert_has(text: &str, part: &str) {
    assert!(text.contains(part), "`{part}` is not in:\n{text}");
}

/// One discharge and one charge.
fn readings() -> Vec<Reading> {
    cell::cycles(30).take(620).collect()
}

/// The readings under `header`, each spelled by `row`.
fn log(header: &str, row: impl FnMut(&Reading) -> String) -> String {
    format!("{header}\n{}\n", readings().iter().map(row).collect::<Vec<_>>().join("\n"))
}

fn clean_log() -> String {
    log(Reading::HEADER, |reading| reading.to_csv())
}
