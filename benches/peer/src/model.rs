//! Turns a loaded glTF into flat entities that share meshes, so Bevy instances them.

use std::collections::{BTreeMap, HashSet};

use bevy::{
    camera::visibility::{NoCpuCulling, VisibilityRange},
    gltf::{Gltf, GltfMesh, GltfNode, GltfPrimitive},
    prelude::*,
    render::render_resource::TextureFormat,
};

use crate::{args::Args, shape::Shape, view::FAR};

/// The side of a ground tile, in metres.
const TILE: f32 = 125.0;

/// A piece of a glTF mesh that is culled and changes level as one.
struct Part {
    material: Handle<StandardMaterial>,
    centre: Vec3,
    radius: f32,
    /// From the finest, each with the distance beyond which its error is under a pixel.
    levels: Vec<(Handle<Mesh>, f32)>,
}

/// `focal` is the distance at which one metre covers one pixel.
pub fn spawn(world: &mut World, gltf: &Handle<Gltf>, args: &Args, focal: f32) -> Result<(), String> {
    for (mesh, placements) in placements(world, gltf) {
        for (shape, material) in primitives(world, &mesh, args.tuning.merge)? {
            add_mipmaps(world, &material);
            let wide = shape.bounds().1.xz().max_element() > 2.0 * TILE;
            let lod = args.lod && (!wide || args.tuning.tiles && args.tuning.tile_lod);
            let pieces = if wide && args.tuning.tiles { shape.tiles(TILE) } else { vec![shape.optimized()] };
            for piece in pieces {
                let mut coarser = if lod { piece.simplified() } else { Vec::new() };
                // The vertices that survive on a tree are bough tips, whose normals point
                // down and would darken it. Tiles keep theirs, to match their neighbours.
                if !wide {
                    coarser.iter_mut().for_each(|(shape, _)| shape.refit_normals());
                }
                let (centre, size) = piece.bounds();
                let mut meshes = world.resource_mut::<Assets<Mesh>>();
                let mut levels = Vec::new();
                for (shape, error) in [(piece, 0.0)].into_iter().chain(coarser) {
                    let distance = error * focal;
                    if !wide {
                        let triangles = shape.triangles();
                        eprintln!(
                            "level: {triangles} triangles, error {error:.3} m, one pixel at {distance:.0} m"
                        );
                    }
                    levels.push((meshes.add(shape.to_mesh(centre)), distance));
                }
                let radius = size.length() / 2.0;
                let part = Part { material: material.clone(), centre, radius, levels };
                part.place(world, &placements, args.tuning.cpu_culling);
            }
        }
    }
    Ok(())
}

impl Part {
    /// Spawns one entity for each level at each placement.
    fn place(&self, world: &mut World, placements: &[Transform], cpu_culling: bool) {
        // Bevy measures to the centre; the radius allows for the part's near side. Whole
        // metres keep Bevy's table of distinct ranges small.
        let start = |level: usize, scale: f32| match self.levels.get(level) {
            _ if level == 0 => 0.0,
            Some((_, distance)) => ((distance + self.radius) * scale).round().min(FAR),
            None => FAR,
        };
        for (level, (mesh, _)) in self.levels.iter().enumerate() {
            for placement in placements {
                let scale = placement.scale.abs().max_element();
                let (near, far) = (start(level, scale), start(level + 1, scale));
                if near >= far {
                    continue;
                }
                let mut entity = world.spawn((
                    Mesh3d(mesh.clone()),
                    MeshMaterial3d(self.material.clone()),
                    *placement * Transform::from_translation(self.centre),
                ));
                if self.levels.len() > 1 {
                    entity.insert(VisibilityRange::abrupt(near, far));
                }
                if !cpu_culling {
                    entity.insert(NoCpuCulling);
                }
            }
        }
    }
}

/// Every mesh with the world transforms of the nodes that use it.
fn placements(world: &World, gltf: &Handle<Gltf>) -> Vec<(GltfMesh, Vec<Transform>)> {
    let gltf = asset(world, gltf);
    let nodes = || gltf.nodes.iter().map(|node| asset(world, node));
    let children: HashSet<_> = nodes().flat_map(|node| &node.children).map(Handle::id).collect();
    let mut open: Vec<(&Handle<GltfNode>, Transform)> = (gltf.nodes.iter().rev())
        .filter(|node| !children.contains(&node.id()))
        .map(|node| (node, Transform::IDENTITY))
        .collect();
    let mut found = BTreeMap::new();
    while let Some((node, parent)) = open.pop() {
        let node = asset(world, node);
        let transform = parent * node.transform;
        open.extend(node.children.iter().map(|child| (child, transform)));
        if let Some(mesh) = node.mesh.as_ref().map(|mesh| asset(world, mesh)) {
            let (_, transforms) = found.entry(mesh.index).or_insert_with(|| (mesh.clone(), Vec::new()));
            transforms.push(transform);
        }
    }
    found.into_values().collect()
}

/// The mesh's primitives; a single one if `merge` is set and they differ only in colour.
fn primitives(
    world: &mut World,
    mesh: &GltfMesh,
    merge: bool,
) -> Result<Vec<(Shape, Handle<StandardMaterial>)>, String> {
    let mut found = Vec::new();
    for primitive in &mesh.primitives {
        let shape = Shape::from_mesh(asset(world, &primitive.mesh))
            .ok_or(format!("{} is not indexed triangles with normals", primitive.name))?;
        let material = standard_material(world, primitive).unwrap_or_default();
        found.push((shape, material));
    }
    let finish = |m: &StandardMaterial| (m.perceptual_roughness, m.metallic, m.alpha_mode);
    let alike = found.iter().all(|(_, material)| {
        material.base_color_texture.is_none() && finish(material) == finish(&found[0].1)
    });
    if merge && alike && found.len() > 1 {
        let mut whole = Shape::default();
        for (shape, material) in &found {
            whole.append(shape, material.base_color.to_linear());
        }
        let white = StandardMaterial { base_color: Color::WHITE, ..found[0].1.clone() };
        found = vec![(whole, white)];
    }
    let mut materials = world.resource_mut::<Assets<StandardMaterial>>();
    Ok(found.into_iter().map(|(shape, material)| (shape, materials.add(material))).collect())
}

/// The loader files Bevy's own material next to the glTF one, under the label `…/std`.
fn standard_material(world: &World, primitive: &GltfPrimitive) -> Option<StandardMaterial> {
    let path = primitive.material.as_ref()?.path()?;
    let path = path.clone().with_label(format!("{}/std", path.label()?));
    let handle = world.resource::<AssetServer>().get_handle(path);
    Some(asset::<StandardMaterial>(world, &handle.expect("the loader made it")).clone())
}

/// Bevy makes no mipmaps for a PNG, and without them the far ground shimmers.
fn add_mipmaps(world: &mut World, material: &Handle<StandardMaterial>) {
    let Some(texture) = asset(world, material).base_color_texture.clone() else {
        return;
    };
    let mut images = world.resource_mut::<Assets<Image>>();
    let mut image = images.get_mut(&texture).expect("the texture is loaded");
    let Image { data: Some(data), texture_descriptor: layout, .. } = &mut *image else {
        return;
    };
    let mut side = layout.size.width as usize;
    let square = side.is_power_of_two() && layout.size.height == layout.size.width;
    if !square || layout.mip_level_count > 1 || layout.format != TextureFormat::Rgba8UnormSrgb {
        return;
    }
    while side > 1 {
        let (above, row) = (data.len() - side * side * 4, side * 4);
        side /= 2;
        for byte in 0..side * side * 4 {
            let (y, x, channel) = (byte / 4 / side, byte / 4 % side, byte % 4);
            let corner = above + 2 * y * row + 8 * x + channel;
            let four = [0, 4, row, row + 4].map(|offset| u16::from(data[corner + offset]));
            data.push(((four.iter().sum::<u16>() + 2) / 4) as u8);
        }
        layout.mip_level_count += 1;
    }
}

fn asset<'w, A: Asset>(world: &'w World, handle: &Handle<A>) -> &'w A {
    let assets = world.resource::<Assets<A>>();
    assets.get(handle).expect("the glTF is loaded with all its parts")
}
