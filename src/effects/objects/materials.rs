//! A descriptor set for each combination of maps that the materials use.

use std::collections::HashMap;
use std::collections::hash_map::Entry;
use std::rc::Rc;

use ash::vk;
use glam::{UVec2, Vec3};
use image::{Rgba, RgbaImage};

use crate::frame::{Knob, Setup};
use crate::geometry::{Alpha, Map, Material, Texture, Wrap};
use crate::gpu::{DescriptorSet, Image, ImageDesc, Result, Sampler};
use crate::sets;
use crate::shaders::ObjectPush;
use crate::shaders::objects::UV_SET_BITS;

pub static TRILINEAR: Knob = Knob::quality(
    "objects.trilinear",
    "1 for trilinear filtering of textures",
    0.0..=1.0,
    [0.0, 0.0, 1.0, 1.0, 1.0],
)
.whole();

pub static ANISOTROPY: Knob = Knob::quality(
    "objects.anisotropy",
    "Anisotropic filtering of textures, where the device has it",
    1.0..=16.0,
    [1.0, 1.0, 4.0, 16.0, 16.0],
)
.powers_of_two();

/// The light that an emissive colour of 1 gives, whatever the exposure.
const BRIGHTEST_GLOW: f32 = 0.75;
/// A model may ask for more than half floats hold.
const MOST_EMISSIVE: Vec3 = Vec3::splat(1000.0);

/// By identity: materials share a file's one `Rc`.
type MapKey = (*const Texture, [Wrap; 2], bool);

pub struct Materials {
    pub sets: Vec<DescriptorSet>,
    /// For each look, and each of its materials, which set it uses.
    set_of: Vec<Vec<usize>>,
}

struct Uploader<'a> {
    setup: &'a Setup<'a>,
    /// With whether it holds colours, which are in sRGB, or numbers.
    images: HashMap<(*const Texture, bool), Rc<Image>>,
    samplers: HashMap<([Wrap; 2], bool, u32), Rc<Sampler>>,
}

impl Materials {
    pub fn new(setup: &Setup) -> Result<Self> {
        let white = Texture { name: "white".into(), pixels: RgbaImage::from_pixel(1, 1, Rgba([255; 4])) };
        let white = Map::repeating(Rc::new(white));
        let mut uploader = Uploader { setup, images: HashMap::new(), samplers: HashMap::new() };
        let (mut sets, mut known) = (Vec::new(), HashMap::<[MapKey; 6], usize>::new());
        let mut set_for = |material: &Material| -> Result<usize> {
            let maps = material.maps().map(|map| map.as_ref().unwrap_or(&white));
            let index = *known
                .entry(maps.map(|map| (Rc::as_ptr(&map.texture), map.wrap, map.is_nearest)))
                .or_insert(sets.len());
            if index == sets.len() {
                let [color, normal, roughness, emissive, occlusion, transmission] = maps;
                let set = sets::objects::Surface {
                    color_map: &uploader.binding(color, true)?,
                    normal_map: &uploader.binding(normal, false)?,
                    roughness_map: &uploader.binding(roughness, false)?,
                    emissive_map: &uploader.binding(emissive, true)?,
                    occlusion_map: &uploader.binding(occlusion, false)?,
                    transmission_map: &uploader.binding(transmission, false)?,
                };
                sets.push(setup.set(&material.name, &set)?);
            }
            Ok(index)
        };
        let set_of = setup.world.looks.iter().map(|look| look.materials.iter().map(&mut set_for).collect());
        Ok(Self { set_of: set_of.collect::<Result<_>>()?, sets })
    }

    /// Gives the set's index.
    pub fn add(&mut self, set: DescriptorSet) -> usize {
        self.sets.push(set);
        self.sets.len() - 1
    }

    pub fn set_of(&self, look: usize, material: usize) -> usize {
        self.set_of[look][material]
    }
}

impl Uploader<'_> {
    fn binding(&mut self, map: &Map, is_color: bool) -> Result<(Rc<Image>, Rc<Sampler>)> {
        let (gpu, Texture { name, pixels }) = (self.setup.gpu, &*map.texture);
        let image = match self.images.entry((Rc::as_ptr(&map.texture), is_color)) {
            Entry::Occupied(known) => known.into_mut(),
            Entry::Vacant(new) => {
                let format = if is_color { vk::Format::R8G8B8A8_SRGB } else { vk::Format::R8G8B8A8_UNORM };
                let desc = ImageDesc::flat(format, UVec2::from(pixels.dimensions())).mips(u32::MAX);
                new.insert(Image::upload(gpu, name, desc, pixels.as_raw())?)
            }
        };
        // A strip of stripes has only one direction to filter along, and some drivers fray it if asked for more.
        let anisotropy = self.setup.settings.whole(&ANISOTROPY).min(pixels.width().min(pixels.height()));
        let sampler = match self.samplers.entry((map.wrap, map.is_nearest, anisotropy)) {
            Entry::Occupied(known) => known.into_mut(),
            Entry::Vacant(new) => new.insert(Sampler::new(
                gpu,
                "material",
                sampler_info(map, anisotropy as f32, self.setup.settings.whole(&TRILINEAR) == 1),
            )?),
        };
        Ok((image.clone(), sampler.clone()))
    }
}

fn sampler_info(map: &Map, anisotropy: f32, is_trilinear: bool) -> vk::SamplerCreateInfo<'static> {
    let [along_u, along_v] = map.wrap.map(|wrap| match wrap {
        Wrap::Repeat => vk::SamplerAddressMode::REPEAT,
        Wrap::Mirror => vk::SamplerAddressMode::MIRRORED_REPEAT,
        Wrap::Clamp => vk::SamplerAddressMode::CLAMP_TO_EDGE,
    });
    let info =
        Sampler::info(vk::Filter::LINEAR, along_u).address_mode_v(along_v).mipmap_mode(if is_trilinear {
            vk::SamplerMipmapMode::LINEAR
        } else {
            vk::SamplerMipmapMode::NEAREST
        });
    // Some devices filter linearly whenever they filter anisotropically.
    if map.is_nearest { info.mag_filter(vk::Filter::NEAREST) } else { info.max_anisotropy(anisotropy) }
}

pub fn push_of(material: &Material) -> ObjectPush {
    ObjectPush {
        color: material.color,
        emissive: material.emissive.min(MOST_EMISSIVE) * BRIGHTEST_GLOW,
        roughness: material.roughness,
        repeat: material.repeat,
        metallic: material.metallic,
        relief: material.relief,
        cutoff: if let Alpha::Mask(cutoff) = material.alpha { cutoff } else { 0.0 },
        transmission: material.attenuation.extend(material.transmission),
        occlusion: material.occlusion,
        uv_sets: material
            .maps()
            .iter()
            .rfold(0, |sets, map| sets << UV_SET_BITS | map.as_ref().map_or(0, |map| map.uv_set)),
        ..ObjectPush::default()
    }
}
