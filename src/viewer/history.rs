//! The last few seconds of frames, and the live figures that are drawn from them.

use std::collections::VecDeque;
use std::time::{Duration, Instant};

use crate::gpu::Label;
use crate::measure::{Estimate, Sample, Stat, labels_in, median};

/// Frames that are kept, and that the graph shows.
pub const LENGTH: usize = 180;
/// Figures are of the frames in this much time, but of no fewer than this many.
const RECENT_MS: f64 = 2000.0;
const FEWEST_RECENT: usize = 12;
/// Figures that changed with every frame could not be read.
const INTERVAL: Duration = Duration::from_millis(500);
/// After a change: the two frames that were in flight, and two that still settle.
const UNSETTLED: usize = 4;

#[derive(Default)]
pub struct History {
    pub frames: VecDeque<Sample>,
    /// How many frames have ended since the settings last changed.
    since_change: usize,
    last_summed: Option<Instant>,
    pub figures: Option<Figures>,
    pub change: Option<Change>,
}

pub struct Figures {
    /// Of `busy_ms`.
    pub frame: Stat,
    pub wall: Stat,
    pub cpu_ms: f64,
    pub gpu_ms: Option<f64>,
    /// Means, so that they add up.
    pub passes: Vec<(Label, f64)>,
}

/// What the last switch, knob, preset or shader did to the frame.
pub struct Change {
    pub what: String,
    /// The effect whose row shows it.
    pub effect: Option<&'static str>,
    before: Estimate,
    /// It is refined until there are as many frames after the change as figures usually have.
    pub ms: Option<Estimate>,
    is_final: bool,
    passes_before: Vec<(Label, Estimate)>,
    /// Of the passes that ran both before and after.
    pub passes: Vec<(Label, Estimate)>,
}

impl Change {
    /// Among those of its effect, if it has one.
    pub fn most_changed_pass(&self) -> Option<(Label, Estimate)> {
        let own =
            self.passes.iter().filter(|(label, _)| self.effect.is_none_or(|effect| effect == label.owner));
        own.copied().max_by(|a, b| a.1.value.abs().total_cmp(&b.1.value.abs()))
    }
}

fn difference(before: Estimate, after: Estimate) -> Estimate {
    let margin = before.margin.zip(after.margin).map(|(before, after)| before.hypot(after));
    Estimate { value: after.value - before.value, margin }
}

fn pass_estimates(samples: &[&Sample]) -> Vec<(Label, Estimate)> {
    let times = |label| samples.iter().filter_map(|sample| sample.pass_ms(label)).collect();
    let estimate = |label| Some((label, Estimate::of_series(&[times(label)], median)?));
    labels_in(samples.iter().copied()).into_iter().filter_map(estimate).collect()
}

/// With vsync the wall clock shows only the display's pace, so the busier processor's time is the frame's.
pub fn busy_ms(sample: &Sample) -> f64 {
    sample.gpu_ms().map_or(sample.wall_ms, |gpu_ms| gpu_ms.max(sample.cpu_ms))
}

impl History {
    /// Whether the figures are new.
    pub fn take(&mut self, samples: &mut Vec<Sample>) -> bool {
        self.since_change += samples.len();
        self.frames.extend(samples.drain(..));
        self.frames.drain(..self.frames.len().saturating_sub(LENGTH));
        self.last_summed.is_none_or(|last| last.elapsed() >= INTERVAL) && self.sum_up()
    }

    pub fn note_change(&mut self, what: String, effect: Option<&'static str>) {
        let (before, passes_before) = (self.recent_frame(), pass_estimates(&self.recent()));
        self.change = before.map(|before| Change {
            what,
            effect,
            before,
            ms: None,
            is_final: false,
            passes_before,
            passes: Vec::new(),
        });
        self.since_change = 0;
    }

    fn sum_up(&mut self) -> bool {
        let (recent, frame) = (self.recent(), self.recent_frame());
        let Some(figures) = Figures::of(&recent) else { return false };
        let passes = pass_estimates(&recent);
        let is_final = recent.len() < self.since_change - UNSETTLED;
        if let (Some(change), Some(after)) = (self.change.as_mut().filter(|change| !change.is_final), frame) {
            (change.ms, change.is_final) = (Some(difference(change.before, after)), is_final);
            let changed = |&(label, before): &(Label, Estimate)| {
                passes
                    .iter()
                    .find(|pass| pass.0 == label)
                    .map(|&(_, after)| (label, difference(before, after)))
            };
            change.passes = change.passes_before.iter().filter_map(changed).collect();
        }
        (self.figures, self.last_summed) = (Some(figures), Some(Instant::now()));
        true
    }

    /// Newest first, and none from before the last change.
    fn recent(&self) -> Vec<&Sample> {
        let settled = self.frames.iter().rev().take(self.since_change.saturating_sub(UNSETTLED));
        let newest_ms = self.frames.back().map_or(0.0, |sample| sample.ended_ms);
        let is_recent = |(age, sample): &(usize, &Sample)| {
            *age < FEWEST_RECENT || newest_ms - sample.ended_ms < RECENT_MS
        };
        settled.enumerate().take_while(is_recent).map(|(_, sample)| sample).collect()
    }

    fn recent_frame(&self) -> Option<Estimate> {
        Estimate::of_series(&[busy_times(&self.recent())], median)
    }
}

/// A frame with faulty timestamps is left out, unless none has any.
fn busy_times(samples: &[&Sample]) -> Vec<f64> {
    let has_timer = samples.iter().any(|sample| sample.gpu_ms().is_some());
    samples
        .iter()
        .filter(|sample| sample.gpu_ms().is_some() == has_timer)
        .map(|sample| busy_ms(sample))
        .collect()
}

impl Figures {
    fn of(samples: &[&Sample]) -> Option<Self> {
        let stat = |figure: &dyn Fn(&Sample) -> Option<f64>| {
            Stat::of(samples.iter().filter_map(|sample| figure(sample)))
        };
        let pass = |label| Some((label, stat(&|sample| sample.pass_ms(label))?.mean));
        Some(Self {
            frame: Stat::of(busy_times(samples))?,
            wall: stat(&|sample| Some(sample.wall_ms))?,
            cpu_ms: stat(&|sample| Some(sample.cpu_ms))?.median,
            gpu_ms: stat(&Sample::gpu_ms).map(|gpu| gpu.median),
            passes: labels_in(samples.iter().copied()).into_iter().filter_map(pass).collect(),
        })
    }

    pub fn passes_of(&self, owner: &str) -> impl Iterator<Item = (&'static str, f64)> {
        self.passes.iter().filter(move |(label, _)| label.owner == owner).map(|&(label, ms)| (label.pass, ms))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::gpu::PassTime;

    fn feed(history: &mut History, times: &[f64]) {
        for &ms in times {
            let ended_ms = history.frames.back().map_or(0.0, |last| last.ended_ms) + 100.0;
            let passes = vec![PassTime { label: Label { owner: "trees", pass: "draw" }, ms }];
            history.last_summed = None;
            history.take(&mut vec![Sample { wall_ms: 100.0, ended_ms, passes, ..Sample::default() }]);
        }
    }

    #[test]
    fn a_switch_shows_its_change_without_the_frames_around_it_and_then_holds_it() {
        let mut history = History::default();
        feed(&mut history, &[10.0; 40]);
        history.note_change("trees off".into(), Some("trees"));
        feed(&mut history, &[10.0, 10.0, 90.0, 50.0, 7.0]);
        let change = |history: &History| history.change.as_ref().unwrap().ms.unwrap().value;
        assert_eq!((change(&history), history.figures.as_ref().unwrap().frame.max), (-3.0, 7.0));
        feed(&mut history, &[[7.0; 30], [20.0; 30]].concat());
        assert_eq!((change(&history), history.figures.as_ref().unwrap().frame.median), (-3.0, 20.0));
        let (pass, by) = history.change.as_ref().unwrap().most_changed_pass().unwrap();
        assert_eq!((pass.pass, by.value), ("draw", -3.0));
    }
}
