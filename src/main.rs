//! headroom draws an outdoor world in explicit Vulkan, and tells you what every effect in it costs.
//!
//! Each group of modules below imports only from the groups after it, except that tests draw through
//! `renderer::testing`. Start reading at `renderer`.

mod cli;

mod report;
mod viewer;

mod measure;
mod verify;

mod renderer;

mod effects;

mod frame;

mod gpu;
mod world;

mod cache;
mod document;
mod geometry;
mod log;
mod sets;
mod shaders;
mod techniques;

fn main() -> std::process::ExitCode {
    cli::run()
}
