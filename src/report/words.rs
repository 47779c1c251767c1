//! Figures and conditions in the words that tables and pages share.

use crate::measure::{Estimate, Run};

/// Writes milliseconds with as many decimals as suit the size of the frame.
#[derive(Clone, Copy)]
pub struct Digits(usize);

impl Digits {
    pub fn for_frame(frame_ms: f64) -> Self {
        Self(match frame_ms {
            ..1.0 => 3,
            ..50.0 => 2,
            _ => 1,
        })
    }

    pub fn ms(self, value: f64) -> String {
        let text = format!("{value:.0$}", self.0);
        // What rounds to zero has no sign.
        if text.parse() == Ok(0.0) { text.trim_start_matches('-').into() } else { text }
    }

    pub fn maybe(self, value: Option<f64>) -> String {
        value.map_or("-".into(), |value| self.ms(value))
    }

    pub fn interval(self, interval: Option<[f64; 2]>) -> String {
        interval.map_or("-".into(), |[low, high]| format!("{} to {}", self.ms(low), self.ms(high)))
    }

    pub fn estimate(self, estimate: Estimate) -> String {
        let margin = estimate.margin.map(|margin| format!(" ± {}", self.ms(margin)));
        self.ms(estimate.value) + &margin.unwrap_or_default()
    }
}

pub fn flip(error: Option<f64>) -> String {
    error.map_or("-".into(), |error| format!("{error:.4}"))
}

pub fn device(run: &Run) -> String {
    let software = if run.device.software { ", a software driver" } else { "" };
    format!("{} ({}{software})", run.device.name, run.device.driver)
}

pub fn workload(run: &Run) -> String {
    let Run { workload, settings, .. } = run;
    let stops = match (workload.stops.len(), workload.stops_planned) {
        (1, 1) => format!("from {} s", workload.stops[0].time),
        (made, planned) if made == planned => format!("at {made} stops"),
        (made, planned) if run.partial => format!("at {made} of {planned} stops"),
        (made, planned) => format!("at {made} of {planned} stops, as time ran out"),
    };
    let ([width, height], frames) = (workload.size.to_array(), run.samples.frames.len());
    format!(
        "{}, camera {}, {width}x{height}, preset {}: {frames} frames {stops}",
        workload.scene, workload.camera, settings.preset
    )
}

pub const PARTIAL: &str = "PARTIAL: the run was interrupted, and these are its results so far.";

/// The lines above every table. `more` ends the second.
pub fn heading(run: &Run, more: &str) -> String {
    let partial = if run.partial { format!("{PARTIAL}\n") } else { String::new() };
    format!("{}\n{}{more}\n{partial}", device(run), workload(run))
}

pub fn lines(sentences: &[String]) -> String {
    sentences.iter().map(|sentence| format!("{sentence}\n")).collect()
}

pub fn timer_trouble(run: &Run) -> Option<String> {
    match run.samples.frames.iter().filter(|sample| sample.gpu_ms().is_none()).count() {
        0 => None,
        all if all == run.samples.frames.len() => Some(
            "This device gave no valid timestamps, so only whole frames are timed, by the wall clock.".into(),
        ),
        some => Some(format!("Faulty timestamps left {some} of the frames out of the GPU's figures.")),
    }
}
