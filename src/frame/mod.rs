//! The contract between the renderer and an effect. It knows no effect by name.
//!
//! Read in this order: `effect`, `setup`, `recording`, `output`, `views`.

mod blue_noise;
mod camera;
mod debug_view;
mod effect;
mod frame_set;
mod geometry;
mod hi_z;
mod kernel;
mod knob;
mod output;
mod recording;
mod settings;
mod setup;
mod targets;
mod uniforms;
mod views;

pub use camera::CameraView;
pub use debug_view::{DebugTarget, DebugView, Scale, Source};
pub use effect::{Effect, EffectInfo, Stage};
pub use frame_set::FrameSet;
pub use geometry::{Geometry, Purpose};
pub use hi_z::{HiZ, OCCLUSION_CULLING};
pub use kernel::Kernel;
pub use knob::{Knob, KnobKind, Preset, share_out};
pub use output::{Output, SlotSet};
pub use recording::{Frame, Rows};
pub use settings::{KnobSet, Settings};
pub use setup::{Links, Setup};
pub use targets::{BACKDROP, GBuffer, HDR, Picture, RENDER_SCALE, Targets, scaled};
pub use uniforms::{Plan, frame_uniforms, grain_tilt, split_position, wrap_time};
pub use views::{Mobility, Rect, VIEW_DEPTH, View, ViewLimits, ViewPass, Views, view_uniforms};
