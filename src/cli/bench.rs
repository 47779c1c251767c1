//! `headroom bench`

use std::path::PathBuf;
use std::time::Instant;

use anyhow::{Result, bail};

use super::stage::{BudgetArg, StageArgs, frame_count, progress_bar};
use crate::frame::Preset;
use crate::log::say;
use crate::measure::{Bench, USUAL_STOPS, times_along};
use crate::report::{Output, bench_table, publish};
use crate::world::Take;

#[derive(clap::Args)]
#[group(id = "bench")]
pub struct Args {
    /// Frames to measure, each 1/60 s of scene time [default: what fits in about a minute]
    #[arg(long, value_parser = frame_count(), allow_negative_numbers = true, value_name = "N")]
    frames: Option<u32>,
    /// Frames to discard before measuring, at each stop [default: to suit the device]
    #[arg(long, allow_negative_numbers = true, value_name = "N")]
    warmup: Option<u32>,
    /// Share the frames among this many stops along a moving camera's flight [default: 8, unless --time or
    /// --frames is given]
    #[arg(long, value_parser = clap::value_parser!(u32).range(1..=100), value_name = "N")]
    #[arg(conflicts_with = "time")]
    stops: Option<u32>,
    #[command(flatten)]
    budget: BudgetArg,
    /// Write the report as JSON; - is standard output
    #[arg(long, value_name = "FILE")]
    json: Option<PathBuf>,
    #[command(flatten)]
    stage: StageArgs,
}

impl Args {
    fn times(&self, take: &Take) -> Result<Vec<f64>> {
        let is_left_to_us = self.frames.is_none() && self.stage.time.is_none();
        Ok(match (take.camera.flight(), self.stops) {
            (Some(flight), Some(stops)) => times_along(flight, stops),
            (Some(flight), None) if is_left_to_us => times_along(flight, USUAL_STOPS),
            (None, Some(_)) => {
                bail!("--stops needs a camera that moves, and '{}' is fixed", take.camera.name)
            }
            (_, None) => vec![self.stage.start()],
        })
    }
}

pub fn run(args: &Args) -> Result<()> {
    let started = Instant::now();
    let json = args.json.as_deref().map(Output::checked).transpose()?;
    let capture = args.stage.device.capture(args.frames)?;
    // At a higher preset, a software driver would not reach every stop in time.
    args.stage.headless(Preset::Medium, |renderer, take| {
        if capture.is_some() || args.stage.device.validate {
            say!("warning: validation and RenderDoc slow the frame, so these times are too high");
        }
        let (times, budget_ms, capture) = (&args.times(take)?, args.budget.budget, capture.as_ref());
        let bench =
            Bench { take, times, frames: args.frames, warmup: args.warmup, budget_ms, capture, started };
        let bar = progress_bar();
        bar.tick();
        let report = bench.run(renderer, &mut |drawn, planned| {
            bar.set_length(planned);
            bar.set_position(drawn);
        })?;
        drop(bar);
        let measured = report.frame.wall_ms.map_or(0, |wall| wall.samples);
        if capture.is_some_and(|capture| capture.frame as usize >= measured) {
            say!("warning: nothing was captured, because only {measured} frames were measured");
        }
        publish(&bench_table(&report), &report, json.as_ref())
    })
}
