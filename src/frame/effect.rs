//! What an effect is, and what it is given to build itself with.

use std::any::Any;
use std::rc::Rc;

use super::{Frame, Knob, Settings, Shared};
use crate::gpu::{Binding, DescriptorSet, Gpu, GraphicsDesc, Pipeline, RenderTarget, Result};
use crate::world::World;

/// The parts of a frame, in order.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stage {
    /// Compute work that the rest depends on.
    Simulate,
    /// Casting what stands still into the stale parts of the shadow cascades. It is skipped while shadows are
    /// off, and timed as theirs.
    StillShadow,
    /// Likewise, casting what moves over a copy of all that.
    MovingShadow,
    /// Casting what stands still into the map of what is overhead, when that is stale. It is timed as the grass's.
    Ceiling,
    /// Opaque things, into the G-buffer.
    Surface,
    /// Whatever the one lighting pass needs; that pass ends the stage.
    Light,
    /// Light that is added to that: lamps, and what glows by itself.
    Glow,
    Water,
    /// Sky and haze; the styles that need a pixel's neighbours end the stage.
    Air,
    /// Clouds and fog.
    Weather,
    Transparent,
    /// Work on the finished linear picture; tone mapping ends the stage.
    Post,
    /// Opaque things again, from above. It is skipped while the minimap is off, and timed as its.
    Map,
    /// Over the tone mapped picture.
    Overlay,
}

impl Stage {
    /// The effect for whose sake the others record into this stage.
    pub fn payer(self) -> Option<&'static str> {
        match self {
            Self::StillShadow | Self::MovingShadow => Some("shadows"),
            Self::Ceiling => Some("grass"),
            Self::Map => Some("minimap"),
            _ => None,
        }
    }
}

/// An effect owns its pipelines, buffers and sets. While it is switched off, it is not called.
pub trait Effect: Any {
    fn record(&mut self, stage: Stage, frame: &mut Frame);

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
    /// Whether a world has anything for this effect to draw.
    pub applies: fn(&World) -> bool,
    pub build: fn(&Setup) -> Result<Box<dyn Effect>>,
}

impl EffectInfo {
    pub fn runs(&self, world: &World, settings: &Settings) -> bool {
        settings.is_on(self.name) && (self.applies)(world)
    }
}

pub struct Setup<'a> {
    pub gpu: &'a Rc<Gpu>,
    pub world: &'a World,
    pub settings: &'a Settings,
    pub shared: &'a Shared,
}

/// The pipelines made here take the frame's set as set 0, and `sets` after it.
impl Setup<'_> {
    pub fn set(&self, name: &str, bindings: &[Binding]) -> Result<DescriptorSet> {
        DescriptorSet::new(self.gpu, name, bindings)
    }

    pub fn graphics(
        &self,
        name: &str,
        target: &RenderTarget,
        sets: &[&DescriptorSet],
        desc: GraphicsDesc,
    ) -> Result<Pipeline> {
        Pipeline::graphics(self.gpu, name, target, &[&[&self.shared.set], sets].concat(), desc)
    }

    /// Draws into the G-buffer.
    pub fn surface(&self, name: &str, sets: &[&DescriptorSet], desc: GraphicsDesc) -> Result<Pipeline> {
        self.graphics(name, &self.shared.targets.surfaces.still, sets, desc)
    }

    /// The same, with its motion.
    pub fn moving_surface(
        &self,
        name: &str,
        sets: &[&DescriptorSet],
        desc: GraphicsDesc,
    ) -> Result<Pipeline> {
        self.graphics(name, &self.shared.targets.surfaces.moving, sets, desc)
    }

    /// Draws into the shadow cascades.
    pub fn caster(&self, name: &str, sets: &[&DescriptorSet], desc: GraphicsDesc) -> Result<Pipeline> {
        self.graphics(name, &self.shared.maps.moving_casters, sets, GraphicsDesc { slope_bias: 1.5, ..desc })
    }
}
