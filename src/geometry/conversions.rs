//! Rearranges MTL's many maps into those of a [`Material`](crate::geometry::Material).

use std::{collections::HashMap, rc::Rc};

use image::{Pixel, Rgba, RgbaImage};

use super::normal_maps::{self, Mended};
use super::{Alpha, Texture};

/// Alpha this close to 0 or 255 counts as exactly that, since compression and painting leave noise.
const ALPHA_NOISE: u8 = 15;

/// Tells textures apart. The importer keeps them all alive, so no address is used twice.
type TextureId = Option<*const Texture>;

#[derive(PartialEq, Eq, Hash)]
enum CacheKey {
    Masked { color: TextureId, mask: TextureId },
    Normals(TextureId),
    Packed { roughness: TextureId, exponent_bits: Option<u32>, metalness: TextureId },
}

/// Caches each conversion, so that materials still share their textures.
#[derive(Default)]
pub struct Conversions {
    cache: HashMap<CacheKey, Rc<Texture>>,
    alphas: HashMap<*const Texture, Alpha>,
}

/// The greyscale maps that are packed into one roughness and metalness texture.
pub struct RoughnessMaps<'a> {
    pub roughness: Option<&'a Rc<Texture>>,
    /// If given, `roughness` is really shininess, and white means this Phong exponent.
    pub exponent: Option<f32>,
    pub metalness: Option<&'a Rc<Texture>>,
}

impl Conversions {
    /// `color`, or white, with its alpha from `mask`: the mask's alpha if it has any, or else its grey.
    pub fn masked(&mut self, color: Option<&Rc<Texture>>, mask: &Rc<Texture>) -> Rc<Texture> {
        if color.is_some_and(|color| Rc::ptr_eq(color, mask)) {
            return mask.clone();
        }
        let has_alpha = self.alpha(mask) != Alpha::Opaque;
        let key = CacheKey::Masked { color: color.map(Rc::as_ptr), mask: Some(Rc::as_ptr(mask)) };
        let combine = |[Rgba([red, green, blue, _]), mask]: [Rgba<u8>; 2]| {
            [red, green, blue, if has_alpha { mask[3] } else { grey(mask) }]
        };
        self.cache.entry(key).or_insert_with(|| combined([color, Some(mask)], combine)).clone()
    }

    /// Exporters put normal maps and height maps under the same keywords, so the content decides.
    pub fn normals(&mut self, texture: &Rc<Texture>) -> Rc<Texture> {
        let convert = || {
            let pixels = match normal_maps::mend(&texture.pixels) {
                Mended::AsItIs if is_normal_map(&texture.pixels) => return texture.clone(),
                Mended::Completed(pixels) if is_normal_map(&pixels) => pixels,
                _ => normal_maps::of_heights(&texture.pixels),
            };
            Rc::new(Texture { name: texture.name.clone(), pixels })
        };
        self.cache.entry(CacheKey::Normals(Some(Rc::as_ptr(texture)))).or_insert_with(convert).clone()
    }

    /// Roughness in green and metalness in blue.
    pub fn packed(
        &mut self,
        &RoughnessMaps { roughness, exponent, metalness }: &RoughnessMaps,
    ) -> Rc<Texture> {
        let key = CacheKey::Packed {
            roughness: roughness.map(Rc::as_ptr),
            exponent_bits: exponent.map(f32::to_bits),
            metalness: metalness.map(Rc::as_ptr),
        };
        let greens: [u8; 256] = std::array::from_fn(|grey| match exponent {
            Some(exponent) => (255.0 * roughness_of_exponent(exponent * grey as f32 / 255.0)).round() as u8,
            None => grey as u8,
        });
        let combine =
            |[rough, metal]: [Rgba<u8>; 2]| [255, greens[usize::from(grey(rough))], grey(metal), 255];
        self.cache.entry(key).or_insert_with(|| combined([roughness, metalness], combine)).clone()
    }

    /// Guesses a colour map's alpha mode from its texels, since MTL does not state one.
    pub fn alpha(&mut self, texture: &Rc<Texture>) -> Alpha {
        *self.alphas.entry(Rc::as_ptr(texture)).or_insert_with(|| {
            let count = |test: fn(u8) -> bool| texture.pixels.pixels().filter(|pixel| test(pixel[3])).count();
            let (clear, solid) =
                (count(|alpha| alpha <= ALPHA_NOISE), count(|alpha| alpha >= 255 - ALPHA_NOISE));
            let all = texture.pixels.pixels().len();
            let between = all - clear - solid;
            // An alpha channel that is empty throughout was never meant as one.
            if solid == all || clear == all {
                Alpha::Opaque
            } else if between > solid {
                Alpha::Blend
            } else {
                Alpha::Mask(0.5)
            }
        })
    }
}

/// Walter et al. 2007 convert a Phong exponent to a Beckmann alpha, whose root is the perceptual roughness.
pub fn roughness_of_exponent(exponent: f32) -> f32 {
    (2.0 / (exponent.max(0.0) + 2.0)).powf(0.25)
}

/// At the size of the larger input and with the name of the first. A missing input is white.
pub fn combined(
    inputs: [Option<&Rc<Texture>>; 2],
    combine: impl Fn([Rgba<u8>; 2]) -> [u8; 4],
) -> Rc<Texture> {
    let given = || inputs.iter().flatten();
    let largest = given().max_by_key(|texture| texture.pixels.len());
    let (width, height) = largest.map_or((1, 1), |texture| texture.pixels.dimensions());
    let pixels = RgbaImage::from_fn(width, height, |x, y| {
        let sample = |image: &RgbaImage| image[(x * image.width() / width, y * image.height() / height)];
        Rgba(combine(inputs.map(|input| input.map_or(Rgba([255; 4]), |texture| sample(&texture.pixels)))))
    });
    Rc::new(Texture { name: given().next().map_or_else(String::new, |first| first.name.clone()), pixels })
}

fn grey(pixel: Rgba<u8>) -> u8 {
    pixel.to_luma()[0]
}

/// Normals point out of the surface, so most of their texels are clearly bluer than they are red or green.
fn is_normal_map(image: &RgbaImage) -> bool {
    let is_normal = |&&Rgba([red, green, blue, _]): &&Rgba<u8>| blue > 160 && blue - 16 > red.min(green);
    2 * image.pixels().filter(is_normal).count() > image.pixels().len()
}
