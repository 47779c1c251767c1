//! glTF geometry and nodes.

use base64::prelude::{BASE64_STANDARD, Engine};
use glam::{DVec3, Vec3};
use serde_json::{Value, json};

use super::gltf_file::{FLOAT, GltfFile, UNSIGNED_BYTE};
use super::{refusal, triangles, try_import, vector_areas};
use crate::geometry::Model;

fn assert_is_rectangle(model: &Model) {
    assert_eq!(vector_areas(model).collect::<Vec<_>>(), [Vec3::Z; 2]);
    assert_eq!(model.meshes[0].vertices.iter().map(|vertex| vertex.normal).collect::<Vec<_>>(), [Vec3::Z; 4]);
}

#[test]
fn a_buffer_is_found_wherever_it_is_kept() {
    let mut file = GltfFile::rectangle();
    assert_is_rectangle(&file.import(&[]).0);
    assert_is_rectangle(&try_import(&[("misnamed.obj", &file.binary())]).unwrap().0);
    let inline = format!("data:application/octet-stream;base64,{}", BASE64_STANDARD.encode(&file.data));
    for (uri, name) in
        [("a%20b.bin", "a b.bin"), ("a%20b.bin", "a%20b.bin"), ("C:\\A.bin", "a.bin"), (&inline, "b")]
    {
        file.json["buffers"][0]["uri"] = uri.into();
        let text = format!("\u{feff}{}", file.json);
        assert_is_rectangle(&try_import(&[("a.gltf", text.as_bytes()), (name, &file.data)]).unwrap().0);
    }
}

#[test]
fn strips_and_fans_keep_their_winding() {
    for (mode, indices) in [(5, &[0, 1, 3, 2, 2][..]), (6, &[0, 1, 2, 3])] {
        let mut file = GltfFile::rectangle();
        file.primitive()["indices"] = file.indices(indices).into();
        file.primitive()["mode"] = mode.into();
        assert_is_rectangle(&file.import(&[]).0);
    }
}

#[test]
fn quantized_interleaved_and_sparse_attributes_are_read() {
    let mut file = GltfFile::rectangle();
    let rows = [[0, 0, 0, 64, 0, 255], [2, 0, 0, 0, 0, 0], [9, 9, 9, 0, 0, 0], [0, 1, 0, 0, 0, 0]];
    let positions = file.accessor(rows.as_flattened(), UNSIGNED_BYTE, "VEC3", 4);
    file.json["bufferViews"][positions]["byteStride"] = 6.into();
    let mut colors = file.json["accessors"][positions].clone();
    (colors["byteOffset"], colors["normalized"]) = (3.into(), true.into());
    file.json["accessors"][0] = colors;
    file.json["accessors"][positions]["sparse"] = json!({
        "count": 1,
        "indices": {"bufferView": file.view(&[2]), "componentType": UNSIGNED_BYTE},
        "values": {"bufferView": file.view(&[2, 1, 0])},
    });
    file.primitive()["attributes"] = json!({"POSITION": positions, "COLOR_0": 0});
    file.json["extensionsRequired"] = json!(["KHR_mesh_quantization"]);
    let (model, _) = file.import(&[]);
    assert_is_rectangle(&model);
    assert_eq!(triangles(&model).next().unwrap()[0].color, [128, 0, 255, 255]);
}

#[test]
fn nodes_and_instances_share_their_mesh() {
    let mut file = GltfFile::rectangle();
    let instances = json!({"attributes": {"TRANSLATION": file.floats(&[[0.0, 0.0, 1.0], [0.0, 0.0, 2.0]])}});
    file.json["nodes"] = json!([
        {"translation": [5_000_000.001, 0, 0], "scale": [2, 2, 2], "children": [1, 2]},
        {"mesh": 0, "rotation": [0, 0, 1, 1]},
        {"mesh": 0, "matrix": [1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 3, 0, 1],
         "extensions": {"EXT_mesh_gpu_instancing": instances}},
        {"mesh": 0, "name": "outside the scene"},
    ]);
    file.json["scenes"][0]["nodes"] = json!([1, 0]);
    let (model, _) = file.import(&[]);
    assert_eq!((model.meshes.len(), model.nodes.len()), (1, 3));
    for (node, expected) in model.nodes.iter().zip([[0.0, 2.0, 0.0], [2.0, 6.0, 2.0], [2.0, 6.0, 4.0]]) {
        let found = node.transform.transform_point3(DVec3::X) - DVec3::X * 5_000_000.001;
        assert!(found.abs_diff_eq(expected.into(), 1e-6), "{found}");
    }
}

#[test]
fn a_deep_tree_needs_no_deep_stack() {
    let mut file = GltfFile::rectangle();
    let chain = (1..=50_000).map(|child| json!({"translation": [1, 0, 0], "children": [child]}));
    file.json["nodes"] = chain.chain([json!({"mesh": 0})]).collect();
    assert_eq!(file.import(&[]).0.nodes[0].transform.translation.x, 50_000.0);
}

#[test]
fn broken_files_are_refused_with_the_place() {
    let unbacked = json!({"componentType": FLOAT, "type": "VEC3", "count": 1_000_000_000});
    for (place, value, reason) in [
        ("/nodes/0", json!({"children": [0]}), "nodes[0] is in or below a cycle of nodes"),
        ("/nodes", json!([{"children": [1, 1]}, {}]), "nodes[1] has more than one parent"),
        ("/nodes/0/mesh", json!(7), "nodes[0]: index 7 is outside the file's 1 meshes"),
        ("/nodes/0/mesh", json!("x"), "nodes[0].mesh: invalid type"),
        ("/accessors/0/count", json!(3), "meshes[0].primitives[0]: index 3 at corner 5 is outside"),
        ("/accessors/0/count", json!(5), "accessors[0]: its 5 elements run past bufferViews[0]"),
        ("/accessors/0", unbacked, "accessors[0]: has 1000000000 elements and no data"),
        ("/accessors/1/count", json!(3_000_000_000_u64), "over the limit of 50000000"),
        (
            "/buffers/0",
            json!({"byteLength": 54, "uri": "gone.bin"}),
            "buffers[0]: cannot find the file `gone.bin`",
        ),
        ("/asset/version", json!("1.0"), "is glTF 1.0"),
        (
            "/extensionsRequired",
            json!(["EXT_mesh_of_the_future"]),
            "unsupported extension EXT_mesh_of_the_future",
        ),
    ] {
        let mut file = GltfFile::rectangle();
        file.json["extensionsRequired"] = json!([]);
        *file.json.pointer_mut(place).unwrap() = value;
        let error = file.refusal();
        assert!(error.contains("a.glb: ") && error.contains(reason), "{error}");
    }
    let mut file = GltfFile::rectangle();
    assert!(refusal(&[("a.glb", &file.binary()[..99])]).contains("is cut short"));
    file.data[12..16].copy_from_slice(&f32::NAN.to_le_bytes());
    assert!(file.refusal().contains("accessors[0]: element 1 is not a number"));
}

#[test]
fn too_many_instances_are_refused() {
    let mut file = GltfFile::rectangle();
    let places = file.accessor(&vec![0; 3 * 2_000_001], UNSIGNED_BYTE, "VEC3", 2_000_001);
    file.json["nodes"][0]["extensions"] =
        json!({"EXT_mesh_gpu_instancing": {"attributes": {"TRANSLATION": places}}});
    assert!(file.refusal().ends_with("nodes[0]: over the limit of 2000000 instances"));
}

#[test]
fn what_is_left_out_is_named() {
    let mut file = GltfFile::rectangle();
    let fading = json!({"sampler": 0, "target": {"path": "pointer"}});
    file.json["animations"] = json!([{"channels": [fading]}]);
    file.json["extensionsRequired"] = json!(["KHR_materials_clearcoat"]);
    file.json["extensionsUsed"] = json!(["KHR_materials_sheen", "KHR_texture_transform"]);
    (file.primitive()["targets"], file.json["meshes"][0]["weights"]) = (json!([{"COLOR_0": 0}]), json!([1]));
    let lines = json!({"attributes": {"POSITION": 0}, "mode": 1});
    file.json["meshes"][0]["primitives"] = Value::from([file.primitive().take(), lines]);
    let (model, warnings) = file.import(&[]);
    assert_eq!(vector_areas(&model).collect::<Vec<_>>(), [Vec3::Z; 2]);
    assert_eq!(warnings.lines().count(), 5);
    for what in [
        "animation of materials",
        "morphs colours",
        "KHR_materials_clearcoat",
        "KHR_materials_sheen",
        "points, lines",
    ] {
        assert!(warnings.contains(what), "{warnings}");
    }
}
