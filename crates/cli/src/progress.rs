//! A progress bar for long runs.

use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};

/// A run shorter than this shows no bar.
const PATIENCE: Duration = Duration::from_millis(700);

/// A bar on standard error, if that is a terminal. Dropping it clears it.
pub struct Progress {
    bar: ProgressBar,
    started: Instant,
}

impl Progress {
    pub fn new(total: u64, unit: &'static str) -> Self {
        let style = ProgressStyle::with_template("{wide_bar} {percent:>3}% of {human_len} {msg}, {eta} left");
        let bar = ProgressBar::new(total).with_style(style.unwrap_or_else(|_| ProgressStyle::default_bar()));
        Self { bar: bar.with_message(unit).with_finish(ProgressFinish::AndClear), started: Instant::now() }
    }

    /// One that never shows, for when results go to the terminal as they come.
    pub fn hidden() -> Self {
        Self { bar: ProgressBar::hidden(), started: Instant::now() }
    }

    /// Says how much of the total is done.
    pub fn reach(&self, done: u64) {
        if self.started.elapsed() > PATIENCE {
            self.bar.set_position(done);
        }
    }
}
