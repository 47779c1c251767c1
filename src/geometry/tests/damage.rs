//! Damaged files give an error or a sound model, and never a panic.

use image::ImageFormat;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use proptest::{collection::vec, sample::Index, sample::select};
use serde_json::{Value, json};

use super::gltf_compression::{draco, meshopt, uastc};
use super::gltf_materials::textured;
use super::{Files, GltfFile, picture, rigged, try_import};
use crate::geometry::{Model, generate_lods};

const OBJ: &str = "mtllib a.mtl\nv 0 0 0 1 0 0\nv 2 0 0\nv 2 1 1\nv 1 0.2 0\nv 0 1 0\nvt 0 1\nvn 0 0 1\ns 1\n\
                   f 1 2 3 4 5\nusemtl a\nf 1/1/1 2/1/1 \\\n -1//1\ns off\nf 3 2 1 # back\n";
const MTL: &str =
    "newmtl a\nKd 1 0 0\nd 0.5\nmap_Kd -s 2 2 a.png\nmap_d a.png\nbump -bm 2 a.png\nmap_Ns a.png\n";
const SPLINTERS: [&str; 16] =
    ["", " ", "\n", "\r", "\\\n", "/", "-", "0", "7", "#", ",", "e14", "e-44", "é", "\0", "99999999999"];

/// Where, how many bytes to take out, and what to put in.
type Splice = (Index, usize, Vec<u8>);

fn splices() -> impl Strategy<Value = Vec<Splice>> {
    let insert = prop_oneof![3 => select(&SPLINTERS[..]).prop_map(Vec::from), 1 => vec(any::<u8>(), 0..4)];
    vec((any::<Index>(), prop_oneof![9 => 0..3_usize, 1 => 0..999_usize], insert), 1..4)
}

fn spliced(bytes: impl Into<Vec<u8>>, splices: Vec<Splice>) -> Vec<u8> {
    let mut bytes = bytes.into();
    for (at, removed, inserted) in splices {
        let at = at.index(bytes.len() + 1);
        bytes.splice(at..bytes.len().min(at + removed), inserted);
    }
    bytes
}

fn odd_values() -> impl Strategy<Value = Value> {
    let numbers = select(vec![5120, 5123, 5125, 5126, 1 << 31, u32::MAX.into(), 1 << 62, u64::MAX]);
    let others = select(vec![json!(null), json!(-1), json!(1e300), json!("MAT4"), json!([]), json!({})]);
    prop_oneof![3 => (0..8_u64).prop_map(Value::from), 2 => numbers.prop_map(Value::from), 1 => others]
}

fn leaves(value: &mut Value) -> Vec<&mut Value> {
    match value {
        Value::Array(items) => items.iter_mut().flat_map(leaves).collect(),
        Value::Object(fields) => fields.values_mut().flat_map(leaves).collect(),
        leaf => vec![leaf],
    }
}

fn check(files: Files) {
    match try_import(files) {
        Ok((mut model, _)) => {
            assert_is_sound(&model);
            generate_lods(&mut [&mut model], &|_| {});
            assert_is_sound(&model);
        }
        Err(error) => assert!(error.to_string().contains(files[0].0), "{error}"),
    }
}

fn check_changed(file: &mut GltfFile, changes: Vec<(Index, Value)>) {
    let mut leaves = leaves(&mut file.json);
    for (leaf, value) in changes {
        **leaf.get_mut(&mut leaves) = value;
    }
    check(&[("a.glb", &file.binary())]);
}

/// Holds a model to all that its types promise.
pub fn assert_is_sound(model: &Model) {
    assert!(!model.nodes.is_empty());
    assert!(model.nodes.iter().all(|node| node.mesh < model.meshes.len() && node.transform.is_finite()));
    // Any index that is out of range would panic here.
    for (mesh, posing) in model.figures() {
        let mesh = &model.meshes[mesh];
        mesh.posed(&model.animation.as_ref().unwrap().pose_of(mesh, posing, 0.5));
    }
    for mesh in &model.meshes {
        assert!(mesh.indices.iter().all(|&index| (index as usize) < mesh.vertices.len()));
        for vertex in &mesh.vertices {
            assert!(vertex.position.is_finite() && vertex.uv.is_finite() && vertex.normal.is_normalized());
        }
        let (extras, count) = (&mesh.extras, mesh.vertices.len());
        assert!(
            [0, count].contains(&extras.tangents.len())
                && extras.uv_sets.iter().all(|set| set.len() == count)
        );
        assert!(
            (0..count).all(|vertex| extras.influences.of(vertex).is_empty() == (extras.joint_count == 0))
        );
        assert!(mesh.levels.is_sorted_by_key(|level| level.error));
        let mut end = 0;
        for level in &mesh.levels {
            assert!(level.error.is_finite() && level.parts.len() == mesh.levels[0].parts.len());
            for part in &level.parts {
                assert!(part.indices.start == end && part.material < model.materials.len());
                end = part.indices.end;
            }
        }
        assert_eq!(end as usize, mesh.indices.len());
    }
}

fn newer_files() -> impl Strategy<Value = GltfFile> {
    (0..3_usize).prop_map(|nth| [draco, meshopt, rigged][nth]())
}

/// Where, and what to put there. Packed data seldom gets past its header once it has been shifted.
fn overwrites() -> impl Strategy<Value = Vec<(Index, u8)>> {
    vec((any::<Index>(), prop_oneof![any::<u8>(), select(&[0, 1, 0x7f, 0x80, 0xff][..])]), 1..4)
}

fn overwritten(mut bytes: Vec<u8>, damage: Vec<(Index, u8)>) -> Vec<u8> {
    damage.into_iter().for_each(|(at, byte)| *at.get_mut(&mut bytes) = byte);
    bytes
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 400,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn obj_and_mtl(obj in splices(), mtl in splices()) {
        let (obj, mtl) = (spliced(OBJ, obj), spliced(MTL, mtl));
        check(&[("a.obj", &obj), ("a.mtl", &mtl), ("a.png", &picture(ImageFormat::Png))]);
    }

    #[test]
    fn images(
        format in select(&[ImageFormat::Png, ImageFormat::Jpeg, ImageFormat::Tga, ImageFormat::Bmp, ImageFormat::WebP][..]),
        damage in splices(),
    ) {
        let image = spliced(picture(format), damage);
        check(&[("a.obj", OBJ.as_bytes()), ("a.mtl", MTL.as_bytes()), ("a.png", &image)]);
    }

    #[test]
    fn gltf_bytes(damage in splices(), is_in_data: bool) {
        let mut file = textured();
        if is_in_data {
            file.data = spliced(file.data, damage);
            check(&[("a.glb", &file.binary())]);
        } else {
            check(&[("a.glb", &spliced(file.binary(), damage))]);
        }
    }

    #[test]
    fn gltf_values(changes in vec((any::<Index>(), odd_values()), 1..4)) {
        let mut file = textured();
        let instancing = json!({"EXT_mesh_gpu_instancing": {"attributes": {"SCALE": 0}}});
        file.json["nodes"] =
            json!([{"children": [1], "scale": [1, 1, 1]}, {"mesh": 0, "extensions": instancing}]);
        file.json["bufferViews"][0]["byteStride"] = 12.into();
        file.json["accessors"][0]["sparse"] = json!({
            "count": 2, "indices": {"bufferView": 1, "componentType": 5121}, "values": {"bufferView": 0},
        });
        file.primitive()["mode"] = 4.into();
        check_changed(&mut file, changes);
    }

    #[test]
    fn packed_and_rigged_bytes(mut file in newer_files(), damage in overwrites()) {
        file.data = overwritten(file.data, damage);
        check(&[("a.glb", &file.binary())]);
    }

    #[test]
    fn packed_and_rigged_values(mut file in newer_files(), changes in vec((any::<Index>(), odd_values()), 1..3)) {
        check_changed(&mut file, changes);
    }

    #[test]
    fn ktx2(damage in overwrites()) {
        let image = overwritten(uastc(4, [9; 4]), damage);
        check(&[("a.obj", OBJ.as_bytes()), ("a.mtl", MTL.as_bytes()), ("a.png", &image)]);
    }

    #[test]
    fn tangled_faces(faces in vec((0..3_u8, vec(1..=27_u8, 3..9)), 1..30)) {
        let lattice = (0..27).map(|point| format!("v {} {} {}\n", point % 3, point / 3 % 3, point / 9));
        let faces = faces.iter().map(|(material, corners)| {
            let corners: Vec<_> = corners.iter().map(u8::to_string).collect();
            format!("usemtl {material}\nf {}\n", corners.join(" "))
        });
        check(&[("a.obj", lattice.chain(faces).collect::<String>().as_bytes())]);
    }
}
