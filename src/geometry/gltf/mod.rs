//! glTF 2.0, as JSON or in its binary container.
//!
//! The `gltf` crate supplies the container and part of the schema. Its validation and its readers panic on some
//! damaged files and refuse some that can be drawn, so each index and range is checked where it is used.

mod accessor;
mod assembly;
mod asset;
mod channels;
mod deformers;
mod document;
mod draco;
mod extensions;
mod fixtures;
mod glossiness;
mod materials;
mod meshes;
mod meshopt;
mod nodes;
mod primitive;
mod tangents;
mod textures;

use std::path::Path;

use anyhow::{Context, Result, anyhow, ensure};

use super::limits::{MAX_MORPH_DELTAS, MAX_NUMBER, MAX_TRIANGLES};
use super::{Importer, Model, Playing};
use assembly::{Assembly, Recipe};
use asset::Asset;
use channels::Channels;
pub use document::starts;
use document::{Document, item};
use materials::Materials;
use nodes::Tree;

pub fn load(importer: &mut Importer, path: &Path, playing: &Playing) -> Result<Model> {
    importer.report(0.0, "reading nodes");
    let bytes = importer.read(path)?;
    read(importer, path, &bytes, playing).map_err(|error| anyhow!("{}: {error:#}", path.display()))
}

fn read(importer: &mut Importer, path: &Path, bytes: &[u8], playing: &Playing) -> Result<Model> {
    let (document, binary_chunk) = Document::parse(bytes)?;
    for omission in extensions::omissions(&document) {
        importer.warn(path, format_args!("ignoring {omission}"));
    }
    let asset = Asset::load(importer, path, &document, binary_chunk)?;
    let mut model = Model { animation_names: channels::names(&document), ..Model::default() };
    let mut channels = read_channels(importer, &asset, playing, &model.animation_names)?;

    let tree = Tree::walk(&asset, &mut channels)?;
    let mut assembly = Assembly::new(&asset, &tree, channels);
    for placement in &tree.placements {
        let node = assembly.node(placement);
        model.nodes.push(node.with_context(|| format!("nodes[{}]", placement.node.unwrap_or_default()))?);
    }
    read_fixtures(importer, &asset, &tree, &mut assembly, &mut model);
    check_sizes(&document, &assembly.recipes)?;
    read_meshes(importer, &asset, &assembly.recipes, &mut model)?;
    model.animation = Some(assembly.channels.animation).filter(|animation| !animation.joints.is_empty());
    Ok(model)
}

/// A broken animation that nobody asked for by name is a warning, and the model stands still.
fn read_channels(
    importer: &mut Importer,
    asset: &Asset,
    playing: &Playing,
    names: &[String],
) -> Result<Channels> {
    let Some(index) = playing.among(names)? else { return Ok(Channels::default()) };
    match Channels::read(importer, asset, index).with_context(|| format!("animations[{index}]")) {
        Ok(mut channels) => {
            channels.animation.name.clone_from(&names[index]);
            Ok(channels)
        }
        Err(error) if *playing == Playing::First => {
            importer.warn(asset.path, format_args!("it stands still, because of {error:#}"));
            Ok(Channels::default())
        }
        Err(error) => Err(error),
    }
}

/// One that is broken is a warning.
fn read_fixtures(
    importer: &mut Importer,
    asset: &Asset,
    tree: &Tree,
    assembly: &mut Assembly,
    model: &mut Model,
) {
    for &(index, joint) in &tree.fixtures {
        let node = &asset.document.nodes[index];
        let mut warn = |what, error| {
            importer.warn(asset.path, format_args!("ignoring the {what} of nodes[{index}]: {error:#}"))
        };
        if let Some(light) = fixtures::light_of(node) {
            let lamp = fixtures::lamp(asset.document, light).and_then(|lamp| assembly.fixture(lamp, joint));
            model.lamps.extend(lamp.map_err(|error| warn("light", error)));
        }
        if let Some(camera) = node.camera {
            let lens = fixtures::lens(asset.document, node, camera as usize)
                .and_then(|lens| assembly.fixture(lens, joint));
            model.lenses.extend(lens.map_err(|error| warn("camera", error)));
        }
    }
}

/// From the accessors' counts alone, before anything is read.
fn check_sizes(document: &Document, recipes: &[Recipe]) -> Result<()> {
    let (mut triangles, mut deltas) = (0_u64, 0_u64);
    for Recipe { mesh, deformation, .. } in recipes {
        for written in &document.meshes[*mesh].primitives {
            let count =
                primitive::count_triangles(document, written).with_context(|| format!("meshes[{mesh}]"))?;
            triangles = triangles.saturating_add(count);
            // Without normals, each corner of a morphed mesh is a vertex.
            let shared =
                written.attributes.get("NORMAL").and_then(|&index| item(&document.accessors, "", index).ok());
            let vertices = shared.map_or(u64::MAX, |normals| normals.count.0).min(count.saturating_mul(3));
            deltas = deltas.saturating_add(vertices.saturating_mul(deformation.targets.into()));
        }
    }
    ensure!(triangles <= MAX_TRIANGLES as u64, "{triangles} triangles are over the limit of {MAX_TRIANGLES}");
    ensure!(
        deltas <= MAX_MORPH_DELTAS,
        "{deltas} vertices of morph targets are over the limit of {MAX_MORPH_DELTAS}"
    );
    Ok(())
}

/// Points the model's nodes at the meshes, and drops those that have no triangles.
fn read_meshes(importer: &mut Importer, asset: &Asset, recipes: &[Recipe], model: &mut Model) -> Result<()> {
    let (mut materials, mut new_indices) = (Materials::new(asset), vec![None; recipes.len()]);
    let mut in_order: Vec<_> = recipes.iter().zip(&mut new_indices).collect();
    in_order.sort_by_key(|(recipe, _)| recipe.mesh);
    for (done, (recipe, new_index)) in in_order.into_iter().enumerate() {
        importer.report(0.3 + 0.7 * done as f64 / recipes.len() as f64, "reading meshes and textures");
        let Some(mut mesh) = meshes::read(importer, asset, recipe.mesh, recipe.deformation, &mut materials)?
        else {
            continue;
        };
        if let Some(pose) = &recipe.pose {
            mesh = mesh.posed(pose);
            let is_in_range =
                mesh.vertices.iter().all(|vertex| vertex.position.length() <= MAX_NUMBER as f32);
            ensure!(is_in_range, "meshes[{}]: its pose is not within ±{MAX_NUMBER:e}", recipe.mesh);
        }
        *new_index = Some(model.meshes.len());
        model.meshes.push(mesh);
    }
    model.nodes.retain_mut(|node| new_indices[node.mesh].map(|mesh| node.mesh = mesh).is_some());
    ensure!(!model.nodes.is_empty(), "has no triangles");
    model.materials = materials.into_list();
    Ok(())
}
