mod geotiff;
mod strays;
mod tiles;

use image::{ImageBuffer, Luma, RgbImage, Rgba, RgbaImage};
use tempfile::TempDir;

use super::picture::Pixels;
use crate::world::{LoadOptions, World};

fn load(folder: &TempDir, scene: &str) -> anyhow::Result<World> {
    let path = folder.path().join("scene.toml");
    std::fs::write(&path, format!("version = 1\n{scene}")).unwrap();
    World::load(&path, &LoadOptions::default())
}

fn height(world: &World, x: f64, z: f64) -> f64 {
    world.ground.as_ref().unwrap().height(x, z)
}

/// NaN is transparent.
fn encoded(encoding: &str, metres: f32) -> Rgba<u8> {
    let number =
        if encoding == "terrarium" { (metres + 32_768.0) * 256.0 } else { (metres + 10_000.0) * 10.0 };
    let [_, red, green, blue] = (number.round() as u32).to_be_bytes();
    Rgba([red, green, blue, if metres.is_nan() { 0 } else { 255 }])
}

#[test]
fn a_grey_image_has_north_at_its_top_and_keeps_all_sixteen_bits() {
    let folder = TempDir::new().unwrap();
    let grey = ImageBuffer::from_fn(4, 4, |x, y| Luma([(1000 * y + x) as u16]));
    grey.save(folder.path().join("grey.png")).unwrap();
    let world =
        load(&folder, "[terrain.elevation]\nimage = 'grey.png'\nsize = [400, 40]\nrange = [-10, 6543.5]")
            .unwrap();
    assert!(
        (height(&world, 50.0, -15.0) + 9.8).abs() < 1e-3
            && (height(&world, -150.0, 15.0) - 290.0).abs() < 1e-3
    );
}

#[test]
fn both_colour_encodings_decode_and_the_wrong_one_is_noticed() {
    let folder = TempDir::new().unwrap();
    let scene = |encoding| format!("[terrain.elevation]\nimage = 'rgb.png'\nsize = [9, 9]\n{encoding}");
    for (pixel, right, wrong, metres) in [
        ([1, 150, 136], "encoding = 'terrain-rgb'", "encoding = 'terrarium'", 407.2),
        ([137, 219, 68], "encoding = 'terrarium'", "", 2523.266),
    ] {
        RgbImage::from_pixel(2, 2, pixel.into()).save(folder.path().join("rgb.png")).unwrap();
        assert!((height(&load(&folder, &scene(right)).unwrap(), 0.0, 0.0) - metres).abs() < 1e-2);
        assert!(format!("{:#}", load(&folder, &scene(wrong)).err().unwrap()).contains("`encoding`"));
    }
}
