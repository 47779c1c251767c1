//! glTF skins, morph targets and animations, against the specification's formulas.

use std::f32::consts::FRAC_1_SQRT_2;

use glam::{DVec3, Vec3};
use serde_json::json;

use super::gltf_file::{FLOAT, GltfFile, UNSIGNED_BYTE};
use crate::geometry::{Bounds, Mesh, Model, Playing, Reach};

/// Of the first node, in the model's space.
fn corners_at(model: &Model, time: f32) -> Vec<DVec3> {
    let (node, animation) = (model.nodes[0], model.animation.as_ref().unwrap());
    let (mesh, posing) = (&model.meshes[node.mesh], node.posing.unwrap());
    let carrier = (mesh.extras.joint_count == 0).then(|| animation.joint_at(posing.first_joint, time));
    let transform = node.transform * carrier.unwrap_or_default();
    positions(&mesh.posed(&animation.pose_of(mesh, posing, time)))
        .map(|at| transform.transform_point3(at))
        .collect()
}

fn positions(mesh: &Mesh) -> impl Iterator<Item = DVec3> {
    mesh.vertices.iter().map(|vertex| vertex.position.as_dvec3())
}

fn assert_near(found: DVec3, expected: [f64; 3]) {
    assert!(found.abs_diff_eq(expected.into(), 1e-5), "{found} is not {expected:?}");
}

#[test]
fn every_interpolation_follows_its_formula_and_holds_beyond_its_keys() {
    let ends = [[1.0, 0.0, 0.0], [5.0, 0.0, 0.0]];
    let spline = [[9.0; 3], ends[0], [0.0, 4.0, 0.0], [0.0, 0.0, 8.0], ends[1], [9.0; 3]];
    for (interpolation, values, at_a_quarter) in [
        ("STEP", &ends[..], [1.0, 0.0, 0.0]),
        ("LINEAR", &ends, [2.0, 0.0, 0.0]),
        // The Hermite basis at 1/4 is 27/32, 9/64, 5/32 and -3/64, and the keys are 2 s apart.
        ("CUBICSPLINE", &spline, [1.625, 1.125, -0.75]),
    ] {
        let mut file = GltfFile::rectangle();
        file.animate(0, "translation", interpolation, &[1.0, 3.0], values);
        let model = file.import(&[]).0;
        assert_eq!(model.animation.as_ref().unwrap().duration, 3.0);
        for (time, expected) in [(0.0, [1.0, 0.0, 0.0]), (1.5, at_a_quarter), (3.0, [5.0, 0.0, 0.0])] {
            assert_near(corners_at(&model, time)[0], expected);
        }
    }
}

#[test]
fn a_rotation_goes_the_short_way_at_an_even_speed_far_from_the_origin() {
    let mut file = GltfFile::rectangle();
    file.json["nodes"] = json!([
        {"translation": [5_000_000.001, 0, 0], "children": [1]},
        {"translation": [0, 1, 0], "scale": [2, 2, 2], "children": [2]},
        {"mesh": 0, "translation": [1, 0, 0]},
    ]);
    file.animate(
        1,
        "rotation",
        "LINEAR",
        &[0.0, 3.0],
        &[[0.0, 0.0, 0.0, 1.0], [0.0, 0.0, -FRAC_1_SQRT_2, -FRAC_1_SQRT_2]],
    );
    assert_near(corners_at(&file.import(&[]).0, 1.0)[0], [5_000_000.001 + 3.0_f64.sqrt(), 2.0, 0.0]);
}

/// The rectangle's right edge follows a joint that is at x = 1, and turns about z by a quarter turn in a second.
/// Its second set of joints holds its left edge. A morph target raises its last corner, by 1 in that second.
pub fn rigged() -> GltfFile {
    let mut file = GltfFile::rectangle();
    file.json["nodes"] = json!([
        {"scale": [0.5, 0.5, 0.5], "children": [1, 2]},
        {"mesh": 0, "skin": 0, "translation": [70, 70, 70]},
        {"children": [3]},
        {"translation": [2, 0, 0]},
    ]);
    let bind = |x: f32| [2.0, 0.0, 0.0, 0.0, 0.0, 2.0, 0.0, 0.0, 0.0, 0.0, 2.0, 0.0, x, 0.0, 0.0, 1.0];
    let matrices = file.accessor(bytemuck::cast_slice(&[bind(0.0), bind(-2.0)]), FLOAT, "MAT4", 2);
    file.json["skins"] = json!([{"joints": [2, 3], "inverseBindMatrices": matrices}]);
    let (none, half) = ([0.0; 4], [0.5, 0.0, 0.0, 0.0]);
    for (set, (joint, weights)) in
        [(1, [none, half, half, none]), (0, [half, none, none, half])].into_iter().enumerate()
    {
        let joints = file.accessor([[joint, 200, 0, 0]; 4].as_flattened(), UNSIGNED_BYTE, "VEC4", 4);
        file.primitive()["attributes"][format!("JOINTS_{set}")] = joints.into();
        file.primitive()["attributes"][format!("WEIGHTS_{set}")] = file.floats(&weights).into();
    }
    file.primitive()["attributes"]["NORMAL"] = file.floats(&[[1.0, 0.0, 0.0]; 4]).into();
    let raised = file.floats(&[[0.0; 3], [0.0; 3], [0.0; 3], [0.0, 0.0, 1.0]]);
    file.primitive()["targets"] = json!([{}, {"POSITION": raised}]);
    file.animate(
        3,
        "rotation",
        "LINEAR",
        &[0.0, 1.0],
        &[[0.0, 0.0, 0.0, 1.0], [0.0, 0.0, FRAC_1_SQRT_2, FRAC_1_SQRT_2]],
    );
    file.animate(1, "weights", "LINEAR", &[0.0, 1.0], &[[9.0], [0.0], [9.0], [1.0]]);
    file
}

#[test]
fn a_skin_and_its_morph_targets_bend_positions_and_normals_within_their_reach() {
    let (model, warnings) = rigged().import(&[]);
    assert_eq!(warnings, "");
    for (found, expected) in
        corners_at(&model, 1.0).into_iter().zip([[0.0; 3], [1.0, 1.0, 0.0], [0.0, 1.0, 0.0], [0.0, 1.0, 1.0]])
    {
        assert_near(found, expected);
    }
    let (mesh, animation) = (&model.meshes[0], model.animation.as_ref().unwrap());
    let pose = animation.pose_of(mesh, model.nodes[0].posing.unwrap(), 1.0);
    let (posed, Bounds { min, max }) = (mesh.posed(&pose), Reach::of(mesh).bounds(&pose));
    assert!(posed.vertices[0].normal == Vec3::X && posed.vertices[1].normal.abs_diff_eq(Vec3::Y, 1e-6));
    assert!(positions(&posed).all(|at| at.clamp(min, max).distance(at) < 1e-6));
}

#[test]
fn a_model_that_plays_nothing_stands_rigid_in_its_rest_pose() {
    let mut file = rigged();
    (file.json["meshes"][0]["weights"], file.json["nodes"][1]["weights"]) = (json!([0, 1]), json!([0, 3]));
    file.json["nodes"][3]["translation"] = json!([4, 0, 0]);
    let model = file.play(&Playing::Nothing).unwrap().0;
    assert!(
        model.animation.is_none() && model.nodes[0].posing.is_none() && !model.meshes[0].extras.deforms()
    );
    let bounds = model.meshes[0].bounds.transformed(&model.nodes[0].transform);
    assert_near(bounds.min, [0.0; 3]);
    assert_near(bounds.max, [3.0, 1.0, 3.0]);
}

#[test]
fn a_facet_without_normals_turns_with_its_morph_target() {
    let mut file = GltfFile::rectangle();
    let tilt = file.floats(&[[0.0; 3], [0.0; 3], [0.0, 0.0, 1.0], [0.0, 0.0, 1.0]]);
    (file.primitive()["targets"], file.json["meshes"][0]["weights"]) =
        (json!([{"POSITION": tilt}]), json!([1]));
    let tilted = Vec3::new(0.0, -1.0, 1.0).normalize();
    assert!(
        file.import(&[]).0.meshes[0].vertices.iter().all(|vertex| vertex.normal.abs_diff_eq(tilted, 1e-6))
    );
}

#[test]
fn an_animation_is_chosen_by_name_or_number_and_a_pointer_is_a_channel() {
    let mut file = GltfFile::rectangle();
    file.animate(0, "scale", "LINEAR", &[0.0, 1.0], &[[0.0; 3], [3.0; 3]]);
    let mut second = file.json["animations"][0].take();
    second["name"] = "Grow".into();
    second["channels"][0]["target"] =
        json!({"path": "pointer", "extensions": {"KHR_animation_pointer": {"pointer": "/nodes/0/scale"}}});
    (file.json["animations"], file.json["nodes"][0]["scale"]) = (json!([{}, second]), json!([0, 0, 0]));
    for name in ["Grow", "1"] {
        assert_near(corners_at(&file.play(&Playing::Named(name.into())).unwrap().0, 1.0)[1], [6.0, 0.0, 0.0]);
    }
    let error = file.play(&Playing::Named("Run".into())).err().unwrap().to_string();
    assert!(error.ends_with("has no animation 'Run'; it has 0, Grow"), "{error}");
}

#[test]
fn broken_keys_are_a_warning_unless_their_animation_was_asked_for() {
    let mut file = GltfFile::rectangle();
    file.animate(0, "translation", "LINEAR", &[2.0, 1.0], &[[0.0; 3]; 2]);
    let (model, warnings) = file.import(&[]);
    assert!(model.animation.is_none() && warnings.contains("its times are not in order"), "{warnings}");
    assert!(file.play(&Playing::Named("0".into())).is_err());
}

#[test]
fn broken_or_huge_rigs_are_refused_with_the_cause() {
    let chain = (1..=1100).map(|child| json!({"children": [child]})).chain([json!({"mesh": 0})]);
    let mut deep = GltfFile::rectangle();
    deep.json["nodes"] = chain.collect();
    (0..1100).for_each(|node| deep.animate(node, "scale", "STEP", &[0.0], &[[1.0; 3]]));
    assert!(deep.refusal().contains("over the limit of 1024 moving nodes within each other"));

    for (place, value, reason) in [
        ("/skins/0/joints", json!([2]), "joint 1 is outside its skin's 1 joints"),
        ("/skins/0/joints", json!([2, 3, 3]), "fewer matrices than joints"),
        ("/skins/0/joints", json!([2, 99]), "skins[0]: index 99 is outside the file's 4 nodes"),
        ("/skins/0/joints", vec![2; 70_000].into(), "70000 joints are over the limit of 65536"),
        ("/meshes/0/primitives/0/targets", vec![json!({}); 5000].into(), "limit of 4096 morph targets"),
    ] {
        let mut file = rigged();
        *file.json.pointer_mut(place).unwrap() = value;
        assert!(file.refusal().contains(reason), "{}", file.refusal());
    }
}
