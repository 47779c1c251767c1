//! Progress, on standard error, and only if that is a terminal.

use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};

const STEPS: u64 = 1000;

pub struct Progress(ProgressBar);

impl Progress {
    pub fn new() -> Self {
        let style =
            ProgressStyle::with_template("{bar:30} {elapsed:>3} {wide_msg}").expect("the template is valid");
        Self(ProgressBar::new(STEPS).with_style(style).with_finish(ProgressFinish::AndClear))
    }

    pub fn show(&self, share: f64, doing: &str) {
        self.0.set_position((share * STEPS as f64) as u64);
        if self.0.message() != doing {
            self.0.set_message(doing.to_owned());
        }
    }
}
