//! The page's pictures: images that are read back from the frame, and the frame with its later stages left out.

use ash::vk::Format;
use glam::{UVec2, Vec2, Vec3, Vec4};
use image::codecs::jpeg::JpegEncoder;
use image::{RgbImage, imageops};

use super::{DOCS, EYE, HOUR, draw, draw_and_check};
use crate::frame::Stage;
use crate::gpu::spy;
use crate::renderer::testing::Rig;

/// Most pictures are saved at half of this.
const SIZE: UVec2 = UVec2::new(1280, 720);
/// Enough for TAA to converge. Cascades and histories take turns, so it is a multiple of 4 more than the tables' test has.
const LEAD_IN: u32 = 18;
const JPEG_QUALITY: u8 = 82;
/// The corners and sizes of two close-ups.
const HARBOUR: [u32; 4] = [480, 390, 320, 180];
const VILLAGE: [u32; 4] = [0, 315, 720, 405];
/// When the lamps are bright enough to show.
const NIGHT_HOUR: f64 = 22.3;
/// Of the ground map. It has a texel every 8 m.
const GROUND_LEVEL: u32 = 3;

#[test]
#[ignore = "draws the pictures of docs/frame.md, which is slow; scripts/frame-page runs it"]
fn draw_the_pictures() {
    spy::during(|| {
        let mut rig = draw_and_check(SIZE, LEAD_IN);
        save("overlay", &rig.renderer.picture().unwrap());
        save_cascades();
        save_maps();
        let finished = up_to(&mut rig, Stage::Transparent, HOUR);
        save_at("final", &finished, SIZE.y * 3 / 4);
        save("taa-after", &close_up(&finished, HARBOUR));

        // The rest is tone mapped without TAA and bloom, which come later in the frame.
        let mut settings = rig.renderer.settings().clone();
        ["aa", "bloom"].iter().for_each(|effect| settings.switch(effect, false).unwrap());
        rig.renderer.apply(&settings).unwrap();
        save("taa-before", &close_up(&up_to(&mut rig, Stage::Transparent, HOUR), HARBOUR));
        for stage in [Stage::Transparent, Stage::Volumetrics, Stage::Atmosphere, Stage::Refraction] {
            save(&format!("{stage:?}").to_lowercase(), &up_to(&mut rig, stage, HOUR));
        }
        let depth_with_sea = Texels::of("g-buffer depth");
        let lit = up_to(&mut rig, Stage::Lighting, HOUR);
        save("lighting", &lit);
        save_surfaces();
        save_reflections(&lit, &depth_with_sea);

        rig.renderer.cut();
        save("night-before", &close_up(&up_to(&mut rig, Stage::Lighting, NIGHT_HOUR), VILLAGE));
        save("night-after", &close_up(&up_to(&mut rig, Stage::AdditiveLight, NIGHT_HOUR), VILLAGE));
    });
}

/// Draws the frame again, with nothing between `last` and the post-process.
fn up_to(rig: &mut Rig, last: Stage, hour: f64) -> RgbImage {
    draw(rig, 0, hour, &[&Stage::ALL[..=last as usize], &[Stage::PostProcess]].concat());
    rig.renderer.picture().unwrap()
}

fn save_maps() {
    let (heights, surfaces) = (Texels::of("ground heights"), Texels::of("ground surfaces"));
    // The map wraps around, so this brings the eye to the middle.
    let corner = (Vec2::new(EYE.x as f32, EYE.z as f32).as_ivec2() >> GROUND_LEVEL).as_uvec2();
    let corner = corner.wrapping_sub(heights.size / 2);
    save_with("ground", heights.size, |at| {
        let [height, surface] =
            [&heights, &surfaces].map(|map| map.get(at.wrapping_add(corner), GROUND_LEVEL));
        let land = Vec3::new(0.55, 0.5, 0.42).lerp(Vec3::ONE, height.x / 2000.0);
        let hill_shade = 1.7 - surface.x - surface.y;
        if height.x < 0.0 {
            Vec3::new(0.1, 0.25, 0.4)
        } else {
            land.lerp(Vec3::new(0.2, 0.5, 0.2), surface.z) * hill_shade
        }
    });
    show("sky view lut", "sky-view", tone);
    show("wave slopes", "wave-slopes", |texel| Vec3::new(0.5 + 3.0 * texel.x, 0.5 + 3.0 * texel.y, 1.0));
    show("bloom glare", "bloom", |glare| tone(8.0 * glare));
}

/// Shows the part of each cascade that was drawn, upright, and shaded by the rank of its depths.
fn save_cascades() {
    let (atlas, tile) = (Texels::of("cascade atlas"), SIZE / 2);
    let side = atlas.size.x / 2;
    let cascades = [0, 1, 2, 3].map(|index| {
        let corner = UVec2::new(index % 2, index / 2) * side;
        let grid = (0..256 * 256).map(|at| corner + UVec2::new(at % 256, at / 256) * side / 256);
        let drawn: Vec<_> = grid.filter(|&at| atlas.get(at, 0).x > 0.0).collect();
        let mut depths: Vec<_> = drawn.iter().map(|&at| atlas.get(at, 0).x).collect();
        depths.sort_by(f32::total_cmp);
        let [low, high] = [UVec2::min, UVec2::max].map(|most| drawn.iter().copied().reduce(most).unwrap());
        (low.as_vec2(), high.as_vec2(), depths)
    });
    save_with("cascades", SIZE, |at| {
        let (low, high, depths) = &cascades[(at / tile).dot(UVec2::new(1, 2)) as usize];
        let zoom = Vec2::new(1.05, -1.05) * ((high - low) / tile.as_vec2()).max_element();
        let texel = low.midpoint(*high) + ((at % tile).as_vec2() - tile.as_vec2() / 2.0) * zoom;
        let depth = if texel == texel.clamp(*low, *high) { atlas.get(texel.as_uvec2(), 0).x } else { 0.0 };
        let rank = depths.partition_point(|&other| other < depth) as f32 / depths.len() as f32;
        Vec3::splat(if depth > 0.0 { 0.2 + 0.8 * rank } else { 0.0 })
    });
}

/// These hold something of use only where a surface was drawn. The rest is shown black.
fn save_surfaces() {
    let depth = Texels::of("g-buffer depth");
    let show = |name, file, color: &dyn Fn(Vec4) -> Vec3| {
        let image = Texels::of(name);
        let is_drawn = |at| depth.get(at * depth.size / image.size, 0).x > 0.0;
        save_with(file, image.size, |at| if is_drawn(at) { color(image.get(at, 0)) } else { Vec3::ZERO });
    };
    show("g-buffer albedo", "albedo", &Vec4::truncate);
    show("g-buffer normal", "normal", &|texel| decode_direction(texel.truncate().truncate()) * 0.5 + 0.5);
    show("g-buffer depth", "depth", &|texel| Vec3::splat(1.6 + texel.x.log10() / 3.2));
    show("shadow mask", "shadow-mask", &|texel| Vec3::splat(texel.x));
    show("ambient occlusion", "ssao", &|texel| Vec3::splat(texel.x.powi(3)));
}

/// Shows them where the sea is, and the lit picture elsewhere.
fn save_reflections(lit: &RgbImage, depth_with_sea: &Texels) {
    let (reflections, depth) = (Texels::of("reflections"), Texels::of("g-buffer depth"));
    save_with("reflections", SIZE, |at| {
        let land = Vec3::from(lit[(at.x, at.y)].0.map(f32::from)) / 255.0;
        let is_sea = depth_with_sea.get(at, 0).x > depth.get(at, 0).x;
        if is_sea { tone(reflections.get(at * reflections.size / SIZE, 0)) } else { land }
    });
}

fn tone(light: Vec4) -> Vec3 {
    (light.truncate() / (light.truncate() + 0.3)).powf(1.0 / 2.2)
}

/// As in `common/math.glsl`.
fn decode_direction(encoded: Vec2) -> Vec3 {
    let p = encoded * 2.0 - 1.0;
    let y = 1.0 - p.abs().element_sum();
    let p = if y < 0.0 { (1.0 - Vec2::new(p.y, p.x).abs()) * p.signum() } else { p };
    Vec3::new(p.x, y, p.y).normalize()
}

fn show(name: &str, file: &str, color: impl Fn(Vec4) -> Vec3) {
    let image = Texels::of(name);
    save_with(file, image.size, |at| color(image.get(at, 0)));
}

struct Texels {
    size: UVec2,
    format: Format,
    texel_bytes: usize,
    bytes: Vec<u8>,
}

impl Texels {
    fn of(name: &str) -> Self {
        let image = spy::log(|log| log.images[name].clone()).unwrap();
        let bytes = image.download::<u8>().unwrap();
        let texel_bytes = bytes.len() / image.texels().element_product() as usize;
        Self { size: image.size(), format: image.desc.format, texel_bytes, bytes }
    }

    fn get(&self, at: UVec2, layer: u32) -> Vec4 {
        let index = (layer * self.size.y + at.y % self.size.y) * self.size.x + at.x % self.size.x;
        let texel = &self.bytes[index as usize * self.texel_bytes..][..self.texel_bytes];
        let short = |at: usize| u16::from_le_bytes([texel[2 * at], texel[2 * at + 1]]);
        let word = || u32::from_le_bytes(texel.try_into().unwrap());
        Vec4::from_array(std::array::from_fn(|channel| match self.format {
            Format::R8_UNORM | Format::R8G8B8A8_UNORM | Format::R8G8B8A8_UINT => {
                f32::from(texel[channel % texel.len()]) / 255.0
            }
            Format::D16_UNORM => f32::from(short(0)) / 65535.0,
            Format::R32_SFLOAT | Format::D32_SFLOAT => f32::from_bits(word()),
            Format::A2B10G10R10_UINT_PACK32 => (word() >> (10 * channel) & 1023) as f32 / 1023.0,
            Format::R16G16B16A16_SFLOAT => half::f16::from_bits(short(channel)).to_f32(),
            other => panic!("no picture can be made of {other:?}"),
        }))
    }
}

fn save_with(file: &str, size: UVec2, color: impl Fn(UVec2) -> Vec3) {
    let pixel = |x, y| (color(UVec2::new(x, y)) * 255.0).round().as_u8vec3().to_array().into();
    save(file, &RgbImage::from_fn(size.x, size.y, pixel));
}

fn close_up(picture: &RgbImage, [x, y, width, height]: [u32; 4]) -> RgbImage {
    let part = imageops::crop_imm(picture, x, y, width, height);
    imageops::resize(&*part, 2 * width, 2 * height, imageops::Nearest)
}

fn save(file: &str, picture: &RgbImage) {
    save_at(file, picture, SIZE.y / 2);
}

fn save_at(file: &str, picture: &RgbImage, height: u32) {
    let scaled =
        imageops::resize(picture, picture.width() * height / picture.height(), height, imageops::CatmullRom);
    let file = std::fs::File::create(format!("{DOCS}/images/frame/{file}.jpg")).unwrap();
    JpegEncoder::new_with_quality(std::io::BufWriter::new(file), JPEG_QUALITY).encode_image(&scaled).unwrap();
}
