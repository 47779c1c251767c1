//! The images that have the picture's size, and the render passes that several effects draw in.

use std::rc::Rc;

use ash::vk::Format;
use glam::UVec2;

use super::{DebugTarget, Knob, Mobility, Settings};
use crate::gpu::Access::{Color, DepthTest, DepthWrite};
use crate::gpu::Load::{self, Keep};
use crate::gpu::{DescriptorSet, Gpu, Image, ImageDesc, RenderTarget, Result};
use crate::sets;

pub static RENDER_SCALE: Knob = Knob::quality(
    "render.scale",
    "Resolution of the scene, as a share of the output's",
    0.25..=2.0,
    [0.55, 0.7, 1.0, 1.0, 2.0],
);

pub const HDR: Format = Format::R16G16B16A16_SFLOAT;
/// What stands behind everything when nothing is drawn there.
pub const BACKDROP: [f32; 4] = [0.2, 0.2, 0.2, 0.0];

pub struct Targets {
    pub gbuffer: GBuffer,
    /// The lit scene, in linear light.
    pub color: Rc<Picture>,
    /// Blends into the lit scene, with its depth to test against and to sample.
    pub blend_pass: RenderTarget,
    /// The same for a pass that tests no depth, which a tiled GPU then need not load and store.
    pub veil_pass: RenderTarget,
    /// Tone mapped and sRGB encoded.
    pub output: Rc<Image>,
    /// While a debug view is shown.
    pub debug: Option<DebugTarget>,
}

/// `common/gbuffer.glsl` says how a surface is packed.
pub struct GBuffer {
    pub depth: Rc<Image>,
    pub albedo: Rc<Image>,
    pub normal: Rc<Image>,
    /// Metres moved since the last frame, valid only where `normal` says so.
    pub motion: Rc<Image>,
    /// Clears depth alone: the rest is read only where depth says that it was drawn.
    pub clear: RenderTarget,
    pub still: RenderTarget,
    /// Only what moves pays for writing its motion.
    pub moving: RenderTarget,
    /// Whether a pipeline can draw in `moving` and leave the motion image alone.
    pub(super) can_mix: bool,
}

/// An image of linear light, with the set that a shader which includes `common/picture.glsl` reads it by.
pub struct Picture {
    pub image: Rc<Image>,
    pub set: DescriptorSet,
}

impl Targets {
    pub fn new(gpu: &Rc<Gpu>, settings: &Settings, size: UVec2) -> Result<Self> {
        let render_size = Self::render_size(settings, size);
        let gbuffer = GBuffer::new(gpu, "g-buffer", render_size)?;
        let color = Picture::new(gpu, "scene colour", render_size)?;
        let blend = [(&color.image, Color, Keep), (&gbuffer.depth, DepthTest, Keep)];
        Ok(Self {
            blend_pass: RenderTarget::new(gpu, "blend", &blend)?,
            veil_pass: RenderTarget::new(gpu, "veil", &blend[..1])?,
            output: Image::new(gpu, "output", ImageDesc::flat(Format::R8G8B8A8_UNORM, size).attachment())?,
            debug: settings.shown().map(|view| DebugTarget::new(gpu, view, render_size, size)).transpose()?,
            gbuffer,
            color,
        })
    }

    pub fn render_size(settings: &Settings, size: UVec2) -> UVec2 {
        (size.as_vec2() * settings.get(&RENDER_SCALE)).round().as_uvec2().max(UVec2::ONE)
    }

    /// The size that the scene is drawn at.
    pub fn scene_size(&self) -> UVec2 {
        self.gbuffer.depth.size()
    }
}

impl GBuffer {
    pub fn new(gpu: &Rc<Gpu>, name: &str, size: UVec2) -> Result<Self> {
        let image = |part, format| {
            Image::new(gpu, &format!("{name} {part}"), ImageDesc::flat(format, size).attachment())
        };
        let depth = image("depth", Format::D32_SFLOAT)?;
        let albedo = image("albedo", Format::R8G8B8A8_UINT)?;
        let normal = image("normal", Format::A2B10G10R10_UINT_PACK32)?;
        let motion = image("motion", HDR)?;
        let (colors, tested) =
            ([&albedo, &normal, &motion].map(|image| (image, Color, Keep)), (&depth, DepthWrite, Keep));
        Ok(Self {
            clear: RenderTarget::new(
                gpu,
                &format!("{name}, cleared"),
                &[(&depth, DepthWrite, Load::Clear([0.0; 4]))],
            )?,
            still: RenderTarget::new(gpu, name, &[colors[0], colors[1], tested])?,
            moving: RenderTarget::new(
                gpu,
                &format!("{name} with motion"),
                &[colors[0], colors[1], colors[2], tested],
            )?,
            can_mix: gpu.adapter.has_independent_blend,
            depth,
            albedo,
            normal,
            motion,
        })
    }

    /// The render passes for an effect that has both kinds of surface, each with the kinds that it takes.
    pub fn mixed_passes(&self) -> impl Iterator<Item = (&RenderTarget, &[Mobility])> {
        let moving: &[_] =
            if self.can_mix { &[Mobility::Static, Mobility::Dynamic] } else { &[Mobility::Dynamic] };
        let still = (!self.can_mix).then_some((&self.still, &[Mobility::Static][..]));
        [(&self.moving, moving)].into_iter().chain(still)
    }
}

impl Picture {
    pub fn new(gpu: &Rc<Gpu>, name: &str, size: UVec2) -> Result<Rc<Self>> {
        let image = Image::new(gpu, name, ImageDesc::flat(HDR, size).attachment())?;
        let set = DescriptorSet::new(gpu, name, &sets::base::ToneMap { picture: &image })?;
        Ok(Rc::new(Self { image, set }))
    }
}

/// A share of a size, rounded up.
pub fn scaled(size: UVec2, share: f32) -> UVec2 {
    (size.as_vec2() * share).ceil().as_uvec2()
}
