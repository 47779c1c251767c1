//! Building blocks that more than one effect is made of.

pub mod botany;
mod cdlod;
mod draws;
pub mod impostor;
mod jobs;
mod overhead;
mod scroll;
mod ticker;

pub use cdlod::Cdlod;
pub use draws::{IndirectDraws, Mesh};
pub use jobs::Jobs;
pub use overhead::Overhead;
pub use scroll::Scroll;
pub use ticker::{STEP_SECONDS, Ticker};
