//! `headroom bench`

use anyhow::Result;

use super::Status;
use super::budget::BudgetArg;
use super::measuring::MeasuringArgs;
use crate::measure::Bench;

#[derive(clap::Args)]
#[group(id = "bench")]
pub struct Args {
    #[command(flatten)]
    budget: BudgetArg,
    #[command(flatten)]
    measuring: MeasuringArgs,
}

pub fn run(args: &Args) -> Result<Status> {
    args.measuring.measure((None, args.measuring.frames), |stopwatch, itinerary| {
        Ok(Bench { itinerary, budget_ms: args.budget.ms() }.run(stopwatch)?.into())
    })
}
