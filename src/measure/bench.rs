//! Runs a bench: consecutive frames from one time, or from several stops along a flight.

use std::time::{Duration, Instant};

use super::plan::{self, Pace, Stop};
use super::summary::Workload;
use super::{BenchReport, Sampler};
use crate::gpu::{Capture, RenderDoc, Result};
use crate::renderer::Renderer;
use crate::world::Take;

/// From the command's start: what is planned for, and when no further stop is begun.
const PLANNED: Duration = Duration::from_secs(42);
const DEADLINE: Duration = Duration::from_secs(54);
/// The trial run also gives a GPU time to raise its clock.
const TRIAL: Duration = Duration::from_millis(600);
/// At each stop, when only the number of measured frames is given.
const USUAL_WARMUP: u32 = 8;

pub struct Bench<'a> {
    pub take: &'a Take,
    /// The scene's clock at the first measured frame of each stop.
    pub times: &'a [f64],
    /// Without it, as many as fit in about a minute.
    pub frames: Option<u32>,
    pub warmup: Option<u32>,
    pub budget_ms: f64,
    pub capture: Option<&'a Capture>,
    pub started: Instant,
}

/// Called with the frames drawn so far, and the frames planned.
pub type Progress<'a> = &'a mut dyn FnMut(u64, u64);

impl Bench<'_> {
    pub fn run(&self, renderer: &mut Renderer, progress: Progress) -> Result<BenchReport> {
        let times = self.times;
        let (frames, warmup) = match self.frames {
            Some(frames) => (frames, self.warmup.unwrap_or(USUAL_WARMUP)),
            None => {
                let pace = self.try_out(renderer, times)?;
                let seconds = PLANNED.saturating_sub(self.started.elapsed()).as_secs_f64();
                plan::afford(seconds, times.len() as u32, pace, self.warmup)
            }
        };

        let stops = plan::stops(times, frames);
        let planned = u64::from(frames) + stops.len() as u64 * u64::from(warmup);
        let (mut sampler, mut drawn, mut visited) = (Sampler::default(), 0, Vec::new());
        for &stop in &stops {
            let begun = Instant::now();
            self.visit(renderer, &mut sampler, stop, warmup, || {
                drawn += 1;
                progress(drawn, planned);
            })?;
            visited.push(stop);
            if self.frames.is_none() && self.started.elapsed() + begun.elapsed() > DEADLINE {
                break;
            }
        }
        let workload = Workload::new(renderer, self.take, visited, stops.len(), warmup);
        Ok(BenchReport::new(renderer, workload, self.budget_ms, &sampler.samples))
    }

    fn visit(
        &self,
        renderer: &mut Renderer,
        sampler: &mut Sampler,
        stop: Stop,
        warmup: u32,
        mut tick: impl FnMut(),
    ) -> Result<()> {
        let (world, measured_before) = (renderer.world.clone(), sampler.samples.len() as i64);
        let (first, end) = (-i64::from(warmup) - 1, i64::from(stop.frames));
        renderer.cut();
        // Before the warm-up comes the seek. After the last measured frame comes one more, so that it too
        // ends while the CPU is at work on the next.
        for frame in first..=end {
            let is_measured = (0..end).contains(&frame);
            let renderdoc =
                Capture::due(self.capture, (measured_before + frame) as u32).filter(|_| is_measured);
            let time = stop.time + frame as f64 * Take::FRAME_SECONDS;
            RenderDoc::capture(renderdoc, || {
                sampler.draw(renderer, is_measured, || self.take.at(&world, time))
            })?;
            if frame != first && frame != end {
                tick();
            }
        }
        sampler.finish(renderer)
    }

    /// The first seek is not timed, because drivers compile shaders during it.
    fn try_out(&self, renderer: &mut Renderer, times: &[f64]) -> Result<Pace> {
        let mut seconds_for = |time: f64, is_seek: bool| -> Result<f64> {
            let (started, (pose, moment)) = (Instant::now(), self.take.at(&renderer.world, time));
            if is_seek {
                renderer.cut();
            }
            renderer.draw(&pose, &moment)?;
            renderer.queue.wait_for_oldest()?;
            Ok(started.elapsed().as_secs_f64())
        };
        seconds_for(times[times.len() - 1], true)?;
        let seek = seconds_for(times[0], true)?;
        let (started, mut frames) = (Instant::now(), 0.0);
        while started.elapsed() < TRIAL {
            frames += 1.0;
            seconds_for(times[0] + frames * Take::FRAME_SECONDS, false)?;
        }
        Ok(Pace { frame: started.elapsed().as_secs_f64() / frames, seek })
    }
}
