//! The progress bar of `verify`. It is drawn only when standard error is a terminal.

use indicatif::{ProgressBar, ProgressStyle};
use std::collections::HashSet;
use std::sync::Mutex;
use std::time::Duration;

/// Each file moves it twice: when its claims are decided, and when the prover comes to it.
pub struct Progress {
    bar: ProgressBar,
    /// The files of the present chunk that the prover has come to.
    reached: Mutex<HashSet<usize>>,
}

impl Progress {
    pub fn new(files: usize) -> Progress {
        let style = ProgressStyle::with_template("{spinner} {msg:9} [{bar:30}] {percent}% {elapsed}");
        let style = style.expect("the template is valid").progress_chars("=> ");
        let bar = ProgressBar::new(2 * files as u64).with_style(style).with_message("deriving");
        if !bar.is_hidden() {
            bar.enable_steady_tick(Duration::from_millis(120));
        }
        Progress { bar, reached: Mutex::default() }
    }

    pub fn decided(&self) {
        self.bar.set_message("deriving");
        self.bar.inc(1);
    }

    pub fn reached(&self, file: usize) {
        if self.reached.lock().is_ok_and(|mut reached| reached.insert(file)) {
            self.bar.set_message("proving");
            self.bar.inc(1);
        }
    }

    /// Ends a chunk of this many files.
    pub fn checked(&self, files: usize) {
        let reached = self.reached.lock().map_or(0, |mut reached| reached.drain().count());
        self.bar.inc((files - reached) as u64);
    }

    /// Takes the bar away while `print` runs.
    pub fn aside(&self, print: impl FnOnce()) {
        self.bar.suspend(print);
    }

    pub fn finish(&self) {
        self.bar.finish_and_clear();
    }
}
