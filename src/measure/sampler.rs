//! Matches each frame that the GPU finishes with what the CPU knew when it drew it, two frames earlier.

use std::collections::VecDeque;
use std::time::Instant;

use crate::gpu::{Finished, Label, PassTime, Result};
use crate::renderer::Renderer;
use crate::world::{Moment, Pose};

#[derive(Clone, Debug, Default)]
pub struct Sample {
    /// The scene's clock.
    pub time: f64,
    /// From the end of the frame before to the end of this one.
    pub wall_ms: f64,
    pub cpu_ms: f64,
    /// When the CPU began the frame, and when it saw the GPU end it, from the start of the first frame.
    pub began_ms: f64,
    pub ended_ms: f64,
    /// Empty if the device gave no valid timestamps.
    pub passes: Vec<PassTime>,
}

impl Sample {
    pub fn gpu_ms(&self) -> Option<f64> {
        self.gpu_ms_of(|_| true)
    }

    pub fn effect_ms(&self, owner: &str) -> Option<f64> {
        self.gpu_ms_of(|pass| pass.label.owner == owner)
    }

    pub fn pass_ms(&self, label: Label) -> Option<f64> {
        self.gpu_ms_of(|pass| pass.label == label)
    }

    /// The sum of the chosen passes, which is 0 if none of them ran.
    fn gpu_ms_of(&self, is_chosen: impl Fn(&PassTime) -> bool) -> Option<f64> {
        let chosen = self.passes.iter().filter(|pass| is_chosen(pass));
        (!self.passes.is_empty()).then(|| chosen.fold(0.0, |sum, pass| sum + pass.ms))
    }
}

#[derive(Default)]
pub struct Sampler {
    /// `None` for a frame that is to be discarded.
    in_flight: VecDeque<Option<Sample>>,
    first_start: Option<Instant>,
    last_end: Option<Instant>,
    pub samples: Vec<Sample>,
}

impl Sampler {
    /// Draws a frame at the state that `update` gives, whose time counts as the CPU's.
    pub fn draw(
        &mut self,
        renderer: &mut Renderer,
        is_kept: bool,
        update: impl FnOnce() -> (Pose, Moment),
    ) -> Result<()> {
        self.note(renderer.queue.wait()?);
        let started = Instant::now();
        let (pose, moment) = update();
        renderer.draw(&pose, &moment)?;
        let cpu_ms = started.elapsed().as_secs_f64() * 1e3;
        let began_ms = self.ms_until(started);
        self.in_flight.push_back(is_kept.then(|| Sample {
            time: moment.time,
            cpu_ms,
            began_ms,
            ..Sample::default()
        }));
        Ok(())
    }

    /// Waits for the frames in flight.
    pub fn finish(&mut self, renderer: &mut Renderer) -> Result<()> {
        while let Some(finished) = renderer.queue.wait_for_oldest()? {
            self.note(Some(finished));
        }
        // The next frame would count the pause before it.
        self.last_end = None;
        Ok(())
    }

    fn ms_until(&mut self, instant: Instant) -> f64 {
        (instant - *self.first_start.get_or_insert(instant)).as_secs_f64() * 1e3
    }

    fn note(&mut self, finished: Option<Finished>) {
        let Some(finished) = finished else { return };
        if let (Some(Some(sample)), Some(last_end)) =
            (self.in_flight.pop_front(), self.last_end.replace(finished.at))
        {
            let wall_ms = (finished.at - last_end).as_secs_f64() * 1e3;
            let ended_ms = self.ms_until(finished.at);
            self.samples.push(Sample { wall_ms, ended_ms, passes: finished.passes.to_vec(), ..sample });
        }
    }
}
