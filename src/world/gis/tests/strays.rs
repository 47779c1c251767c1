//! What is not land is filled, and what is land stays.

use super::*;

const SIDE: u32 = 64;

/// 31.25 m from one pixel to the next.
fn land(encoding: &str, heights: impl Fn(u32, u32) -> f32) -> World {
    let folder = TempDir::new().unwrap();
    let path = folder.path().join("land.png");
    let share = |x, y| heights(x, y) / 4000.0;
    let keys = match encoding {
        "grey8" | "grey16" => "range = [0, 4000]".into(),
        "float" => String::new(),
        "kept" => "keep_strays = true\nno_data = 123".into(),
        _ => format!("encoding = '{encoding}'"),
    };
    match encoding {
        "grey8" => {
            ImageBuffer::from_fn(SIDE, SIDE, |x, y| Luma([(share(x, y) * 255.0) as u8])).save(path).unwrap()
        }
        "grey16" => ImageBuffer::from_fn(SIDE, SIDE, |x, y| Luma([(share(x, y) * 65_535.0) as u16]))
            .save(path)
            .unwrap(),
        "float" | "kept" => std::fs::write(path, geotiff::floats(SIDE, heights, |_| {})).unwrap(),
        _ => RgbaImage::from_fn(SIDE, SIDE, |x, y| encoded(encoding, heights(x, y))).save(path).unwrap(),
    }
    load(&folder, &format!("[terrain.elevation]\nimage = 'land.png'\nsize = [2000, 2000]\n{keys}")).unwrap()
}

fn worst_error(world: &World, truth: impl Fn(u32, u32) -> f32) -> f32 {
    let texels = &world.ground.as_ref().unwrap().elevation.as_ref().unwrap().heights.texels;
    (0..).zip(texels).map(|(at, height)| (height - truth(at % SIDE, at / SIDE)).abs()).fold(0.0, f32::max)
}

fn slope(x: u32, y: u32) -> f32 {
    (800 + 5 * x + 2 * y) as f32
}

#[test]
fn no_data_and_spikes_are_filled_in_every_encoding() {
    for encoding in ["terrain-rgb", "terrarium", "grey8", "grey16", "float"] {
        for (stray, side) in [
            (-9999.0, 20),
            (-32_768.0, 20),
            (32_767.0, 9),
            (f32::NAN, 20),
            (f32::MIN, 3),
            (0.0, 9),
            (1700.0, 1),
            (3900.0, 4),
        ] {
            let is_stray = |at| (20..20 + side).contains(&at);
            let world = land(encoding, |x, y| if is_stray(x) && is_stray(y) { stray } else { slope(x, y) });
            let error = worst_error(&world, slope);
            assert!(error < if encoding == "grey8" { 16.0 } else { 0.5 }, "{encoding}, {stray}: {error}");
            let count = format!("{} of the elevation's", side * side);
            assert!(world.warnings.iter().any(|warning| warning.starts_with(&count)), "{:?}", world.warnings);
        }
    }
}

#[test]
fn a_hole_may_be_most_of_the_map_and_have_a_blurred_edge() {
    let world = land("terrain-rgb", |x, _| [100.0, -2400.0, -7400.0, -9999.0][x.clamp(9, 12) as usize - 9]);
    assert!(worst_error(&world, |_, _| 100.0) < 0.01);
    assert!((height(&world, 9000.0, -9000.0) - 100.0).abs() < 0.01);
}

#[test]
fn sea_floor_cliffs_and_peaks_are_kept() {
    let from_middle = |x: u32, y: u32| (x as f32 - 32.0).hypot(y as f32 - 32.0);
    let lands: [&dyn Fn(u32, u32) -> f32; 7] = [
        &|x, y| -10_900.0 + (53 * x + y) as f32,
        &|x, _| if x < 20 { -4000.0 } else { 100.0 },
        &|x, y| if x + y < 50 { 0.0 } else { 1200.0 },
        &|x, y| (8848.0 - 400.0 * from_middle(x, y)).max(5000.0),
        &|x, y| if from_middle(x, y) < 4.0 { 900.0 } else { 100.0 },
        &|x, y| if (x, y) == (9, 9) { 137.0 } else { 0.0 },
        &|x, y| (x * 7919 + y * y * 104_729) as f32 % 1500.0,
    ];
    for (nth, truth) in lands.into_iter().enumerate() {
        let world = land("float", truth);
        assert!(
            worst_error(&world, truth) == 0.0 && world.warnings.is_empty(),
            "{nth}: {:?}",
            world.warnings
        );
    }
}

#[test]
fn a_scene_can_keep_its_spikes_and_name_its_own_marker() {
    let tower = |x, y| if (x, y) == (9, 9) { 900.0 } else { 100.0 };
    assert!(worst_error(&land("kept", |x, y| if x > 50 { 123.0 } else { tower(x, y) }), tower) < 0.5);
}

#[test]
fn beyond_the_data_the_land_continues_from_its_edge() {
    let world = land("float", |x, y| slope(x, y) + if y % 2 == 0 { 9.0 } else { -9.0 });
    for (x, z, metres) in
        [(9000.0, 0.0, 1178.0), (-9000.0, 500.0, 895.0), (0.0, -9000.0, 966.5), (9e3, 9e3, 1232.0)]
    {
        assert!((height(&world, x, z) - metres).abs() < 1.5, "{x}, {z}: {}", height(&world, x, z));
    }
    for (x, z) in [(1000.0, 300.0), (1000.0, 5000.0), (-5000.0, -1000.0)] {
        assert!((height(&world, x - 0.01, z - 0.01) - height(&world, x + 0.01, z + 0.01)).abs() < 0.1);
    }
}
