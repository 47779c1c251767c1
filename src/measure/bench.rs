//! Runs a bench: consecutive frames from one time, or from several stops along a flight.

use super::BenchReport;
use super::plan::{self, Itinerary, Stop, USUAL_STOPS};
use super::stopwatch::{Measured, Stopwatch, allow_interruption};
use crate::gpu::Result;
use crate::renderer::BASE;

/// Seconds from the command's start: what is planned for, and when no further stop is begun.
const PLANNED: f64 = 42.0;
const DEADLINE: f64 = 54.0;
/// At each stop, when only the number of measured frames is given.
const USUAL_WARMUP: u32 = 8;

pub struct Bench {
    /// Its frames are shared among the stops. Without them, as many as fit in about a minute.
    pub itinerary: Itinerary,
    pub budget_ms: f64,
}

#[derive(Default)]
struct Journey {
    visited: Vec<Stop>,
    stops_planned: usize,
    warmup: u32,
}

impl Bench {
    pub fn run(&self, mut stopwatch: Stopwatch) -> Result<BenchReport> {
        let mut journey = Journey::default();
        allow_interruption(self.travel(&mut stopwatch, &mut journey))?;

        let renderer = &stopwatch.renderer;
        let (settings, device_bytes) = (renderer.settings().clone(), renderer.gpu.memory_bytes());
        let mut run =
            stopwatch.conclude("bench", &settings, (journey.visited, journey.warmup), self.budget_ms)?;
        run.workload.stops_planned = journey.stops_planned;
        let owners = [&run.running[..], &[BASE]].concat();
        Ok(BenchReport::new(run, &owners, device_bytes))
    }

    fn travel(&self, stopwatch: &mut Stopwatch, journey: &mut Journey) -> Measured<()> {
        let (wish, times) = (&self.itinerary, self.itinerary.times(USUAL_STOPS));
        let (frames, warmup) = match wish.frames {
            Some(frames) => (frames, wish.warmup.unwrap_or(USUAL_WARMUP)),
            None => {
                let pace = stopwatch.try_out(&times)?;
                plan::afford(PLANNED - stopwatch.seconds_spent(), times.len() as u32, pace, wish.warmup)
            }
        };
        let stops = plan::stops(&times, frames);
        (journey.stops_planned, journey.warmup) = (stops.len(), warmup);
        let (planned, mut drawn) = (f64::from(frames) + stops.len() as f64 * (f64::from(warmup) + 2.0), 0.0);
        let mut tick = |stopwatch: &Stopwatch| {
            drawn += 1.0;
            stopwatch.show(drawn / planned, "timing frames");
        };
        for stop in stops {
            let (begun, before) = (stopwatch.seconds_spent(), stopwatch.sampler.samples.len());
            let outcome = stopwatch.visit(stop, warmup, true, &mut tick).map(drop);
            let frames = (stopwatch.sampler.samples.len() - before) as u32;
            journey.visited.extend((frames > 0).then_some(Stop { frames, ..stop }));
            outcome?;
            if wish.frames.is_none() && 2.0 * stopwatch.seconds_spent() - begun > DEADLINE {
                break;
            }
        }
        Ok(())
    }
}
