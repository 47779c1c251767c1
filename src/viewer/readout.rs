//! The live figures in the window's title.

use std::time::{Duration, Instant};

use crate::frame::Settings;
use crate::measure::{Sample, Stat, Verdict};

const INTERVAL: Duration = Duration::from_millis(500);

pub struct Readout {
    budget_ms: f64,
    last_shown: Instant,
}

impl Readout {
    pub fn new(budget_ms: f64) -> Self {
        Self { budget_ms, last_shown: Instant::now() }
    }

    /// Twice a second, takes the samples and gives their verdict.
    pub fn verdict(&mut self, samples: &mut Vec<Sample>) -> Option<String> {
        if self.last_shown.elapsed() < INTERVAL {
            return None;
        }
        // With vsync the wall clock shows only the display's pace, so the busier processor's time is used.
        let busy_ms = |sample: &Sample| sample.gpu_ms().map(|gpu_ms| gpu_ms.max(sample.cpu_ms));
        let wall = Stat::of(samples.iter().map(|sample| sample.wall_ms))?;
        let frame = Stat::of(samples.iter().filter_map(busy_ms)).unwrap_or(wall);
        samples.clear();
        self.last_shown = Instant::now();
        let verdict = Verdict { frame_ms: frame.median, budget_ms: self.budget_ms };
        Some(format!("{verdict} | {:.0} fps", 1e3 / wall.mean))
    }
}

/// Such as `off: trees water`, or the preset's name while everything is on.
pub fn describe(settings: &Settings) -> String {
    let off: Vec<_> = settings.switches().iter().filter(|(_, is_on)| !is_on).map(|(name, _)| *name).collect();
    if off.is_empty() { settings.preset.to_string() } else { format!("off: {}", off.join(" ")) }
}
