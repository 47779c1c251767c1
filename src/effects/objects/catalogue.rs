//! All of a world's objects, sorted into the batches, slots and draws of `shaders/objects/instance.glsl`.

use std::collections::BTreeMap;

use glam::{DAffine3, UVec2};

use super::batch_key::BatchKey;
use super::clusters;
use super::crowds::{self, CROWD, Crowd, MAX_CROWDS};
use super::phases::{self, Weight};
use super::rigs::Rigs;
use super::weathering::Weathering;
use crate::frame::{Settings, split_position};
use crate::geometry::{Bounds, MAX_LODS, Material, Mesh, Submesh};
use crate::shaders::common::STYLE_AS_ALL;
use crate::shaders::objects::{CROWD_BANDS, IMPOSTOR_BANDS, MAX_OBJECT_LEVELS, NOTHING};
use crate::shaders::{Affine, ObjectBatch, ObjectDraw, ObjectInstance, ObjectRider};
use crate::world::{Mount, Player, World};

const _: () = assert!(MAX_LODS as u32 <= MAX_OBJECT_LEVELS);

/// Up to this many blended instances of a mesh are each a draw, so that they take their turns among other meshes.
const MAX_BLENDED_ALONE: usize = 64;

#[derive(Default)]
pub struct Catalogue {
    /// Batch after batch.
    pub instances: Vec<ObjectInstance>,
    /// The box of each that stays where it is.
    pub boxes: Vec<Option<Bounds>>,
    pub batches: Vec<ObjectBatch>,
    pub slot_count: u32,
    /// How many of the first instances move.
    pub moving: u32,
    /// The instances that move, and the actors that carry them.
    pub riders: Vec<ObjectRider>,
    pub carriers: Vec<usize>,
    /// Those for the camera, and those for each depth-only view.
    pub surface_draws: Vec<Entry>,
    pub depth_draws: Vec<Entry>,
    /// A first index and a count.
    pub ranges: Vec<UVec2>,
    pub crowds: Vec<Crowd>,
}

/// A draw, and what the CPU needs to record it.
#[derive(Clone, Copy)]
pub struct Entry {
    pub draw: ObjectDraw,
    pub key: BatchKey,
    /// Which of the catalogue's crowds, if it draws impostors.
    pub crowd: Option<usize>,
    /// Its index among the look's materials.
    pub material: usize,
    /// For a blended part: where its instance is, and its box within that.
    pub center: Option<(Mount, Bounds)>,
    /// Whether the GPU sorts its instances.
    pub is_sorted: bool,
    pub has_two_phases: bool,
}

struct Member {
    carrier: Option<u32>,
    /// Within its carrier, or else in the world.
    transform: DAffine3,
    /// The joint that it follows, or the first of its skin.
    joint: Option<(Player, u32)>,
    /// Its places among the posed joints and figures.
    matrix: Option<u32>,
    figure: Option<u32>,
}

impl Catalogue {
    pub fn of(world: &World, settings: &Settings, rigs: &Rigs) -> Self {
        let (mut catalogue, mut batches) = (Self::default(), BTreeMap::<BatchKey, Vec<Member>>::new());
        let weathering = Weathering::of_actors(world);
        for (index, actor) in world.actors.iter().enumerate().filter(|(_, actor)| actor.look.is_some()) {
            let style = world
                .self_and_ancestors(index)
                .find_map(|ancestor| settings.style_of(ancestor))
                .map_or(STYLE_AS_ALL, |style| style as u32);
            let moves = world.is_dynamic(actor);
            let is_carried = moves
                || !actor.players.is_empty()
                || world.self_and_ancestors(index).any(|ancestor| ancestor.range.is_some());
            let carrier = is_carried.then_some(catalogue.carriers.len() as u32);
            catalogue.carriers.extend(carrier.map(|_| index));
            let place = if is_carried { DAffine3::IDENTITY } else { world.transform(actor, 0.0) };
            for piece in world.pieces_of(actor) {
                let joint = piece.animated.map(|(player, posing)| (player, posing.first_joint));
                let posed =
                    joint.map_or(piece.transform, |joint| piece.transform * world.joint_at(joint, 0.0));
                let key = BatchKey {
                    look: piece.look,
                    mesh: piece.mesh,
                    is_still: !moves && piece.animated.is_none(),
                    is_land: actor.is_land,
                    style,
                    weathering: weathering[index],
                    is_mirrored: posed.matrix3.determinant() < 0.0,
                };
                batches.entry(key).or_default().push(Member {
                    carrier,
                    transform: place * piece.transform,
                    joint,
                    matrix: world.carrying_joint(&piece).map(|joint| rigs.matrix_of(joint)),
                    figure: rigs.figure_of(world, &piece),
                });
            }
        }
        for members in batches.values_mut().filter(|members| members.len() >= CROWD) {
            clusters::gather(members, &|member| member.transform.translation);
        }
        let offsets: Vec<_> = world.assets.iter().map(|asset| offsets_of(&asset.model.meshes)).collect();
        let mut crowds: Vec<_> =
            batches.iter().filter(|(key, members)| crowds::suits(world, **key, members.len())).collect();
        crowds.sort_by_key(|(_, members)| std::cmp::Reverse(members.len()));
        crowds.truncate(if settings.get(&crowds::PIXELS) > 0.0 { MAX_CROWDS } else { 0 });
        let mut weights = Vec::new();
        for (&key, members) in &batches {
            let first_draw = catalogue.surface_draws.len();
            let offsets = offsets[world.looks[key.look].asset][key.mesh];
            catalogue.add_batch(world, key, members, offsets);
            if crowds.iter().any(|(crowded, _)| **crowded == key) {
                catalogue.add_impostors(Crowd {
                    key,
                    instances: members.len() as u32,
                    first_vertex: offsets.0,
                    first_index: offsets.1,
                });
            }
            let triangles = members.len() * world.model_of(key.look).meshes[key.mesh].triangles().len();
            weights.push(Weight { triangles, draws: first_draw..catalogue.surface_draws.len() });
        }
        for batch in phases::with_two_phases(&weights) {
            catalogue.batches[batch].has_two_phases = 1;
            catalogue.surface_draws[weights[batch].draws.clone()]
                .iter_mut()
                .for_each(|entry| entry.has_two_phases = true);
        }
        catalogue
    }

    fn add_batch(
        &mut self,
        world: &World,
        key: BatchKey,
        members: &[Member],
        (first_vertex, first_index): (u32, u32),
    ) {
        let (mesh, materials) =
            (&world.model_of(key.look).meshes[key.mesh], &world.looks[key.look].materials);
        let (levels, first_slot) = (&mesh.levels, self.slot_count);
        let material = |part: usize| &materials[levels[0].parts[part].material];
        let parts: Vec<usize> = (0..levels[0].parts.len()).collect();
        let is_blended = parts.iter().any(|&part| material(part).is_blended());
        let has_own_slots = members.len() <= if is_blended { MAX_BLENDED_ALONE } else { levels.len() };
        let is_sorted = is_blended && !has_own_slots;
        let slot_count = if has_own_slots { members.len() } else { levels.len() };
        let bands = if members.len() >= CROWD && !is_sorted { CROWD_BANDS } else { 1 };
        self.slot_count += slot_count as u32 * bands;
        self.moving += if key.is_still { 0 } else { members.len() as u32 };
        self.batches.push(ObjectBatch {
            center: mesh.bounds.center().as_vec3(),
            first_instance: self.instances.len() as u32,
            extent: ((mesh.bounds.max - mesh.bounds.min) / 2.0).as_vec3(),
            first_slot,
            level_count: levels.len() as u32,
            has_own_slots: has_own_slots.into(),
            has_impostors: 0,
            bands,
            slot_count: slot_count as u32 * bands,
            is_deformed: mesh.extras.deforms().into(),
            is_sorted: is_sorted.into(),
            has_two_phases: 0,
            errors: std::array::from_fn(|level| levels.get(level).map_or(0.0, |level| level.error)),
        });
        for &Member { carrier, transform, matrix, figure, .. } in members {
            let instance = self.instances.len() as u32;
            self.riders.extend(carrier.map(|carrier| ObjectRider {
                transform: transform.into(),
                instance,
                carrier,
                joint: matrix.unwrap_or(NOTHING),
                figure: figure.unwrap_or(NOTHING),
            }));
            self.boxes.push(carrier.is_none().then(|| mesh.bounds.transformed(&transform)));
            self.instances.push(ObjectInstance {
                batch: self.batches.len() as u32 - 1,
                ..ObjectInstance::at(transform)
            });
        }

        let mut entries = |parts: &[usize]| {
            let (first, last, first_range) = (parts[0], parts[parts.len() - 1], self.ranges.len() as u32);
            self.ranges.extend(levels.iter().map(|level| {
                let (start, end) = (level.parts[first].indices.start, level.parts[last].indices.end);
                UVec2::new(first_index + start, end - start)
            }));
            let blended = material(first).is_blended().then(|| bounds_of(mesh, &levels[0].parts[first]));
            let entry = |(slot, member): (u32, &Member)| Entry {
                draw: ObjectDraw { slot, bands, first_range, vertex_offset: first_vertex as i32 },
                key,
                crowd: None,
                material: levels[0].parts[first].material,
                center: blended.map(|bounds| {
                    // The levels of a sorted batch stay together, by the instance in its middle.
                    let Member { carrier, transform, joint, .. } =
                        *if is_sorted { &members[members.len() / 2] } else { member };
                    let parent = carrier.map(|carrier| self.carriers[carrier as usize]);
                    (Mount { parent, transform, joint }, bounds)
                }),
                is_sorted,
                has_two_phases: false,
            };
            (first_slot..).step_by(bands as usize).zip(&members[..slot_count]).map(entry).collect::<Vec<_>>()
        };
        self.surface_draws.extend(parts.chunks(1).flat_map(&mut entries));
        // Opaque parts that follow each other cast their shadows in one draw.
        let casters = parts.chunk_by(|&a, &b| material(a).is_opaque() && material(b).is_opaque());
        let casts = |material: &Material| !material.is_blended() || material.is_partly_solid;
        self.depth_draws.extend(casters.filter(|parts| casts(material(parts[0]))).flat_map(entries));
    }

    /// To the latest batch.
    fn add_impostors(&mut self, crowd: Crowd) {
        let entry = Entry {
            draw: ObjectDraw {
                slot: self.slot_count,
                bands: IMPOSTOR_BANDS,
                first_range: NOTHING,
                vertex_offset: 0,
            },
            key: crowd.key,
            crowd: Some(self.crowds.len()),
            material: 0,
            center: None,
            is_sorted: false,
            has_two_phases: false,
        };
        self.surface_draws.push(entry);
        self.depth_draws.push(entry);
        self.slot_count += IMPOSTOR_BANDS;
        self.crowds.push(crowd);
        if let Some(batch) = self.batches.last_mut() {
            (batch.has_impostors, batch.slot_count) = (1, batch.slot_count + IMPOSTOR_BANDS);
        }
    }
}

fn bounds_of(mesh: &Mesh, part: &Submesh) -> Bounds {
    let indices = &mesh.indices[part.indices.start as usize..part.indices.end as usize];
    Bounds::around(indices.iter().map(|&index| mesh.vertices[index as usize].position.into()))
        .unwrap_or(mesh.bounds)
}

/// Each mesh's first vertex and first index, when all follow each other.
pub fn offsets_of(meshes: &[Mesh]) -> Vec<(u32, u32)> {
    let advance = |next: &mut (u32, u32), mesh: &Mesh| {
        Some(std::mem::replace(
            next,
            (next.0 + mesh.vertices.len() as u32, next.1 + mesh.indices.len() as u32),
        ))
    };
    meshes.iter().scan((0, 0), advance).collect()
}

impl ObjectInstance {
    pub fn at(transform: DAffine3) -> Self {
        let (whole, part) = split_position(transform.translation);
        Self {
            rows: Affine::from(DAffine3 { translation: part.as_dvec3(), ..transform }).rows,
            whole,
            batch: 0,
        }
    }
}
