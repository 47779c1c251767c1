//! Makes a usable tangent-space normal map of whatever image a file gives as one.

use glam::{Vec2, Vec3};
use image::{Pixel, Rgba, RgbaImage};

/// From black to white, a height map rises by this share of its width. No format gives a scale.
const BUMP_HEIGHT: f32 = 1.0 / 128.0;
/// By how much lossy compression may shift a channel.
const NOISE: u8 = 12;
/// A kind of map is recognised if this share of the painted texels suits it.
const MOST: f32 = 0.8;
const FLAT: Rgba<u8> = Rgba([128, 128, 255, 255]);

pub enum Mended {
    AsItIs,
    /// Its empty texels have been made flat, or its third axis worked out.
    Completed(RgbaImage),
    FromHeights(RgbaImage),
    /// It holds colours, normals in another space, or nothing.
    Unusable,
}

pub fn mend(image: &RgbaImage) -> Mended {
    // Bakers leave black between the islands of an atlas.
    let painted = || image.pixels().filter(|pixel| pixel.0[..3].iter().any(|&channel| channel > NOISE));
    let count = painted().count() as f32;
    let most_are = |test: &dyn Fn(&Rgba<u8>) -> bool| {
        painted().filter(|pixel| test(pixel)).count() as f32 > MOST * count
    };
    let completed = |texel: &dyn Fn(&Rgba<u8>) -> Rgba<u8>| {
        Mended::Completed(RgbaImage::from_fn(image.width(), image.height(), |x, y| texel(&image[(x, y)])))
    };
    if image.pixels().all(is_normal) {
        return Mended::AsItIs;
    }
    if most_are(&is_normal) {
        return completed(&|pixel| if is_normal(pixel) { *pixel } else { FLAT });
    }
    // Encoders keep two axes, in red and green, or in grey and alpha.
    if most_are(&|pixel| pixel[2] <= NOISE && slope(pixel[0], pixel[1]).length() < 0.95) {
        return completed(&|pixel| with_third_axis(slope(pixel[0], pixel[1])));
    }
    if !most_are(&is_grey) {
        return Mended::Unusable;
    }
    if most_are(&|pixel| slope(pixel[0], pixel[3]).length() < 0.95) {
        return completed(&|pixel| with_third_axis(slope(pixel[0], pixel[3])));
    }
    Mended::FromHeights(of_heights(image))
}

fn slope(x: u8, y: u8) -> Vec2 {
    Vec2::new(x.into(), y.into()) / 127.5 - 1.0
}

fn is_grey(&Rgba([red, green, blue, _]): &Rgba<u8>) -> bool {
    red.abs_diff(green) <= NOISE && green.abs_diff(blue) <= NOISE
}

/// It points out of the surface, and has about the length 1, or else a blue of 1.
fn is_normal(pixel: &Rgba<u8>) -> bool {
    let normal = slope(pixel[0], pixel[1]).extend(f32::from(pixel[2]) / 127.5 - 1.0);
    normal.z > -0.05 && (0.25..2.2).contains(&normal.length_squared()) && !is_grey(pixel)
}

fn with_third_axis(slope: Vec2) -> Rgba<u8> {
    let squared = slope.length_squared();
    if squared > 1.1 { FLAT } else { encode(slope.extend((1.0 - squared).max(0.0).sqrt())) }
}

fn encode(normal: Vec3) -> Rgba<u8> {
    Rgba((normal * 127.5 + 127.5).extend(255.0).to_array().map(|channel| channel.round() as u8))
}

pub fn of_heights(image: &RgbaImage) -> RgbaImage {
    let (width, height) = image.dimensions();
    let level = |x: u32, y: u32| f32::from(image[(x % width, y % height)].to_luma()[0]) / 255.0;
    let steepness = BUMP_HEIGHT * width as f32 / 2.0;
    RgbaImage::from_fn(width, height, |x, y| {
        let rightward = level(x + 1, y) - level(x + width - 1, y);
        let upward = level(x, y + height - 1) - level(x, y + 1);
        encode(Vec3::new(-rightward * steepness, -upward * steepness, 1.0).normalize())
    })
}
