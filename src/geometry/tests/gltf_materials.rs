//! glTF materials and their textures.

use std::{f32::consts::FRAC_PI_2, rc::Rc};

use glam::{Vec2, Vec3, Vec4};
use image::ImageFormat;
use serde_json::{Value, json};

use super::gltf_file::GltfFile;
use super::{picture, strip};
use crate::geometry::{Alpha, Map, Wrap};

/// The rectangle with all four maps, from one embedded image.
pub fn textured() -> GltfFile {
    let mut file = GltfFile::rectangle();
    let transform = json!({"offset": [0.5, 0], "rotation": FRAC_PI_2, "scale": [2, 3], "texCoord": 1});
    let map = json!({"index": 0, "scale": 0.5, "extensions": {"KHR_texture_transform": transform}});
    file.json["materials"] = json!([{
        "name": "leaf",
        "pbrMetallicRoughness": {
            "baseColorFactor": [0.1, 0.2, 0.3, 0.4], "roughnessFactor": 0.25,
            "baseColorTexture": map, "metallicRoughnessTexture": map,
        },
        "normalTexture": map, "emissiveTexture": map, "emissiveFactor": [1, 0.5, 0],
        "alphaMode": "MASK", "alphaCutoff": 0.75, "doubleSided": true,
        "extensions": {"KHR_materials_emissive_strength": {"emissiveStrength": 4}},
    }]);
    file.json["textures"] = json!([{"source": 0, "sampler": 0}]);
    file.json["samplers"] = json!([{"wrapS": 33071, "wrapT": 33648, "magFilter": 9728}]);
    file.json["images"] = json!([{"bufferView": file.view(&picture(ImageFormat::Png))}]);
    file.primitive()["material"] = 0.into();
    file.primitive()["attributes"]["TEXCOORD_1"] = file.floats(&[[1.0, 1.0]; 4]).into();
    file.primitive()["attributes"]["NORMAL"] = file.floats(&[[0.0, 2.0, 0.0]; 4]).into();
    file
}

#[test]
fn every_property_is_read() {
    let (mut model, warnings) = textured().import(&[]);
    let leaf = model.materials.remove(0);
    assert_eq!((leaf.name.as_str(), warnings.as_str()), ("leaf", ""));
    assert_eq!((leaf.color, leaf.emissive), (Vec4::new(0.1, 0.2, 0.3, 0.4), Vec3::new(4.0, 2.0, 0.0)));
    assert_eq!((leaf.roughness, leaf.metallic, leaf.relief, leaf.alpha), (0.25, 1.0, 0.5, Alpha::Mask(0.75)));
    assert!(leaf.is_two_sided && leaf.always_glows);

    let color = leaf.color_map.unwrap();
    assert_eq!((color.wrap, color.is_nearest), ([Wrap::Clamp, Wrap::Mirror], true));
    assert_eq!(color.texture.name, "a.glb image 0");
    for map in [leaf.normal_map, leaf.roughness_map, leaf.emissive_map] {
        assert!(Rc::ptr_eq(&map.unwrap().texture, &color.texture));
    }
    let vertex = model.meshes[0].vertices[0];
    assert!(vertex.uv.abs_diff_eq(Vec2::new(3.5, -2.0), 1e-6) && vertex.normal == Vec3::Y, "{vertex:?}");
}

#[test]
fn a_missing_texture_is_a_warning_and_does_not_glow() {
    let mut file = textured();
    file.json["images"][0] = json!({"uri": "old%20oak.png"});
    let (model, _) = file.import(&[("old oak.png", &picture(ImageFormat::Jpeg))]);
    assert_eq!(model.materials[0].color_map.as_ref().unwrap().texture.name, "old oak.png");

    let (model, warnings) = file.import(&[]);
    assert!(warnings.ends_with("cannot find the texture `old oak.png`"), "{warnings}");
    assert!(model.materials[0].color_map.is_none() && model.materials[0].emissive == Vec3::ZERO);
}

#[test]
fn primitives_of_one_material_are_one_part() {
    let mut file = textured();
    let (leaf, plain) = (file.primitive().take(), json!({"attributes": {"POSITION": 0}, "indices": 1}));
    file.json["meshes"][0]["primitives"] = json!([leaf, plain, leaf]);
    let (model, _) = file.import(&[]);
    let parts = model.meshes[0].levels[0].parts.iter();
    let parts = parts.map(|part| (part.indices.clone(), model.materials[part.material].name.as_str()));
    assert_eq!(parts.collect::<Vec<_>>(), [(0..6, "default"), (6..18, "leaf")]);
}

/// The rectangle with this material, and with one texture of these texels.
fn painted(material: Value, texels: &[[u8; 4]]) -> GltfFile {
    let mut file = GltfFile::rectangle();
    (file.json["materials"], file.json["textures"]) = (json!([material]), json!([{"source": 0}]));
    file.json["images"] = json!([{"bufferView": file.view(&strip(texels))}]);
    file.primitive()["material"] = 0.into();
    file.primitive()["attributes"]["TEXCOORD_0"] =
        file.floats(&[[0.0, 1.0], [1.0, 1.0], [1.0, 0.0], [0.0, 0.0]]).into();
    file
}

const FLAT: [u8; 4] = [128, 128, 255, 255];

#[test]
fn each_map_keeps_its_own_coordinates() {
    let shifted = json!({"index": 0, "extensions": {"KHR_texture_transform": {"offset": [5, 0]}}});
    let material = json!({
        "pbrMetallicRoughness": {"baseColorTexture": {"index": 0}, "metallicRoughnessTexture": shifted},
        "normalTexture": {"index": 0}, "occlusionTexture": {"index": 0, "texCoord": 3, "strength": 0.5},
    });
    let mut file = painted(material, &[FLAT]);
    file.primitive()["attributes"]["TEXCOORD_3"] = file.floats(&[[7.0, 8.0]; 4]).into();
    let (model, warnings) = file.import(&[]);
    let (material, mesh) = (&model.materials[0], &model.meshes[0]);
    let uv = |map: &Option<Map>| match map.as_ref().unwrap().uv_set as usize {
        0 => mesh.vertices[0].uv.to_array(),
        set => mesh.extras.uv_sets[set - 1][0].to_array(),
    };
    let found =
        [&material.color_map, &material.normal_map, &material.roughness_map, &material.occlusion_map].map(uv);
    assert_eq!(
        (found, material.occlusion, &*warnings),
        ([[0.0, 1.0], [0.0, 1.0], [5.0, 1.0], [7.0, 8.0]], 0.5, "")
    );
}

#[test]
fn tangents_are_the_files_own_or_else_follow_the_normal_maps_coordinates() {
    let mut file = painted(json!({"normalTexture": {"index": 0}}), &[FLAT]);
    file.primitive()["attributes"]["NORMAL"] = file.floats(&[[0.0, 0.0, 1.0]; 4]).into();
    let tangents = |file: &GltfFile| {
        Vec::from_iter(file.import(&[]).0.meshes[0].extras.tangents.iter().map(|each| each.vector()))
    };
    assert_eq!(tangents(&file), [Vec4::new(1.0, 0.0, 0.0, 1.0); 4]);
    file.json["materials"][0]["normalTexture"]["extensions"] =
        json!({"KHR_texture_transform": {"scale": [-1, 1]}});
    assert_eq!(tangents(&file), [Vec4::new(-1.0, 0.0, 0.0, -1.0); 4]);
    file.primitive()["attributes"]["TANGENT"] = file.floats(&[[0.0, 1.0, 0.0, -1.0]; 4]).into();
    assert_eq!(tangents(&file), [Vec4::new(0.0, 1.0, 0.0, -1.0); 4]);
}

#[test]
fn a_broken_normal_map_is_mended_or_left_out() {
    let leaning = [204, 128, 229, 255];
    for (texels, mended, warning) in [
        ([leaning, [0, 0, 0, 255]], Some([leaning, FLAT]), ""),
        ([[204, 128, 0, 255], [128, 128, 0, 255]], Some([leaning, FLAT]), ""),
        ([[204, 204, 204, 128], [128, 128, 128, 128]], Some([leaning, FLAT]), ""),
        ([[255; 4]; 2], Some([FLAT; 2]), "is grey, so it is read as heights"),
        ([[0, 0, 0, 255]; 2], None, "holds no tangent-space normals"),
        ([[200, 60, 40, 255], [30, 160, 20, 255]], None, "holds no tangent-space normals"),
    ] {
        let (model, warnings) = painted(json!({"normalTexture": {"index": 0}}), &texels).import(&[]);
        let found = model.materials[0].normal_map.as_ref().map(|map| map.texture.pixels.as_raw().clone());
        assert_eq!(found, mended.map(|texels| texels.concat()), "{texels:?}");
        assert!(warnings.contains(warning) && warnings.is_empty() == warning.is_empty(), "{warnings}");
    }
}

#[test]
fn specular_glossiness_becomes_metal_or_paint_by_factor_and_by_texel() {
    let glossy = |extension: Value| {
        let material = json!({"extensions": {"KHR_materials_pbrSpecularGlossiness": extension}});
        painted(material, &[[255, 200, 100, 255], [56, 56, 56, 51]]).import(&[]).0.materials.remove(0)
    };
    let gold = glossy(
        json!({"diffuseFactor": [0, 0, 0, 1], "specularFactor": [1, 0.77, 0.34], "glossinessFactor": 0.75}),
    );
    assert!(
        gold.color.abs_diff_eq(Vec4::new(1.0, 0.77, 0.34, 1.0), 1e-3)
            && gold.metallic > 0.999
            && gold.roughness == 0.25
    );
    let paint = glossy(json!({"diffuseFactor": [0.5, 0.2, 0.1, 1], "specularFactor": [0, 0, 0]}));
    assert_eq!((paint.color, paint.metallic), (Vec4::new(0.5, 0.2, 0.1, 1.0), 0.0));

    let mapped = glossy(
        json!({"diffuseFactor": [0.2158, 0.2158, 0.2158, 1], "specularGlossinessTexture": {"index": 0}}),
    );
    let texels = |map: Option<Map>| map.unwrap().texture.pixels.as_raw().clone();
    assert_eq!(texels(mapped.color_map), [[255, 200, 100, 255], [128, 128, 128, 255]].concat());
    assert_eq!(texels(mapped.roughness_map), [[255, 0, 255, 255], [255, 204, 0, 255]].concat());
}

#[test]
fn what_is_opaque_in_effect_is_not_blended() {
    let blend = |alpha: f32| json!({"alphaMode": "BLEND", "pbrMetallicRoughness": {"baseColorFactor": [1, 1, 1, alpha], "baseColorTexture": {"index": 0}}});
    let glass = |metallic: f32| {
        let transmission = json!({"transmissionFactor": 1, "transmissionTexture": {"index": 0}});
        json!({"pbrMetallicRoughness": {"metallicFactor": metallic}, "extensions": {"KHR_materials_transmission": transmission}})
    };
    for (material, texels, blended_and_solid) in [
        (blend(1.0), [255, 253], (false, false)),
        (blend(1.0), [255, 0], (true, true)),
        (blend(0.5), [255, 255], (true, false)),
        (glass(0.0), [255, 255], (true, false)),
        (glass(0.0), [255, 0], (true, true)),
        (glass(1.0), [255, 255], (false, false)),
    ] {
        let found =
            painted(material.clone(), &texels.map(|byte| [byte; 4])).import(&[]).0.materials.remove(0);
        assert_eq!(
            (found.is_blended(), found.is_partly_solid),
            blended_and_solid,
            "{material} with {texels:?}"
        );
    }
    let mut file = painted(blend(1.0), &[[255; 4]]);
    file.primitive()["attributes"]["COLOR_0"] = file.floats(&[[1.0, 1.0, 1.0, 0.5]; 4]).into();
    assert!(file.import(&[]).0.materials[0].is_blended());
}
