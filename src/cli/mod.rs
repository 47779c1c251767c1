//! Arguments in, exit status out.

mod bench;
mod device;
mod lists;
mod settings;
mod shot;
mod stage;
mod usage;
mod values;
mod view;

use std::process::ExitCode;

use anyhow::Result;
use clap::{Parser, Subcommand};

use crate::gpu::GpuError;
use crate::log::say;

const BAD_INPUT: u8 = 2;
const DEVICE_FAULT: u8 = 3;

/// Draws an outdoor world in Vulkan, and tells you what every effect in it costs.
///
/// Without a command, it opens the window. The exit status is 0 when done, 2 for bad input, and 3 for a fault
/// of the device or its driver.
#[derive(Parser)]
#[command(version, args_conflicts_with_subcommands = true, max_term_width = 110)]
struct Cli {
    #[command(subcommand)]
    command: Option<Command>,
    #[command(flatten)]
    view: view::Args,
}

#[derive(Subcommand)]
enum Command {
    /// Open a window and fly through the scene
    View(view::Args),
    /// Save a settled frame as a PNG, without a window
    Shot(shot::Args),
    /// Time the frame and each effect, and say how much of the budget is left
    Bench(bench::Args),
    /// List the effects and their knobs
    Effects(lists::Args),
    /// List the Vulkan devices
    Devices(lists::Args),
}

pub fn run() -> ExitCode {
    let Err(error) = usage::parse().and_then(execute) else { return ExitCode::SUCCESS };
    say!("error: {}", format!("{error:#}").replace('\n', " "));
    let is_fault = error.downcast_ref::<GpuError>().is_some_and(GpuError::is_fault);
    ExitCode::from(if is_fault { DEVICE_FAULT } else { BAD_INPUT })
}

fn execute(cli: Cli) -> Result<()> {
    match cli.command.unwrap_or(Command::View(cli.view)) {
        Command::View(args) => view::run(&args),
        Command::Shot(args) => shot::run(&args),
        Command::Bench(args) => bench::run(&args),
        Command::Effects(args) => lists::effects(&args),
        Command::Devices(args) => lists::devices(&args),
    }
}
