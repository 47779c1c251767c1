//! Measuring frames, and the statistics of what was measured. `docs/measuring.md` defines every figure.

mod ablate;
mod bench;
mod compare;
mod estimate;
mod fit;
mod pairs;
mod picture;
mod plan;
mod run;
mod sampler;
mod saved;
mod statistics;
mod stopwatch;
mod summary;
mod sweep;
mod verdict;

pub use ablate::{Ablate, AblateReport, Cost, EffectCost};
pub use bench::Bench;
pub use compare::{Change, Comparison, Outcome, compare};
pub use estimate::Estimate;
pub use fit::{Fit, FitReport, Trial};
pub use plan::Itinerary;
pub use run::{DeviceSummary, Run, labels_in, owners_in};
pub use sampler::{Sample, Sampler};
pub use saved::SavedBench;
pub use statistics::{Stat, median};
pub use stopwatch::{Observer, Stopwatch};
pub use summary::BenchReport;
pub use sweep::{Capacity, Point, Sweep, SweepReport};
pub use verdict::Verdict;

/// Every JSON document carries this as `format`.
pub const JSON_FORMAT: u32 = 1;
