//! Materials, in the metallic-roughness model of glTF.

use std::rc::Rc;

use glam::{Vec2, Vec3, Vec4};

#[derive(Clone)]
pub struct Material {
    pub name: String,
    /// Linear colour and opacity. Like each factor below, it multiplies its map.
    pub color: Vec4,
    pub emissive: Vec3,
    /// Whether it gives off light by day too, and not only from dusk to dawn.
    pub always_glows: bool,
    /// Perceptual roughness, from 0 to 1.
    pub roughness: f32,
    pub metallic: f32,
    /// The normal map's strength: glTF's `normalTexture.scale`.
    pub relief: f32,
    /// The occlusion map's strength, from 0 to 1.
    pub occlusion: f32,
    /// The share of the light that passes through it, as through thin glass, in place of being scattered back.
    pub transmission: f32,
    /// What that light is multiplied by, besides the colour.
    pub attenuation: Vec3,
    /// Whether it shows its colour whatever the light.
    pub is_unlit: bool,
    /// Whether it is blended, yet opaque in places.
    pub is_partly_solid: bool,
    pub alpha: Alpha,
    pub is_two_sided: bool,
    /// Multiplies the texture coordinates.
    pub repeat: Vec2,
    /// In sRGB, with opacity in alpha.
    pub color_map: Option<Map>,
    /// As in glTF: red is to the right in the image, and green is up.
    pub normal_map: Option<Map>,
    /// As in glTF: roughness in green, and metalness in blue.
    pub roughness_map: Option<Map>,
    /// In sRGB.
    pub emissive_map: Option<Map>,
    /// These two are in red.
    pub occlusion_map: Option<Map>,
    pub transmission_map: Option<Map>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Alpha {
    Opaque,
    /// Alpha test: discarded where opacity is below this.
    Mask(f32),
    Blend,
}

#[derive(Clone)]
pub struct Map {
    pub texture: Rc<Texture>,
    /// Along u and along v.
    pub wrap: [Wrap; 2],
    /// Whether it is magnified with nearest filtering instead of linear.
    pub is_nearest: bool,
    /// Which texture coordinates it takes: 0 for `Vertex::uv`, and from 1 those of `Extras::uv_sets`.
    pub uv_set: u32,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Wrap {
    Repeat,
    Mirror,
    Clamp,
}

pub struct Texture {
    pub name: String,
    pub pixels: image::RgbaImage,
}

impl Material {
    /// Matte, two-sided and grey: white would hide a model's shape in sunlight.
    pub fn plain(name: &str) -> Self {
        Self {
            name: name.into(),
            color: Vec3::splat(0.4).extend(1.0),
            emissive: Vec3::ZERO,
            always_glows: false,
            roughness: 0.7,
            metallic: 0.0,
            relief: 1.0,
            occlusion: 1.0,
            transmission: 0.0,
            attenuation: Vec3::ONE,
            is_unlit: false,
            is_partly_solid: false,
            alpha: Alpha::Opaque,
            is_two_sided: true,
            repeat: Vec2::ONE,
            color_map: None,
            normal_map: None,
            roughness_map: None,
            emissive_map: None,
            occlusion_map: None,
            transmission_map: None,
        }
    }

    /// Whether what is behind it shows through.
    pub fn is_blended(&self) -> bool {
        self.alpha == Alpha::Blend || self.transmission > 0.0
    }

    /// Whether it hides all that is behind it.
    pub fn is_opaque(&self) -> bool {
        self.alpha == Alpha::Opaque && self.transmission == 0.0
    }

    pub fn glows(&self) -> bool {
        self.is_unlit || self.emissive != Vec3::ZERO
    }

    /// In the order of `shaders/objects/material.glsl`.
    pub fn maps(&self) -> [&Option<Map>; 6] {
        let Self {
            color_map, normal_map, roughness_map, emissive_map, occlusion_map, transmission_map, ..
        } = self;
        [color_map, normal_map, roughness_map, emissive_map, occlusion_map, transmission_map]
    }
}

impl Map {
    pub fn repeating(texture: Rc<Texture>) -> Self {
        Self { texture, wrap: [Wrap::Repeat; 2], is_nearest: false, uv_set: 0 }
    }
}
