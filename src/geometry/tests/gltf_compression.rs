//! Compressed geometry and textures give what the plain file does.

use draco_core::{
    DataType, EncoderBuffer, EncoderOptions, GeometryAttributeType, MeshEncoder, PointAttribute,
};
use glam::Vec3;
use image::{ImageFormat, Rgba};
use serde_json::{Value, json};

use super::gltf_file::{FLOAT, GltfFile};
use super::gltf_materials::textured;
use super::{picture, triangles, vector_areas};
use crate::geometry::Model;

const CORNERS: [[f32; 3]; 4] = [[0.0, 0.0, 0.0], [2.0, 0.0, 0.0], [2.0, 1.0, 0.0], [0.0, 1.0, 0.0]];
const INDICES: [u32; 6] = [0, 1, 2, 0, 2, 3];
const SHORT: u32 = 5122;
const UNSIGNED_INT: u32 = 5125;

fn assert_is_rectangle(model: &Model) {
    assert_eq!(vector_areas(model).collect::<Vec<_>>(), [Vec3::Z; 2]);
}

pub fn draco() -> GltfFile {
    let (mut mesh, mut positions, mut packed) =
        (draco_core::Mesh::new(), PointAttribute::new(), EncoderBuffer::new());
    positions.init(GeometryAttributeType::Position, 3, DataType::Float32, false, 4);
    positions.buffer_mut().write(0, bytemuck::cast_slice(&CORNERS));
    mesh.set_num_points(4);
    mesh.add_attribute(positions);
    mesh.set_num_faces(2);
    mesh.set_faces_from_flat_indices(&INDICES);
    let mut encoder = MeshEncoder::new();
    encoder.set_mesh(mesh);
    encoder.encode(&EncoderOptions::new(), &mut packed).unwrap();

    let mut file = GltfFile::rectangle();
    (file.data, file.json["bufferViews"]) = (Vec::new(), json!([]));
    let extension = json!({"bufferView": file.view(packed.data()), "attributes": {"POSITION": 0}});
    file.primitive()["extensions"] = json!({"KHR_draco_mesh_compression": extension});
    file.json["accessors"]
        .as_array_mut()
        .unwrap()
        .iter_mut()
        .for_each(|accessor| accessor["bufferView"] = Value::Null);
    file.json["extensionsRequired"] = json!(["KHR_draco_mesh_compression"]);
    file
}

pub fn meshopt() -> GltfFile {
    let mut file = GltfFile::rectangle();
    (file.data, file.json["bufferViews"], file.json["accessors"]) = (Vec::new(), json!([]), json!([]));
    let positions = meshopt::encode_filter_exp(&CORNERS, 15, meshopt::EncodeExpMode::Separate);
    let normals = meshopt::encode_filter_oct::<i16>(&[[0.6, 0.0, -0.8, 0.0]; 4], 16);
    for (packed, mode, filter, stride, (component, kind, count)) in [
        (meshopt::encode_vertex_buffer(&positions), "ATTRIBUTES", "EXPONENTIAL", 12, (FLOAT, "VEC3", 4)),
        (meshopt::encode_index_buffer(&INDICES, 4), "TRIANGLES", "NONE", 4, (UNSIGNED_INT, "SCALAR", 6)),
        (meshopt::encode_vertex_buffer(&normals), "ATTRIBUTES", "OCTAHEDRAL", 8, (SHORT, "VEC3", 4)),
    ] {
        let index = file.accessor(&packed.unwrap(), component, kind, count);
        let mut extension = file.json["bufferViews"][index].take();
        (extension["mode"], extension["filter"]) = (mode.into(), filter.into());
        (extension["byteStride"], extension["count"]) = (stride.into(), count.into());
        file.json["bufferViews"][index] = json!({
            "buffer": 1, "byteLength": stride * count, "byteStride": stride,
            "extensions": {"EXT_meshopt_compression": extension},
        });
    }
    file.primitive()["attributes"]["NORMAL"] = 2.into();
    let fallback = json!({"byteLength": 104, "uri": "gone.bin", "extensions": {"EXT_meshopt_compression": {"fallback": true}}});
    file.json["buffers"].as_array_mut().unwrap().push(fallback);
    file.json["extensionsRequired"] = json!(["EXT_meshopt_compression"]);
    file
}

/// A KTX2 file of one UASTC block, in the mode that has a single colour.
pub fn uastc(side: u32, color: [u8; 4]) -> Vec<u8> {
    let words = |words: &[u32]| bytemuck::cast_slice::<_, u8>(words).to_vec();
    let header = words(&[0, 1, side, side, 0, 0, 1, 1, 0]);
    let index = words(&[104, 44, 0, 0, 0, 0, 0, 0, 160, 0, 16, 0, 16, 0]);
    let descriptor = words(&[
        44,
        0,
        40 << 16 | 2,
        2 << 16 | 1 << 8 | 166,
        3 << 8 | 3,
        16,
        0,
        3 << 24 | 127 << 16,
        0,
        0,
        u32::MAX,
    ]);
    let block = (0x17 | u128::from(u32::from_le_bytes(color)) << 5).to_le_bytes();
    [b"\xabKTX 20\xbb\r\n\x1a\n", &header[..], &index, &descriptor, &[0; 12], &block].concat()
}

fn with_image(extension: &str, image: &[u8]) -> GltfFile {
    let mut file = textured();
    file.json["images"] = json!([{"bufferView": file.view(image)}]);
    file.json["textures"] = json!([{"extensions": {extension: {"source": 0}}}]);
    file.json["extensionsRequired"] = json!([extension]);
    file
}

#[test]
fn draco_and_meshopt_unpack_to_the_plain_mesh() {
    assert_is_rectangle(&draco().import(&[]).0);
    let (model, warnings) = meshopt().import(&[]);
    assert_is_rectangle(&model);
    assert!(
        triangles(&model).flatten().all(|vertex| vertex.normal.abs_diff_eq(Vec3::new(0.6, 0.0, -0.8), 1e-3))
    );
    assert_eq!(warnings, "");
}

#[test]
fn webp_and_basis_textures_have_their_colours() {
    for (extension, image) in [
        ("EXT_texture_webp", picture(ImageFormat::WebP)),
        ("KHR_texture_basisu", uastc(4, [9, 99, 199, 255])),
    ] {
        let (model, warnings) = with_image(extension, &image).import(&[]);
        assert_eq!(warnings, "");
        let texture = &model.materials[0].color_map.as_ref().unwrap().texture;
        assert!(texture.pixels.pixels().all(|&pixel| pixel == Rgba([9, 99, 199, 255])), "{extension}");
    }
}

#[test]
fn a_small_file_that_claims_to_be_huge_is_refused() {
    let mut file = draco();
    file.json["accessors"][1]["count"] = 120_000_000.into();
    assert!(file.refusal().contains("it claims 40000000 triangles in"), "{}", file.refusal());
    file.json["accessors"][1]["count"] = 3.into();
    assert!(file.refusal().contains("Draco data is damaged"), "{}", file.refusal());

    for (count, reason) in
        [(400_000_000_u64, "it claims 400000000 elements in"), (1 << 40, "unpack to over the limit of 8 GiB")]
    {
        let mut file = meshopt();
        file.json["bufferViews"][0]["extensions"]["EXT_meshopt_compression"]["count"] = count.into();
        assert!(file.refusal().contains(reason), "{}", file.refusal());
    }
    for (side, reason) in
        [(100_000, "over the limit of 16384 a side"), (16_384, "Basis Universal data is damaged")]
    {
        let (_, warnings) = with_image("KHR_texture_basisu", &uastc(side, [0; 4])).import(&[]);
        assert!(warnings.contains(reason), "{warnings}");
    }
}
