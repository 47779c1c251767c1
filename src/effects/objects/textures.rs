//! A descriptor set for each texture that the models use.

use std::collections::HashMap;
use std::rc::Rc;

use ash::vk;
use glam::UVec2;
use image::{Rgba, RgbaImage};

use crate::frame::{Knob, Setup};
use crate::geometry::{Material, Texture};
use crate::gpu::{Binding, DescriptorSet, Image, ImageDesc, Pass, Result, Sampler};

pub static ANISOTROPY: Knob = Knob::quality(
    "objects.anisotropy",
    "Anisotropic filtering of textures, where the device has it",
    1.0..=16.0,
    [1.0, 1.0, 4.0, 16.0, 16.0],
)
.powers_of_two();

pub struct Textures {
    /// By identity: models share a file's one `Rc`.
    sets: HashMap<*const Texture, DescriptorSet>,
    white: DescriptorSet,
}

impl Textures {
    pub fn new(setup: &Setup) -> Result<Self> {
        let info = Sampler::info(vk::Filter::LINEAR, vk::SamplerAddressMode::REPEAT)
            .mipmap_mode(vk::SamplerMipmapMode::LINEAR)
            .max_anisotropy(setup.settings.get(&ANISOTROPY));
        let sampler = Binding::Sampler(Sampler::new(setup.gpu, "materials", info)?);
        let upload = |name: &str, pixels: &RgbaImage| {
            let desc =
                ImageDesc::flat(vk::Format::R8G8B8A8_SRGB, UVec2::from(pixels.dimensions())).mips(u32::MAX);
            setup.set(
                name,
                &[sampler.clone(), Image::upload(setup.gpu, name, desc, pixels.as_raw())?.sampled()],
            )
        };

        let mut sets = HashMap::new();
        let materials = setup.world.models.iter().flat_map(|model| &model.materials);
        for texture in materials.filter_map(|material| material.texture.as_ref()) {
            if let std::collections::hash_map::Entry::Vacant(entry) = sets.entry(Rc::as_ptr(texture)) {
                entry.insert(upload(&texture.name, &texture.pixels)?);
            }
        }
        Ok(Self { sets, white: upload("white", &RgbaImage::from_pixel(1, 1, Rgba([255; 4])))? })
    }

    pub fn white(&self) -> &DescriptorSet {
        &self.white
    }

    pub fn of(&self, material: &Material) -> &DescriptorSet {
        material.texture.as_ref().map_or(&self.white, |texture| &self.sets[&Rc::as_ptr(texture)])
    }

    pub fn declare<'a>(&self, pass: Pass<'a>) -> Pass<'a> {
        self.sets.values().fold(pass.uses(&self.white), Pass::uses)
    }
}
