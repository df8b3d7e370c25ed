//! A progress bar for long runs.

use std::sync::atomic::AtomicU64;
use std::sync::atomic::Ordering::Relaxed;
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};

/// A run shorter than this shows no bar.
const PATIENCE: Duration = Duration::from_millis(700);

/// A bar on standard error, if that is a terminal. Dropping it clears it.
pub struct Progress {
    /// There is none where nobody would see it.
    bar: Option<ProgressBar>,
    done: AtomicU64,
    started: Instant,
}

impl Progress {
    pub fn new(total: u64, unit: &'static str) -> Self {
        let style = ProgressStyle::with_template("{wide_bar} {percent:>3}% of {human_len} {msg}, {eta} left");
        let bar = ProgressBar::new(total).with_style(style.unwrap_or_else(|_| ProgressStyle::default_bar()));
        let bar = bar.with_message(unit).with_finish(ProgressFinish::AndClear);
        Self { bar: Some(bar).filter(|bar| !bar.is_hidden()), ..Self::hidden() }
    }

    /// One that never shows, for when results go to the terminal as they come.
    pub fn hidden() -> Self {
        Self { bar: None, done: AtomicU64::new(0), started: Instant::now() }
    }

    /// Counts some more of the total as done. Any thread may call it.
    pub fn advance(&self, amount: u64) {
        let Some(bar) = &self.bar else { return };
        let done = self.done.fetch_add(amount, Relaxed).saturating_add(amount);
        if self.started.elapsed() > PATIENCE {
            bar.set_position(done);
        }
    }
}
