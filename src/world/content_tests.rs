//! What models bring into a world: their place and size, their animations, their lights and their cameras.

use glam::DVec3;
use serde_json::json;

use super::World;
use super::inventory::Inventory;
use crate::geometry::tests::{GltfFile, rigged};

/// Whether the default camera looks at that point from about that distance.
fn assert_frames(world: &World, center: [f64; 3], radius: f64) {
    let pose = world.cameras[0].pose(world, 0.0);
    let to_center = DVec3::from(center) - pose.eye;
    let is_aimed = to_center.normalize().distance(pose.forward) < 0.02;
    assert!(is_aimed && (3.0..4.5).contains(&(to_center.length() / radius)), "{pose:?}");
    assert!(f64::from(pose.near) < to_center.length() - radius);
}

#[test]
fn a_lone_model_keeps_its_coordinates_and_is_framed_at_any_size() {
    for scale in [0.001, 1.0, 50_000.0] {
        let mut file = GltfFile::rectangle();
        file.json["nodes"][0] =
            json!({"mesh": 0, "translation": [700, -900, 0], "scale": [scale, scale, scale]});
        let world = file.alone();
        assert_frames(&world, [700.0 + scale, -900.0 + scale / 2.0, 0.0], 1.118 * scale);
        assert!(
            world.warnings.is_empty() && world.staging.floor == -900.0 && world.staging.air * scale < 25.0
        );
    }
}

#[test]
fn a_model_beyond_all_reach_is_brought_to_the_origin_with_a_warning() {
    let mut file = GltfFile::rectangle();
    file.json["nodes"][0]["translation"] = json!([1e12, 0, 0]);
    let world = file.alone();
    assert_frames(&world, [0.0; 3], 1.118);
    assert!(world.warnings[0].contains("1.0e12 from the origin"), "{:?}", world.warnings);
}

#[test]
fn the_default_camera_looks_past_the_ground_and_a_stray_scrap_but_not_past_a_table() {
    let block = |id: &str, size: [f64; 3], position: [f64; 3]| {
        format!(
            "[[object]]\nid = '{id}'\nshape = {{ kind = 'box', size = {size:?} }}\nposition = {position:?}\n"
        )
    };
    let cube = block("cube", [0.02; 3], [3.0, 0.01, 0.0]);
    let frames_the_cube = |scene: &str| assert_frames(&World::of(scene).unwrap(), [3.0, 0.01, 0.0], 0.0173);
    frames_the_cube(&cube);
    frames_the_cube(&format!("[water]\n{cube}"));
    frames_the_cube(&(block("ground", [100.0, 1.0, 100.0], [0.0, -0.5, 0.0]) + &cube));
    frames_the_cube(&format!(
        "{cube}grid = {{ count = [9, 1, 1], spacing = [0, 0, 0] }}\n{}",
        block("scrap", [1.0; 3], [900.0; 3])
    ));
    let on_a_table = World::of(&(block("table", [8.0, 4.0, 8.0], [0.0, -2.0, 0.0]) + &cube)).unwrap();
    assert_frames(&on_a_table, [0.0, -2.0, 0.0], 6.0);
}

#[test]
fn instances_are_spread_over_the_loop_unless_they_are_in_step() {
    let crowd = "animation = '0'\nscatter = { count = 1000 }";
    let leads = |more: &str| rigged().in_scene(&format!("{crowd}\n{more}")).troupes.remove(0).leads;
    let mut spread = leads("");
    assert_eq!((spread.len(), spread[0]), (1000, 0.0));
    spread.sort_by(f32::total_cmp);
    assert!(spread.windows(2).all(|pair| pair[1] - pair[0] < 0.002));
    assert_eq!(leads("in_step = true\nphase = 0.25"), [0.25]);
}

#[test]
fn inspect_measures_the_pose_at_its_time_in_a_loop() {
    let height = |world: &World, time| Inventory::of(world, time).bounds.unwrap().max.z;
    let (lone, paced, still) = (
        rigged().alone(),
        rigged().in_scene("animation = '0'\npace = 2\nphase = 0.5"),
        rigged().in_scene(""),
    );
    assert_eq!(
        [height(&lone, 0.25), height(&lone, 7.5), height(&paced, 0.375), height(&still, 0.25)],
        [0.25, 0.5, 0.25, 0.0]
    );
}

#[test]
fn a_models_lights_and_cameras_follow_its_animation() {
    let mut file = GltfFile::rectangle();
    let spot = json!({"type": "spot", "intensity": 2000, "range": 7, "spot": {"innerConeAngle": 0.25, "outerConeAngle": 0.5}});
    file.json["extensions"] = json!({"KHR_lights_punctual": {"lights": [spot, {"type": "directional"}]}});
    file.json["cameras"] = json!([
        {"name": "lens", "perspective": {"yfov": 1, "znear": 0.01}},
        {"orthographic": {"ymag": 2, "znear": 0}},
    ]);
    let light = |index: u32| json!({"KHR_lights_punctual": {"light": index}});
    file.json["nodes"] = json!([
        {"mesh": 0, "children": [1, 2]},
        {"name": "dolly", "camera": 0, "rotation": [0, 0, 1, 0], "extensions": light(0)},
        {"camera": 1, "extensions": light(1)},
    ]);
    file.animate(1, "translation", "LINEAR", &[0.0, 2.0], &[[0.0; 3], [0.0, 0.0, 8.0]]);

    let world = file.alone();
    let names: Vec<_> = world.cameras.iter().map(|camera| (&*camera.name, camera.alias.as_deref())).collect();
    assert_eq!(names, [("default", None), ("lens", Some("dolly")), ("camera-2", None)]);
    let [dolly, flat] = [1, 2].map(|nth| world.cameras[nth].pose(&world, 1.0));
    assert_eq!(
        (dolly.eye, dolly.forward, dolly.up, dolly.fov),
        (DVec3::Z * 4.0, DVec3::NEG_Z, DVec3::NEG_Y, 1.0_f32.to_degrees())
    );
    assert!((flat.eye.z * f64::from(flat.fov / 2.0).to_radians().tan() - 2.0).abs() < 1e-6);

    let (index, mount) = world.lamps[0];
    let spot = &world.scene.lights[index];
    assert_eq!((spot.intensity, spot.range, spot.angle, spot.always), (2.0, 7.0, 1.0_f32.to_degrees(), true));
    assert_eq!(world.mount_transform(&mount, 1.0).translation, DVec3::Z * 4.0);

    let many = file.in_scene("grid = { count = [5000, 1, 1] }");
    assert!(
        many.lamps.len() == 4096
            && many.warnings[0].contains("limit of 4096")
            && many.cameras[1].name == "model.lens"
    );
}
