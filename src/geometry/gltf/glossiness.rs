//! Converts specular-glossiness materials to metallic-roughness, texel by texel. It finds the metalness and the
//! base colour that reflect as much, diffusely and specularly, as the workflow conversion in the extension's
//! specification does.

use std::collections::HashMap;
use std::rc::Rc;

use glam::{Vec3, Vec4};
use image::{Rgba, RgbaImage};

use crate::geometry::conversions::combined;
use crate::geometry::{Map, Material, Texture};

const DIELECTRIC: f32 = 0.04;
/// Linear values are encoded through a table with this many steps.
const STEPS: usize = 4095;

pub struct Glossy {
    pub diffuse: Vec4,
    pub specular: Vec3,
    pub glossiness: f32,
    pub diffuse_map: Option<Map>,
    /// The specular colour in sRGB, and glossiness in alpha.
    pub specular_map: Option<Map>,
}

/// The two maps, by their identity and with whether they share their coordinates, and the bits of the factors.
type Key = ([Option<*const Texture>; 2], bool, [u32; 7]);

/// The colour and the roughness textures so far, so that materials still share them.
#[derive(Default)]
pub struct GlossyTextures(HashMap<Key, [Rc<Texture>; 2]>);

impl GlossyTextures {
    pub fn convert(&mut self, glossy: &Glossy, material: &mut Material) {
        let Glossy { diffuse, specular, glossiness, diffuse_map, specular_map } = glossy;
        let is_dielectric = specular_map.is_none() && brightness(*specular) <= DIELECTRIC;
        let Some(first) = diffuse_map.as_ref().or(specular_map.as_ref()).filter(|_| !is_dielectric) else {
            let (color, metallic) = solve(diffuse.truncate(), *specular);
            material.color = if is_dielectric { *diffuse } else { color.extend(diffuse.w) };
            (material.metallic, material.roughness) = (metallic, 1.0 - glossiness);
            material.color_map = diffuse_map.clone();
            return;
        };
        let last = specular_map.as_ref().unwrap_or(first);
        let textures = [diffuse_map, specular_map].map(|map| map.as_ref().map(|map| &map.texture));
        let factors = [diffuse.x, diffuse.y, diffuse.z, specular.x, specular.y, specular.z, *glossiness];
        let are_aligned = first.uv_set == last.uv_set;
        let key = (textures.map(|texture| texture.map(Rc::as_ptr)), are_aligned, factors.map(f32::to_bits));
        let [color, roughness] =
            self.0.entry(key).or_insert_with(|| glossy.bake(textures, are_aligned)).clone();
        (material.color, material.metallic, material.roughness) = (Vec3::ONE.extend(diffuse.w), 1.0, 1.0);
        material.color_map = Some(Map { texture: color, ..first.clone() });
        material.roughness_map = Some(Map { texture: roughness, ..last.clone() });
    }
}

impl Glossy {
    /// If the maps have different coordinates, each is converted against the other's mean.
    fn bake(&self, [diffuse, specular]: [Option<&Rc<Texture>>; 2], are_aligned: bool) -> [Rc<Texture>; 2] {
        let linear: [f32; 256] = std::array::from_fn(|byte| decode_srgb(byte as f32 / 255.0));
        let encoded: Vec<_> = (0..=STEPS).map(|step| byte(encode_srgb(step as f32 / STEPS as f32))).collect();
        let color_of =
            |pixel: Rgba<u8>| Vec3::from([0, 1, 2].map(|channel| linear[usize::from(pixel[channel])]));
        let solved = |[diffuse, specular]: [Rgba<u8>; 2]| {
            solve(self.diffuse.truncate() * color_of(diffuse), self.specular * color_of(specular))
        };
        let means =
            [diffuse, specular].map(|texture| texture.filter(|_| !are_aligned).map(|texture| mean(texture)));
        let color = combined([diffuse, means[1].as_ref().or(specular)], |texels| {
            let [red, green, blue] =
                (solved(texels).0 * STEPS as f32).to_array().map(|at| encoded[(at + 0.5) as usize]);
            [red, green, blue, texels[0][3]]
        });
        let roughness = combined([means[0].as_ref().or(diffuse), specular], |texels| {
            [255, byte(1.0 - self.glossiness * f32::from(texels[1][3]) / 255.0), byte(solved(texels).1), 255]
        });
        [color, roughness]
    }
}

/// The base colour and the metalness.
fn solve(diffuse: Vec3, specular: Vec3) -> (Vec3, f32) {
    let specular = specular.min(Vec3::ONE);
    let scattered = diffuse.min(Vec3::ONE) * (1.0 - specular.max_element()) / (1.0 - DIELECTRIC);
    // With metalness m, scattered = base (1 - m) and specular = DIELECTRIC (1 - m) + base m: a quadratic in m.
    let (b, c) =
        (brightness(scattered) + brightness(specular) - 2.0 * DIELECTRIC, DIELECTRIC - brightness(specular));
    let root = (-b + (b * b - 4.0 * DIELECTRIC * c).max(0.0).sqrt()) / (2.0 * DIELECTRIC);
    let metallic = if c < 0.0 { root.clamp(0.0, 1.0) } else { 0.0 };
    let from_diffuse = scattered / (1.0 - metallic).max(1e-6);
    let from_specular = (specular - DIELECTRIC * (1.0 - metallic)) / metallic.max(1e-6);
    let [from_diffuse, from_specular] =
        [from_diffuse, from_specular].map(|color| color.clamp(Vec3::ZERO, Vec3::ONE));
    (from_diffuse.lerp(from_specular, metallic * metallic).clamp(Vec3::ZERO, Vec3::ONE), metallic)
}

fn brightness(color: Vec3) -> f32 {
    (color * color).dot(Vec3::new(0.299, 0.587, 0.114)).sqrt()
}

fn mean(texture: &Texture) -> Rc<Texture> {
    let sum = texture
        .pixels
        .pixels()
        .map(|pixel| glam::U64Vec4::from(pixel.0.map(u64::from)))
        .sum::<glam::U64Vec4>();
    let mean = (sum / texture.pixels.pixels().len() as u64).to_array().map(|channel| channel as u8);
    Rc::new(Texture { name: texture.name.clone(), pixels: RgbaImage::from_pixel(1, 1, Rgba(mean)) })
}

fn byte(share: f32) -> u8 {
    (255.0 * share).round() as u8
}

fn decode_srgb(encoded: f32) -> f32 {
    if encoded <= 0.04045 { encoded / 12.92 } else { ((encoded + 0.055) / 1.055).powf(2.4) }
}

fn encode_srgb(linear: f32) -> f32 {
    if linear <= 0.0031308 { 12.92 * linear } else { 1.055 * linear.powf(1.0 / 2.4) - 0.055 }
}
