//! `headroom bench`

use std::path::PathBuf;
use std::time::Instant;

use anyhow::Result;

use super::stage::{BudgetArg, StageArgs, frame_count, progress_bar};
use crate::measure::Bench;
use crate::report::{Output, bench_table, publish};

#[derive(clap::Args)]
#[group(id = "bench")]
pub struct Args {
    /// Frames to measure, each 1/60 s of scene time [default: what fits in about a minute]
    #[arg(long, value_parser = frame_count(), allow_negative_numbers = true, value_name = "N")]
    frames: Option<u32>,
    /// Frames to discard before measuring, at each stop [default: to suit the device]
    #[arg(long, allow_negative_numbers = true, value_name = "N")]
    warmup: Option<u32>,
    #[command(flatten)]
    budget: BudgetArg,
    /// Write the report as JSON; - is standard output
    #[arg(long, value_name = "FILE")]
    json: Option<PathBuf>,
    #[command(flatten)]
    stage: StageArgs,
}

pub fn run(args: &Args) -> Result<()> {
    let started = Instant::now();
    let json = args.json.as_deref().map(Output::checked).transpose()?;
    let capture = args.stage.device.capture(args.frames)?;
    args.stage.headless(|renderer, take| {
        if capture.is_some() || args.stage.device.validate {
            eprintln!("warning: validation and RenderDoc slow the frame, so these times are too high");
        }
        let (time, budget_ms) = (args.stage.chosen_start(), args.budget.budget);
        let bench = Bench {
            take,
            time,
            frames: args.frames,
            warmup: args.warmup,
            budget_ms,
            capture: capture.as_ref(),
            started,
        };
        let bar = progress_bar();
        let report = bench.run(renderer, &mut |drawn, planned| {
            bar.set_length(planned);
            bar.set_position(drawn);
        })?;
        drop(bar);
        let measured = report.frame.wall_ms.map_or(0, |wall| wall.samples);
        if capture.as_ref().is_some_and(|capture| capture.frame as usize >= measured) {
            eprintln!("warning: nothing was captured, because only {measured} frames were measured");
        }
        publish(&bench_table(&report), &report, json.as_ref())
    })
}
