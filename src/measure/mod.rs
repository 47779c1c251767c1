//! Measuring frames, and the statistics of what was measured.

mod bench;
mod plan;
mod sampler;
mod statistics;
mod summary;

pub use bench::Bench;
pub use plan::{USUAL_STOPS, times_along};
pub use sampler::{Sample, Sampler};
pub use statistics::Stat;
pub use summary::{BenchReport, DeviceSummary, Verdict};
