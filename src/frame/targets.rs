//! The images that have the picture's size, and the render passes that several effects draw in.

use std::rc::Rc;

use ash::vk::Format;
use glam::UVec2;

use super::shared::HDR;
use super::{Knob, Settings};
use crate::gpu::Access::{Color, DepthTest, DepthWrite};
use crate::gpu::Load::Keep;
use crate::gpu::{Gpu, Image, ImageDesc, RenderTarget, Result};

pub static RENDER_SCALE: Knob = Knob::quality(
    "render.scale",
    "The size that the scene is drawn at, as a share of the picture's",
    0.25..=2.0,
    [0.55, 0.7, 1.0, 1.0, 2.0],
);

/// What stands behind everything when the sky is off.
pub const BACKDROP: [f32; 4] = [0.2, 0.2, 0.2, 0.0];

pub struct Targets {
    pub depth: Rc<Image>,
    pub albedo: Rc<Image>,
    pub normal: Rc<Image>,
    /// The share of the key light that reaches each pixel.
    pub sunlight: Rc<Image>,
    /// Linear light: the scene as it is drawn, then two at the output's size for post-processing.
    pub pictures: [Rc<Image>; 3],
    /// Tone mapped and sRGB encoded.
    pub output: Rc<Image>,
    /// Adds to the G-buffer.
    pub surface_pass: RenderTarget,
    /// Blends into the lit scene, with its depth to test against and to sample.
    pub blend_pass: RenderTarget,
    /// The minimap's own albedo, normal and depth, and the pass that adds to them.
    pub map_surfaces: [Rc<Image>; 3],
    pub map_pass: RenderTarget,
}

impl Targets {
    pub fn new(gpu: &Rc<Gpu>, settings: &Settings, size: UVec2) -> Result<Self> {
        let render_size = Self::render_size(settings, size);
        let image = |name, format, size| Image::new(gpu, name, ImageDesc::flat(format, size).attachment());
        let depth = image("depth", Format::D32_SFLOAT, render_size)?;
        let albedo = image("g-buffer albedo", Format::R8G8B8A8_UNORM, render_size)?;
        let normal = image("g-buffer normal", Format::A2B10G10R10_UNORM_PACK32, render_size)?;
        let color = image("scene colour", HDR, render_size)?;
        let surfaces = [(&albedo, Color, Keep), (&normal, Color, Keep), (&depth, DepthWrite, Keep)];
        let small = |name, like: &Image| image(name, like.desc.format, (size / 3).max(UVec2::ONE));
        let map_surfaces = [
            small("minimap albedo", &albedo)?,
            small("minimap normal", &normal)?,
            small("minimap depth", &depth)?,
        ];
        let from_above = [0, 1, 2].map(|at| (&map_surfaces[at], surfaces[at].1, Keep));
        Ok(Self {
            map_pass: RenderTarget::new(gpu, "minimap surfaces", &from_above)?,
            map_surfaces,
            surface_pass: RenderTarget::new(gpu, "surfaces", &surfaces)?,
            blend_pass: RenderTarget::new(gpu, "blend", &[(&color, Color, Keep), (&depth, DepthTest, Keep)])?,
            sunlight: image("sunlight", Format::R8_UNORM, render_size)?,
            pictures: [
                color,
                image("picture, even frames", HDR, size)?,
                image("picture, odd frames", HDR, size)?,
            ],
            output: image("output", Format::R8G8B8A8_UNORM, size)?,
            depth,
            albedo,
            normal,
        })
    }

    pub fn render_size(settings: &Settings, size: UVec2) -> UVec2 {
        (size.as_vec2() * settings.get(&RENDER_SCALE)).round().as_uvec2().max(UVec2::ONE)
    }

    pub fn color(&self) -> &Rc<Image> {
        &self.pictures[0]
    }

    /// A share of the size that the scene is drawn at.
    pub fn scaled_size(&self, share: f32) -> UVec2 {
        (self.depth.size().as_vec2() * share).ceil().as_uvec2()
    }
}
