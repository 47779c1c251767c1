//! What an effect is, and the stages that it records into.

use std::any::Any;

use glam::Vec2;

use super::{DebugView, Frame, Knob, Output, Plan, Settings, Setup, ViewLimits, ViewPass, Views};
use crate::gpu::{GpuError, Result};
use crate::world::World;

/// The parts of a frame, in order.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stage {
    /// Compute work that the rest depends on.
    Simulate,
    /// The world from elsewhere than the camera, such as into shadow maps.
    Views,
    /// The land and the objects, into the G-buffer and the Hi-Z pyramid.
    Occluders,
    /// The other opaque surfaces, which those may hide.
    GBuffer,
    /// Whatever the deferred lighting pass needs; that pass ends the stage.
    Lighting,
    /// Light that is added to that: lamps, and emissive surfaces.
    AdditiveLight,
    /// Surfaces that reflect and refract the lit picture.
    Refraction,
    /// The background, and aerial perspective; the styles that need a pixel's neighbours end the stage.
    Atmosphere,
    /// Participating media, blended over all that.
    Volumetrics,
    Transparent,
    /// Work on the finished linear picture; tone mapping ends the stage.
    PostProcess,
    /// Over the tone mapped picture.
    Overlay,
}

impl Stage {
    pub const ALL: [Self; 12] = {
        use Stage::*;
        [
            Simulate,
            Views,
            Occluders,
            GBuffer,
            Lighting,
            AdditiveLight,
            Refraction,
            Atmosphere,
            Volumetrics,
            Transparent,
            PostProcess,
            Overlay,
        ]
    };
}

/// An effect owns its pipelines, buffers, images and sets. While it is switched off, it is not called.
pub trait Effect: Any {
    /// Records its passes of one stage.
    fn record(&mut self, stage: Stage, frame: &mut Frame);

    /// Before anything is recorded: fills in its member of the `effects` block, and adds the views that it will want.
    fn prepare(&mut self, _frame: &Frame, _plan: &mut Plan) {}

    /// Draws its geometry into views that another effect wants. That effect pays for it.
    fn draw_views(&mut self, _views: &Views, _pass: ViewPass, _frame: &mut Frame) {}

    /// For an effect that averages frames: the pixels by which the camera shifts in the `index`th one after a cut.
    fn jitter(&self, _index: u32) -> Option<Vec2> {
        None
    }

    /// Makes anew whatever depends on the picture's size.
    fn resize(&mut self, _setup: &Setup) -> Result<()> {
        Ok(())
    }
}

/// This table alone yields an effect's flags, settings, report rows and documentation.
pub struct EffectInfo {
    pub name: &'static str,
    pub summary: &'static str,
    /// In charts, as sRGB.
    pub color: [u8; 3],
    pub starts_on: bool,
    pub knobs: &'static [&'static Knob],
    /// What it makes for other effects' shaders to read.
    pub outputs: &'static [&'static Output],
    /// What `--show` can draw of it.
    pub debug_views: &'static [&'static DebugView],
    /// The most that it asks of shadow casters, which size their buffers by this.
    pub shadow_views: fn(&Settings) -> ViewLimits,
    /// Whether a world has anything for this effect to draw.
    pub applies: fn(&World) -> bool,
    pub build: fn(&Setup) -> Result<Box<dyn Effect>>,
}

impl EffectInfo {
    /// It starts on, applies to any world, and shares nothing.
    pub const DEFAULT: Self = Self {
        name: "",
        summary: "",
        color: [125, 130, 138],
        starts_on: true,
        knobs: &[],
        outputs: &[],
        debug_views: &[],
        shadow_views: |_| ViewLimits::default(),
        applies: |_| true,
        build: |_| Err(GpuError::Unsupported("an effect's `EffectInfo` lacks `build`".into())),
    };
}
