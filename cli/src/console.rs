//! Messages and progress, on standard error.

use std::cell::Cell;
use std::io::{self, IsTerminal, Write};
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};

const STEPS: u64 = 1000;
const BEFORE_BAR: Duration = Duration::from_millis(300);
const BETWEEN_LINES: Duration = Duration::from_secs(5);

/// Prints whole lines. Control characters, which a file or its name may hold, never reach the terminal.
pub fn say(text: &str) {
    // Nobody is left to tell if standard error is closed.
    let _ = writeln!(io::stderr(), "{}", printable(text.trim_end()));
}

fn printable(text: &str) -> String {
    text.replace(|c: char| c.is_control() && c != '\n', "?")
}

/// A bar on a terminal, and elsewhere a line every few seconds. Quick work shows neither.
pub struct Progress {
    task: String,
    bar: Option<ProgressBar>,
    next: Cell<Instant>,
}

impl Progress {
    pub fn new(task: &str) -> Self {
        let bar = io::stderr().is_terminal().then(|| {
            let style = ProgressStyle::with_template("{wide_msg} [{bar:30}] {percent:>3} %");
            ProgressBar::with_draw_target(Some(STEPS), ProgressDrawTarget::hidden())
                .with_style(style.unwrap_or_else(|_| ProgressStyle::default_bar()).progress_chars("=> "))
                .with_message(printable(task))
        });
        let wait = if bar.is_some() { BEFORE_BAR } else { BETWEEN_LINES };
        Self { task: task.into(), bar, next: Cell::new(Instant::now() + wait) }
    }

    /// `done` runs from 0 to 1.
    pub fn set(&self, done: f64) {
        if Instant::now() < self.next.get() {
            return;
        }
        let done = done.clamp(0.0, 1.0);
        if let Some(bar) = &self.bar {
            if bar.is_hidden() {
                bar.set_draw_target(ProgressDrawTarget::stderr());
            }
            bar.set_position((done * STEPS as f64) as u64);
        } else {
            say(&format!("{}: {:.0} %", self.task, done * 100.0));
            self.next.set(Instant::now() + BETWEEN_LINES);
        }
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        if let Some(bar) = &self.bar {
            bar.finish_and_clear();
        }
    }
}
