//! What every measuring command is built from: timed blocks of frames, and settled pictures.

use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use image::RgbImage;

use super::estimate::Tally;
use super::plan::{Pace, Stop};
use super::statistics::median;
use super::{Sample, Sampler};
use crate::frame::Settings;
use crate::gpu::{Capture, GpuError, RenderDoc};
use crate::renderer::{Renderer, SETTLING_FRAMES};
use crate::world::Take;

/// The trial run also gives a GPU time to raise its clock.
const TRIAL: Duration = Duration::from_millis(600);
/// Turns end when every interval is within this share of its time, after at least the first number of rounds.
const TIGHT: f64 = 0.02;
const LEAST_ROUNDS: usize = 4;
const MOST_ROUNDS: usize = 12;

/// The user's side of a run.
pub struct Observer<'a> {
    /// Of the command, from which time limits count.
    pub started: Instant,
    pub is_interrupted: &'a AtomicBool,
    /// Called with the share that is done, and what is being done.
    pub progress: &'a dyn Fn(f64, &str),
    pub capture: Option<&'a Capture>,
    pub wants_picture: bool,
}

/// Why measuring ended before its time.
pub enum Halt {
    Interrupted,
    Failed(GpuError),
}

impl From<GpuError> for Halt {
    fn from(error: GpuError) -> Self {
        Self::Failed(error)
    }
}

pub type Measured<T> = Result<T, Halt>;

/// `None` for settings that the device has no room for, which is no reason to end a run.
pub fn if_there_is_room<T>(outcome: Measured<T>) -> Measured<Option<T>> {
    match outcome {
        Err(Halt::Failed(error)) if error.is_lack_of_room() => Ok(None),
        other => other.map(Some),
    }
}

/// An interruption is no error: what was measured before it still stands.
pub fn allow_interruption(outcome: Measured<()>) -> Result<(), GpuError> {
    if let Err(Halt::Failed(error)) = outcome { Err(error) } else { Ok(()) }
}

pub struct Stopwatch<'a> {
    pub(super) renderer: &'a mut Renderer,
    pub(super) take: &'a Take,
    pub(super) observer: &'a Observer<'a>,
    pub(super) sampler: Sampler,
    /// Which settings each sample was measured with, by name.
    pub(super) variants: Vec<String>,
    pub(super) is_partial: bool,
    last_stop: Option<f64>,
}

impl<'a> Stopwatch<'a> {
    pub fn new(renderer: &'a mut Renderer, take: &'a Take, observer: &'a Observer<'a>) -> Self {
        let (sampler, variants, is_partial, last_stop) = Default::default();
        Self { renderer, take, observer, sampler, variants, is_partial, last_stop }
    }

    pub fn renderer(&self) -> &Renderer {
        self.renderer
    }

    pub(super) fn seconds_spent(&self) -> f64 {
        self.observer.started.elapsed().as_secs_f64()
    }

    pub(super) fn show(&self, share: f64, doing: &str) {
        (self.observer.progress)(share.clamp(0.0, 1.0), doing);
    }

    /// The first seek is not timed, because drivers compile shaders during it.
    pub(super) fn try_out(&mut self, times: &[f64]) -> Measured<Pace> {
        let mut seconds_for = |time: f64, is_seek: bool| -> Measured<f64> {
            self.check_interruption()?;
            let (started, (pose, moment)) = (Instant::now(), self.take.at(&self.renderer.world, time));
            if is_seek {
                self.renderer.cut();
            }
            self.renderer.draw(&pose, &moment)?;
            self.renderer.queue.wait_for_oldest()?;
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

    /// Draws a frame that seeks, then the warm-up, then the stop's frames, whose samples it gives. A frame
    /// that follows them makes the last one, like the others, end while the CPU is at work on the next.
    pub(super) fn visit(
        &mut self,
        stop: Stop,
        warmup: u32,
        is_followed: bool,
        tick: &mut dyn FnMut(&Self),
    ) -> Measured<&[Sample]> {
        let (world, take, before) = (self.renderer.world.clone(), self.take, self.sampler.samples.len());
        if self.last_stop.replace(stop.time) != Some(stop.time) {
            self.renderer.cut();
        }
        let measured = i64::from(stop.frames);
        let outcome = (-i64::from(warmup) - 1..measured + i64::from(is_followed)).try_for_each(|frame| {
            self.check_interruption()?;
            let is_measured = (0..measured).contains(&frame);
            let renderdoc = Capture::due(self.observer.capture, (before as i64 + frame) as u32);
            let time = stop.time + frame as f64 * Take::FRAME_SECONDS;
            RenderDoc::capture(renderdoc.filter(|_| is_measured), || {
                self.sampler.draw(self.renderer, is_measured, || take.at(&world, time))
            })?;
            tick(self);
            Ok(())
        });
        self.sampler.finish(self.renderer)?;
        outcome.map(|()| &self.sampler.samples[before..])
    }

    /// Visits a stop with other settings, and gives the median frame on the wall clock.
    pub(super) fn time(
        &mut self,
        variant: &str,
        settings: &Settings,
        stop: Stop,
        warmup: u32,
    ) -> Measured<f64> {
        self.renderer.apply(settings)?;
        // A block this short is a slow device's, which one more frame would cost more than it is worth.
        let samples = self.visit(stop, warmup, stop.frames >= 4, &mut |_| {});
        let walls = samples.map(|samples| samples.iter().map(|sample| sample.wall_ms).collect::<Vec<_>>());
        self.variants.resize(self.sampler.samples.len(), variant.to_owned());
        Ok(median(&walls?).unwrap_or_default())
    }

    /// The same at each stop.
    pub(super) fn times(
        &mut self,
        name: &str,
        settings: &Settings,
        (stops, warmup): (&[Stop], u32),
    ) -> Measured<Vec<f64>> {
        stops.iter().map(|&stop| self.time(name, settings, stop, warmup)).collect()
    }

    /// Times each of `variants` in a random order, round after round, so that drift falls on all alike.
    /// Two rounds are the fewest that give an interval; after them the `deadline`, in seconds, holds.
    pub(super) fn take_turns(
        &mut self,
        variants: &mut [Variant],
        (stops, warmup): (&[Stop], u32),
        deadline: f64,
    ) -> Measured<()> {
        let mut order: Vec<usize> = (0..variants.len()).collect();
        for round in 1..=MOST_ROUNDS {
            let begun = self.seconds_spent();
            fastrand::shuffle(&mut order);
            for &index in &order {
                let Variant { name, settings, frames } = &mut variants[index];
                self.show(self.seconds_spent() / deadline, &format!("timing {name}"));
                for (number, &stop) in stops.iter().enumerate() {
                    frames.add(number, self.time(name, settings, stop, warmup)?);
                }
            }
            let is_late = variants.iter().all(|variant| variant.frames.repeats() > 0)
                && 2.0 * self.seconds_spent() - begun > deadline;
            if is_late || (round >= LEAST_ROUNDS && variants.iter().all(Variant::is_tight)) {
                break;
            }
        }
        Ok(())
    }

    /// The picture that `shot` would save.
    pub(super) fn picture(&mut self, settings: &Settings, time: f64) -> Measured<RgbImage> {
        self.renderer.apply(settings)?;
        self.renderer.cut();
        self.last_stop = Some(time);
        let (pose, moment) = self.take.at(&self.renderer.world, time);
        let outcome: Measured<()> = (0..=SETTLING_FRAMES).try_for_each(|_| {
            self.check_interruption()?;
            Ok(self.renderer.draw(&pose, &moment)?)
        });
        // The sampler must never meet a frame that it did not draw.
        while self.renderer.queue.wait_for_oldest()?.is_some() {}
        outcome?;
        Ok(self.renderer.picture()?)
    }

    fn check_interruption(&mut self) -> Measured<()> {
        self.is_partial |= self.observer.is_interrupted.load(Ordering::Relaxed);
        if self.is_partial { Err(Halt::Interrupted) } else { Ok(()) }
    }
}

/// Settings that are timed in turns with others.
pub struct Variant {
    pub name: String,
    pub settings: Settings,
    pub frames: Tally,
}

impl Variant {
    pub fn new(name: impl Into<String>, settings: Settings) -> Self {
        Self { name: name.into(), settings, frames: Tally::default() }
    }

    fn is_tight(&self) -> bool {
        self.frames.estimate().is_some_and(|frame| frame.margin.is_some_and(|ms| ms <= TIGHT * frame.value))
    }
}
