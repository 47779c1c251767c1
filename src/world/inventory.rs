//! What a world holds, as `inspect` reports it. The names of the fields are keys of its JSON.

use std::collections::HashMap;

use glam::{DMat3, DVec3};
use serde::Serialize;

use super::World;
use crate::geometry::{Bounds, Map, Material, Mesh};

/// Bounds are exact up to this many placed vertices. Beyond it they are those of the meshes' boxes.
const MAX_VERTICES_TRANSFORMED: u64 = 60_000_000;
/// After this many triangles, areas are estimated from a sample of each mesh's triangles.
const MAX_TRIANGLES_MEASURED: usize = 200_000_000;
const SAMPLE: usize = 61;

#[derive(Serialize)]
pub struct Inventory {
    pub scene: String,
    pub time: f64,
    /// At full detail, over all placed objects.
    pub triangles: u64,
    pub area: f64,
    pub bounds: Option<Extent>,
    pub warnings: Vec<String>,
    pub models: Vec<ModelEntry>,
    pub materials: Vec<MaterialEntry>,
    pub objects: Vec<ObjectEntry>,
    pub lights: usize,
    pub cameras: Vec<String>,
}

#[derive(Serialize)]
pub struct Extent {
    pub min: DVec3,
    pub max: DVec3,
}

#[derive(Serialize)]
pub struct ModelEntry {
    pub name: String,
    /// Each mesh counts once, however many nodes place it.
    pub vertices: usize,
    pub triangles: usize,
    pub meshes: usize,
    pub nodes: usize,
    /// How often the scene places the whole model.
    pub instances: usize,
    /// All that its file has, and the one that it plays.
    pub animations: Vec<String>,
    pub playing: Option<String>,
}

#[derive(PartialEq, Serialize)]
pub struct MaterialEntry {
    pub name: String,
    pub color: [f32; 4],
    pub texture: Option<String>,
    pub normal_map: Option<String>,
    pub roughness_map: Option<String>,
    pub emissive_map: Option<String>,
    pub occlusion_map: Option<String>,
    pub transmission_map: Option<String>,
}

#[derive(Serialize)]
pub struct ObjectEntry {
    pub id: String,
    pub position: DVec3,
    pub model: Option<String>,
    pub parent: Option<String>,
    pub instances: usize,
}

impl Inventory {
    pub fn of(world: &World, time: f64) -> Self {
        let (mut areas, mut posed) = (Areas::default(), HashMap::new());
        let vertices: u64 =
            world.pieces_at(time).map(|piece| world.mesh_of(&piece).vertices.len() as u64).sum();
        let is_exact = vertices <= MAX_VERTICES_TRANSFORMED;
        let (mut triangles, mut area, mut bounds) =
            (0, 0.0, if is_exact { None } else { world.bounds_at(time) });
        for piece in world.pieces_at(time) {
            let mut mesh = world.mesh_of(&piece);
            if let Some((player, posing)) =
                piece.animated.and_then(|(player, posing)| Some((player, mesh.deforming(posing)?)))
            {
                let (animation, seconds) = world.cue(player, time);
                // Boxed, because areas are remembered by a mesh's address.
                let pose = || Box::new(mesh.posed(&animation.pose_of(mesh, posing, seconds)));
                mesh = &**posed.entry((piece.mesh, player, posing)).or_insert_with(pose);
            }
            let carrier = world.carrying_joint(&piece).map(|joint| world.joint_at(joint, time));
            let transform = carrier.map_or(piece.transform, |carrier| piece.transform * carrier);
            triangles += mesh.triangles().len() as u64;
            area += areas.of(mesh, transform.matrix3);
            if is_exact {
                let points =
                    mesh.vertices.iter().map(|vertex| transform.transform_point3(vertex.position.as_dvec3()));
                bounds = bounds.into_iter().chain(Bounds::around(points)).reduce(Bounds::union);
            }
        }
        let objects = world.actors.iter().map(|actor| ObjectEntry {
            id: actor.id.clone(),
            position: world.transform(actor, time).translation,
            model: actor.look.map(|look| world.assets[world.looks[look].asset].name.clone()),
            parent: actor.parent.map(|parent| world.actors[parent].id.clone()),
            instances: actor.instances.len(),
        });
        Self {
            scene: world.name.clone(),
            time,
            triangles,
            area,
            bounds: bounds.map(|Bounds { min, max }| Extent { min, max }),
            warnings: world.warnings.clone(),
            models: models(world),
            materials: materials(world),
            objects: objects.collect(),
            lights: world.lamps.len(),
            cameras: world.cameras.iter().map(|camera| camera.name.clone()).collect(),
        }
    }
}

fn models(world: &World) -> Vec<ModelEntry> {
    let mut instances = vec![0; world.assets.len()];
    for (look, actor) in world.actors.iter().filter_map(|actor| Some((actor.look?, actor))) {
        instances[world.looks[look].asset] += actor.instances.len();
    }
    let entries = world.assets.iter().zip(instances).map(|(asset, instances)| ModelEntry {
        name: asset.name.clone(),
        vertices: asset.model.meshes.iter().map(|mesh| mesh.vertices.len()).sum(),
        triangles: asset.model.meshes.iter().map(|mesh| mesh.triangles().len()).sum(),
        meshes: asset.model.meshes.len(),
        nodes: asset.model.nodes.len(),
        instances,
        animations: asset.model.animation_names.clone(),
        playing: asset.model.animation.as_ref().map(|animation| animation.name.clone()),
    });
    entries.collect()
}

/// Models that share a library each have their own copy of its materials, which is listed once.
fn materials(world: &World) -> Vec<MaterialEntry> {
    let name = |map: &Option<Map>| map.as_ref().map(|map| map.texture.name.clone());
    let entry = |material: &Material| MaterialEntry {
        name: material.name.clone(),
        color: material.color.to_array(),
        texture: name(&material.color_map),
        normal_map: name(&material.normal_map),
        roughness_map: name(&material.roughness_map),
        emissive_map: name(&material.emissive_map),
        occlusion_map: name(&material.occlusion_map),
        transmission_map: name(&material.transmission_map),
    };
    let mut seen = std::collections::HashSet::new();
    let all = world.looks.iter().flat_map(|look| &look.materials).map(entry);
    all.filter(|entry| {
        seen.insert((entry.name.clone(), entry.color.map(f32::to_bits), entry.texture.clone()))
    })
    .collect()
}

/// Caches each mesh's area by the stretch of its transform, which most instances share.
#[derive(Default)]
struct Areas {
    known: HashMap<(*const Mesh, [i32; 9]), f64>,
    triangles_measured: usize,
}

impl Areas {
    fn of(&mut self, mesh: &Mesh, matrix: DMat3) -> f64 {
        let metric = (matrix.transpose() * matrix).to_cols_array();
        let size = metric[0].max(metric[4]).max(metric[8]).max(f64::MIN_POSITIVE);
        let key = (std::ptr::from_ref(mesh), metric.map(|entry| (entry / size * 1e5).round() as i32));
        let area = |triangle: &[u32; 3]| {
            let [a, b, c] = triangle.map(|index| matrix * mesh.vertices[index as usize].position.as_dvec3());
            (b - a).cross(c - a).length() / 2.0
        };
        let triangles = mesh.triangles();
        let measure = || {
            let stride = if self.triangles_measured < MAX_TRIANGLES_MEASURED {
                1
            } else {
                triangles.len().div_ceil(SAMPLE)
            };
            let sample = triangles.iter().step_by(stride.max(1));
            self.triangles_measured += sample.len();
            triangles.len() as f64 / sample.len().max(1) as f64 * sample.map(area).sum::<f64>() / size
        };
        size * *self.known.entry(key).or_insert_with(measure)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_instance_counts_at_its_own_size() {
        let scene = "[[object]]\nid = 'a'\nshape = { kind = 'box', size = [1, 1, 1] }\nscale = [1, 2, 3]\n\
                     instances = [{ position = [10, 0, 0] }, { yaw = 90, scale = 2 }]";
        let found = Inventory::of(&World::of(scene).unwrap(), 0.0);
        assert!(found.triangles == 24 && (found.area - 5.0 * 22.0).abs() < 1e-6, "{}", found.area);
        assert!(found.bounds.unwrap().max.abs_diff_eq(DVec3::new(10.5, 2.0, 3.0), 1e-6));
    }
}
