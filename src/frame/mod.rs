//! What effects share: the `Effect` trait, stages, knobs, targets and the per-frame uniforms.

mod blue_noise;
pub mod cascades;
mod draws;
mod effect;
mod kernel;
mod knob;
mod patches;
mod recording;
mod scroll;
mod settings;
pub mod shared;
pub mod targets;
mod ticker;
mod uniforms;
mod view;

pub use draws::{IndirectDraws, Mesh};
pub use effect::{Effect, EffectInfo, Setup, Stage};
pub use kernel::Kernel;
pub use knob::{Knob, KnobKind, Preset, share_out};
pub use patches::Patches;
pub use recording::{Frame, Rows};
pub use scroll::Scroll;
pub use settings::{KnobSet, Settings};
pub use shared::Shared;
pub use targets::Targets;
pub use ticker::{STEP_SECONDS, Ticker};
pub use uniforms::{extinction, frame_uniforms, grain_tilt, split_position, wrap_time};
pub use view::View;
