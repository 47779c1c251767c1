//! Users' own scenes and models: what `inspect` says of them, and how their materials are drawn.

use base64::Engine;
use image::{RgbImage, RgbaImage};
use serde_json::{Value, json};

use crate::support::Folder;

const EXAMPLES: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/docs/examples");

/// A square of 2 m that faces +Z and fills the middle of the picture, lit from `sun`.
fn square(material: Value, sun: &str, texture: RgbaImage) -> Folder {
    let corners = [(-1.0, 1.0), (-1.0, -1.0), (1.0, 1.0), (1.0, -1.0)];
    let floats = corners.map(|(x, y): (f32, f32)| [x, y, 0.0, (1.0 + x) / 2.0, (1.0 - y) / 2.0]);
    let data = base64::engine::general_purpose::STANDARD.encode(bytemuck::bytes_of(&floats));
    let model = json!({
        "asset": { "version": "2.0" },
        "scenes": [{ "nodes": [0] }],
        "nodes": [{ "mesh": 0, "translation": [0, 5, 0] }],
        "meshes": [{ "primitives": [{ "attributes": { "POSITION": 0, "TEXCOORD_0": 1 }, "mode": 5, "material": 0 }] }],
        "materials": [material],
        "textures": [{ "source": 0 }],
        "images": [{ "uri": "map.png" }],
        "buffers": [{ "byteLength": 80, "uri": format!("data:application/octet-stream;base64,{data}") }],
        "bufferViews": [{ "buffer": 0, "byteLength": 80, "byteStride": 20 }],
        "accessors": [
            { "bufferView": 0, "componentType": 5126, "count": 4, "type": "VEC3", "min": [-1, -1, 0], "max": [1, 1, 0] },
            { "bufferView": 0, "byteOffset": 12, "componentType": 5126, "count": 4, "type": "VEC2" },
        ],
    });
    let scene = format!(
        "version = 1\n[sun]\n{sun}\n[[object]]\nid = 'square'\nmodel = 'square.gltf'\n\
         [[camera]]\nname = 'front'\neye = [0, 5, 3]\ntarget = [0, 5, 0]"
    );
    let folder = Folder::new().with("square.gltf", &model.to_string()).with("scene.toml", &scene);
    texture.save(folder.0.path().join("map.png")).unwrap();
    folder
}

fn halves(left: [u8; 4], right: [u8; 4]) -> RgbaImage {
    RgbaImage::from_fn(32, 32, |x, _| if x < 16 { left } else { right }.into())
}

/// The colours of the square's left and right halves, and of the backdrop beside it.
fn seen(folder: &Folder) -> [[u8; 3]; 3] {
    let picture: RgbImage = folder.shot("scene.toml --only objects");
    [65, 95, 10].map(|x| picture[(x, 45)].0)
}

#[test]
fn a_normal_map_leans_right_by_its_red_and_up_by_its_green() {
    let material =
        || json!({ "normalTexture": { "index": 0 }, "pbrMetallicRoughness": { "metallicFactor": 0 } });
    for (sun, towards, away) in [
        ("azimuth = 100\nelevation = 5", [210, 128, 220, 255], [46, 128, 220, 255]),
        ("azimuth = 180\nelevation = 80", [128, 210, 220, 255], [128, 46, 220, 255]),
    ] {
        let [lit, shaded, _] = seen(&square(material(), sun, halves(towards, away)));
        assert!(lit[1] > shaded[1] + 30, "{lit:?} against {shaded:?} under {sun}");
    }
}

#[test]
fn alpha_cuts_out_or_blends_as_the_material_says() {
    let [opaque, masked, blended] = ["OPAQUE", "MASK", "BLEND"].map(|mode| {
        let surface = json!({ "baseColorTexture": { "index": 0 }, "metallicFactor": 0 });
        let material = json!({ "alphaMode": mode, "pbrMetallicRoughness": surface });
        seen(&square(material, "azimuth = 180", halves([255, 0, 0, 255], [255, 0, 0, 100])))
    });
    let green = |[_, right, _]: [[u8; 3]; 3]| i32::from(right[1]);
    assert!(
        (green(opaque) - i32::from(opaque[0][1])).abs() < 3
            && (green(masked) - i32::from(masked[2][1])).abs() < 3
    );
    assert!(
        green(opaque) + 10 < green(blended) && green(blended) + 10 < green(masked),
        "{opaque:?} {blended:?} {masked:?}"
    );
}

fn extension(name: &str, content: Value) -> Value {
    let surface = json!({ "baseColorTexture": { "index": 0 }, "metallicFactor": 0, "roughnessFactor": 0 });
    json!({ "pbrMetallicRoughness": surface, "extensions": { name: content } })
}

#[test]
fn an_unlit_material_shows_its_own_colours_in_any_light() {
    let colors = [[200, 120, 60, 255], [40, 90, 160, 255]];
    for sun in ["azimuth = 180", "elevation = -30"] {
        let found =
            seen(&square(extension("KHR_materials_unlit", json!({})), sun, halves(colors[0], colors[1])));
        let mut channels = found.iter().zip(colors).flat_map(|(found, own)| found.iter().zip(own));
        assert!(channels.all(|(found, own)| found.abs_diff(own) <= 3), "{found:?} under {sun}");
    }
}

#[test]
fn glass_lets_the_backdrop_through_in_its_own_colour() {
    let glass = extension("KHR_materials_transmission", json!({ "transmissionFactor": 1 }));
    let [clear, red, backdrop] = seen(&square(glass, "azimuth = 0", halves([255; 4], [255, 0, 0, 255])));
    assert!(
        clear[1].abs_diff(backdrop[1]) < 8 && red[0].abs_diff(backdrop[0]) < 12 && red[1] < backdrop[1] / 2,
        "{clear:?} {red:?}"
    );
}

#[test]
fn an_occlusion_map_darkens_the_shade_and_leaves_the_sunlight() {
    let [shaded, sunlit] = ["azimuth = 0", "azimuth = 180\nelevation = 30"].map(|sun| {
        let surface = json!({ "baseColorFactor": [0.4, 0.4, 0.4, 1], "metallicFactor": 0 });
        let material = json!({ "occlusionTexture": { "index": 0 }, "pbrMetallicRoughness": surface });
        let [open, hidden, _] = seen(&square(material, sun, halves([255; 4], [0, 255, 255, 255])));
        f32::from(hidden[1]) / f32::from(open[1])
    });
    assert!(shaded < 0.1 && sunlit > 0.8, "{shaded} and {sunlit}");
}

#[test]
fn each_degree_of_metalness_is_seen() {
    let material = || json!({ "pbrMetallicRoughness": { "metallicRoughnessTexture": { "index": 0 } } });
    let shades = [[0, 80], [170, 255]].map(|[left, right]| {
        let [left, right, _] =
            seen(&square(material(), "azimuth = 150", halves([0, 40, left, 255], [0, 40, right, 255])));
        [left[1], right[1]]
    });
    assert!(shades.as_flattened().is_sorted_by(|a, b| *a > b + 3), "{shades:?}");
}

#[test]
fn an_emissive_map_glows_in_the_dark() {
    let material = json!({ "emissiveFactor": [1, 1, 1], "emissiveTexture": { "index": 0 }, "pbrMetallicRoughness": { "baseColorFactor": [0, 0, 0, 1] } });
    let [glowing, dark, _] =
        seen(&square(material, "elevation = -30", halves([0, 255, 0, 255], [0, 0, 0, 255])));
    assert!(glowing[1] > 200 && dark[1] < 40, "{glowing:?} {dark:?}");
}

#[test]
fn inspect_needs_no_vulkan_and_leaves_a_lone_model_where_its_file_has_it() {
    let folder = square(json!({ "name": "paint" }), "", halves([0; 4], [0; 4]));
    let mut inspect = folder.command("inspect square.gltf --json -");
    let output =
        inspect.env("VK_ICD_FILENAMES", "none.json").env("VK_DRIVER_FILES", "none.json").output().unwrap();
    let found: Value = serde_json::from_slice(&output.stdout).unwrap();
    assert_eq!(
        (&found["triangles"], &found["area"], &found["materials"][0]["name"]),
        (&2.into(), &4.0.into(), &"paint".into())
    );
    assert_eq!(found["bounds"], json!({ "min": [-1.0, 4.0, 0.0], "max": [1.0, 6.0, 0.0] }));
}

#[test]
fn every_example_loads_without_a_warning_and_shows_its_objects() {
    for example in ["shapes", "crowd", "morning", "bay/bay"] {
        let (folder, scene) = (Folder::new(), format!("{EXAMPLES}/{example}.toml"));
        let run = |flags: &str| {
            let output = folder.command(flags).arg(&scene).output().unwrap();
            assert!(output.status.success(), "{example}: {}", crate::support::stderr(&output));
            output.stdout
        };
        assert_eq!(serde_json::from_slice::<Value>(&run("inspect --json -")).unwrap()["warnings"], json!([]));
        let [with, without] = ["", "--off objects"].map(|off| {
            let png = run(&format!("shot {} --warmup 0 -o - {off}", crate::support::SMALL));
            image::load_from_memory(&png).unwrap().into_rgb8()
        });
        assert!(crate::support::worst_tile(&with, &without) > 5.0, "{example}");
    }
}

#[test]
fn a_scene_with_every_key_of_the_first_release_still_loads() {
    let folder = Folder::with_cube().with("valley.toml", include_str!("released/scene-1.toml"));
    let found = folder.json("inspect valley.toml");
    assert_eq!((&found["triangles"], &found["cameras"]), (&24.into(), &json!(["tour", "still"])));
    assert_eq!(found["objects"][0]["position"], json!([3.0, 1.1, 9.0]));
}
