//! What `shot` draws.

use std::path::Path;

use crate::support::{Folder, SMALL, worst_tile};

/// Room for other drivers, in `worst_tile`'s units. SwiftShader differs from lavapipe by up to 6.2.
const TOLERANCE: f64 = 9.0;

/// Each effect is drawn with as little else as shows it. `HEADROOM_BLESS=1` writes the references anew.
fn check_reference(effect: &str, company: &str) {
    let view =
        format!("--camera {effect} --time 5 --set render.scale=1,birds.count=20000 --only aa,{company}");
    let picture = Folder::new().shot(&format!("{view},{effect}"));
    let path = Path::new(env!("CARGO_MANIFEST_DIR")).join(format!("tests/product/references/{effect}.png"));
    if std::env::var_os("HEADROOM_BLESS").is_some() {
        picture.save(&path).unwrap();
    }
    let reference = image::open(path).unwrap().into_rgb8();
    let (with, without) =
        (worst_tile(&picture, &reference), worst_tile(&Folder::new().shot(&view), &reference));
    assert!(with < TOLERANCE, "{effect} differs from its reference by {with}");
    assert!(without > 1.5 * TOLERANCE, "the reference would not notice {effect} missing: {without}");
}

macro_rules! references {
    ($($effect:ident with $company:literal,)*) => {$(
        #[test]
        fn $effect() {
            check_reference(stringify!($effect), $company);
        }
    )*};
}

references! {
    terrain with "sky",
    shadows with "sky,terrain,objects",
    sky with "terrain",
    trees with "sky",
    birds with "sky,terrain,trees",
    particles with "sky,trees",
    water with "sky",
    clouds with "sky",
    objects with "sky",
    lights with "sky,terrain,objects",
    fog with "sky,terrain",
    grass with "sky",
    bloom with "sky,water",
}

#[test]
fn anti_aliasing_comes_closer_to_a_supersampled_picture() {
    let view = "--camera aa --only objects,sky";
    let truth = Folder::new().shot(&format!("{view},aa --set render.scale=2"));
    let [smooth, jagged] = [",aa", ""]
        .map(|aa| worst_tile(&truth, &Folder::new().shot(&format!("{view}{aa} --set render.scale=1"))));
    assert!(smooth < 0.7 * jagged, "{smooth} with, {jagged} without");
}

#[test]
fn occlusion_darkens_a_corner_and_leaves_open_floor_alone() {
    let scene = "version = 1\n[sun]\nelevation = 2\n\
        [[object]]\nid = 'floor'\nshape = { kind = 'box', size = [40, 0.01, 40] }\n\
        [[object]]\nid = 'wall'\nposition = [0, 0, -0.5]\nshape = { kind = 'box', size = [40, 9, 1] }";
    let view = "room.toml --eye 0,2,5 --target 0,0,0 --set render.scale=1 --only objects,aa";
    let [with, without] =
        [",occlusion", ""].map(|more| Folder::new().with("room.toml", scene).shot(&format!("{view}{more}")));
    let darkening = |row| {
        (0..160).map(|x| f64::from(without[(x, row)][1]) - f64::from(with[(x, row)][1])).sum::<f64>() / 160.0
    };
    assert!(darkening(45) > 10.0 && darkening(85).abs() < 1.5, "{} and {}", darkening(45), darkening(85));
}

/// The eye travels with a striped box, so without motion vectors every frame would be looked for in the wrong place.
#[test]
fn what_moves_stays_as_sharp_as_what_stands_still() {
    let [moving, still] = [30.0, 1e-3].map(|speed| {
        let scene = format!(
            "version = 1\n[material.a]\nstripes = {{ colors = [[0, 0, 0], [1, 1, 1]], count = 9 }}\n\
            [[object]]\nid = 'box'\nmaterial = 'a'\nshape = {{ kind = 'box', size = [2, 2, 2] }}\nsteer = false\n\
            route = {{ points = [[0, 0, 0], [900, 0, 0]], speed = {speed} }}\n\
            [[camera]]\nname = 'a'\nparent = 'box'\neye = [0.7, 0.9, 4]\ntarget = [0, 0, 0]"
        );
        let folder = Folder::new().with("box.toml", &scene);
        folder.run(&format!("shot box.toml {SMALL} --only objects,aa --warmup 0 --frames 12 -o frames"));
        image::open(folder.0.path().join("frames/00011.png")).unwrap().into_rgb8()
    });
    assert!(worst_tile(&moving, &still) < 5.0, "{}", worst_tile(&moving, &still));
}

#[test]
fn the_same_command_draws_the_same_picture_and_another_seed_does_not() {
    let [first, again, other] = [1, 1, 2].map(|seed| Folder::new().shot(&format!("--time 12 --seed {seed}")));
    assert!(worst_tile(&first, &again) < 0.5 && worst_tile(&first, &other) > 20.0);
}

/// Without anti-aliasing, whose jitter would differ between the two.
#[test]
fn a_frame_flown_into_matches_the_same_frame_sought() {
    let (folder, view) = (Folder::new(), "--off aa,birds --set render.scale=1,clouds.scale=1");
    folder.run(&format!("shot {SMALL} {view} --time 10 --frames 31 -o frames"));
    folder.run(&format!("shot {SMALL} {view} --time 10.5 --warmup 30 -o sought.png"));
    let open = |name| image::open(folder.0.path().join(name)).unwrap().into_rgb8();
    let difference = worst_tile(&open("frames/00030.png"), &open("sought.png"));
    assert!(difference < TOLERANCE, "{difference}");
}

#[test]
fn nothing_jitters_500_km_from_the_origin() {
    let [near, far] = [0.0, 500_000.0].map(|at: f64| {
        let scene = format!("version = 1\n[[object]]\nid = 'cube'\nmodel = 'cube.obj'\nscale = 0.2\nposition = [{at}, 0, {at}]");
        let view = format!("scene.toml --off shadows --eye {},0.31,{} --target {at},0.05,{at}", at + 0.613, at + 0.437);
        Folder::with_cube().with("scene.toml", &scene).shot(&view)
    });
    assert!(worst_tile(&near, &far) < 0.5);
}

#[test]
fn a_model_on_its_own_is_framed_textured_and_lit() {
    let picture = Folder::with_cube().shot("cube.obj");
    let share = |channel: usize| {
        let is_pure = |pixel: &&image::Rgb<u8>| pixel[channel] > 90 && pixel[1] < pixel[channel] / 2;
        picture.pixels().filter(is_pure).count() as f64 / f64::from(picture.width() * picture.height())
    };
    assert!(share(0) > 0.04 && share(2) > 0.04, "{} red, {} blue", share(0), share(2));
}

const BALL: &str = "version = 1\n[sun]\nazimuth = 200\n[[object]]\nid = 'ball'\n\
    shape = { kind = 'revolution', profile = [[0, -1], [1.3, -1], [1.3, 1], [0, 1]] }\n";

#[test]
fn cel_shading_has_four_bands() {
    let picture = Folder::new()
        .with("ball.toml", BALL)
        .shot("ball.toml --only objects --style cel --set render.scale=1");
    let mut counts = [0; 256];
    picture
        .pixels()
        .filter(|pixel| pixel[1].abs_diff(picture[(0, 0)][1]) > 2)
        .for_each(|pixel| counts[pixel[1] as usize] += 1);
    // Dithering spreads a band over neighbouring values.
    let bands = counts.chunk_by(|a, b| (*a > 0) == (*b > 0)).filter(|run| run[0] > 0);
    assert_eq!(bands.count(), 4);
}

#[test]
fn every_style_differs_and_an_object_can_have_its_own() {
    let shot = |scene: &str, flags: &str| {
        Folder::new()
            .with("ball.toml", scene)
            .shot(&format!("ball.toml --set render.scale=1 --off bloom {flags}"))
    };
    let plain = shot(BALL, "");
    for style in ["phong", "cel", "edges", "outline", "pixel"] {
        let (own, all) =
            (shot(&format!("{BALL}style = '{style}'"), ""), shot(BALL, &format!("--style {style}")));
        assert!(worst_tile(&plain, &own) > 3.0 && worst_tile(&plain, &all) > 3.0, "{style}");
        assert_eq!(own[(2, 2)], plain[(2, 2)], "{style} has spread to the sky");
    }
}

#[test]
fn the_minimap_shows_the_trail_in_red_and_keeps_to_its_corner() {
    let [with, without] =
        [",minimap", ""].map(|map| Folder::new().shot(&format!("--time 15 --only sky,terrain{map}")));
    let changed: Vec<_> =
        with.enumerate_pixels().filter(|&(x, y, pixel)| *pixel != without[(x, y)]).collect();
    assert!(changed.len() > 1500 && changed.iter().all(|&(x, y, _)| x >= 107 && y < 30));
    assert!(changed.iter().any(|(.., pixel)| pixel[0] > 200 && pixel[1] < 60));
}

#[test]
fn night_is_dark_but_not_black() {
    let brightness = |hour| {
        let picture =
            Folder::new().shot(&format!("--camera lights --hour {hour} --only sky,terrain,objects"));
        picture.iter().map(|&channel| f64::from(channel)).sum::<f64>() / picture.len() as f64
    };
    let (noon, midnight) = (brightness(12), brightness(0));
    assert!(midnight > 10.0 && midnight < 0.5 * noon, "{noon} at noon, {midnight} at midnight");
}

#[test]
fn odd_sizes_and_empty_effects_work() {
    for (width, height) in [(1, 1), (7, 131)] {
        let empty = "--set birds.count=0,particles.count=0,trees.density=0";
        let png = Folder::new()
            .run(&format!("shot --validate --preset low --size {width}x{height} --warmup 1 {empty} -o -"));
        assert_eq!(image::load_from_memory(&png).unwrap().into_rgb8().dimensions(), (width, height));
    }
}
