//! What the user sees on standard error.

use std::fmt::Display;
use std::io::{self, Write};

use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};

#[derive(Clone, Copy, Debug)]
pub(crate) struct Console {
    is_quiet: bool,
}

impl Console {
    pub(crate) fn new(is_quiet: bool) -> Self {
        Self { is_quiet }
    }

    pub(crate) fn note(self, message: impl Display) {
        if !self.is_quiet {
            print(message);
        }
    }

    pub(crate) fn warn(self, message: impl Display) {
        print(format_args!("warning: {message}"));
    }

    pub(crate) fn error(self, message: impl Display) {
        print(format_args!("error: {message}"));
    }

    /// A bar that shows only on a terminal, and vanishes when it is dropped.
    pub(crate) fn bar(self, label: &'static str) -> Bar {
        let bar = if self.is_quiet { ProgressBar::hidden() } else { ProgressBar::no_length() };
        Bar(bar
            .with_style(style("{prefix} {spinner} {elapsed} {msg}"))
            .with_prefix(label)
            .with_finish(ProgressFinish::AndClear))
    }
}

#[derive(Debug)]
pub(crate) struct Bar(ProgressBar);

impl Bar {
    /// Shows the share of the work that is done, if it is known.
    pub(crate) fn show(&self, share: Option<f64>, detail: impl Display) {
        const STEPS: u64 = 1000;
        if self.0.is_hidden() {
            return;
        }
        if let Some(share) = share {
            if self.0.length().is_none() {
                self.0.set_style(style("{prefix} {wide_bar} {percent}%, {eta} left {msg}"));
                self.0.set_length(STEPS);
            }
            self.0.set_position((share * STEPS as f64) as u64);
        }
        self.0.set_message(detail.to_string());
        self.0.tick();
    }
}

fn style(template: &str) -> ProgressStyle {
    ProgressStyle::with_template(template).expect("the templates are constants")
}

/// A closed standard error is no reason to stop.
fn print(message: impl Display) {
    let _ = io::stderr().write_all(format!("{message}\n").as_bytes());
}
