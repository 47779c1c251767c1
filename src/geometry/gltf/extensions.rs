//! What becomes of each glTF extension. `docs/models.md` has the same table.

use anyhow::{Result, ensure};

use super::document::Document;

const READ: [&str; 15] = [
    "EXT_mesh_gpu_instancing",
    "EXT_meshopt_compression",
    "EXT_texture_webp",
    "KHR_animation_pointer",
    "KHR_draco_mesh_compression",
    "KHR_lights_punctual",
    "KHR_materials_emissive_strength",
    "KHR_materials_pbrSpecularGlossiness",
    "KHR_materials_transmission",
    "KHR_materials_unlit",
    "KHR_mesh_quantization",
    "KHR_meshopt_compression",
    "KHR_node_visibility",
    "KHR_texture_basisu",
    "KHR_texture_transform",
];
/// Metadata, and images that have a fallback. A texture that is left without one says so itself.
const SILENT: [&str; 5] =
    ["KHR_xmp", "KHR_xmp_json_ld", "EXT_texture_avif", "EXT_texture_astc", "MSFT_texture_dds"];
/// An extension with one of these in its name leaves the geometry as it is, and can only refine the look.
const REFINING: [&str; 8] =
    ["_materials_", "_texture_", "_lights_", "_lod", "_packing_", "_audio", "_interactivity", "_physics_"];

fn is_understood(name: &str) -> bool {
    READ.contains(&name) || SILENT.contains(&name)
}

pub fn check_required(names: &[String]) -> Result<()> {
    let is_needed = |name: &&str| !is_understood(name) && !REFINING.iter().any(|part| name.contains(part));
    let needed: Vec<_> = names.iter().map(String::as_str).filter(is_needed).collect();
    ensure!(needed.is_empty(), "requires the unsupported extension {}", needed.join(" and "));
    Ok(())
}

/// What the file holds that would change the picture and is not read.
pub fn omissions(document: &Document) -> impl Iterator<Item = String> {
    let names = document.extensions_used.iter().chain(&document.extensions_required);
    let extensions = names.filter(|name| !is_understood(name)).map(|name| match name.as_str() {
        "KHR_materials_volume" => format!("the refraction of the extension {name}"),
        _ => format!("the extension {name}"),
    });
    extensions.chain((document.scenes.len() > 1).then(|| "all scenes but the default one".into()))
}
