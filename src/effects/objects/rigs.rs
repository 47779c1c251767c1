//! The world's animations, laid out as `shaders/objects/animation.glsl` reads them.

use std::collections::HashMap;

use glam::{DAffine3, DMat4, UVec2, UVec3, Vec3, Vec4};

use super::catalogue::offsets_of;
use crate::geometry::{Animation, Curve, Interpolation, Joint, Mesh, Model, Posing, Reach};
use crate::shaders::objects::{INTERPOLATE_CUBIC, INTERPOLATE_LINEAR, INTERPOLATE_STEP, NOTHING};
use crate::shaders::{
    Affine, AnimationBone, AnimationCurve, AnimationJob, AnimationJoint, AnimationSpan, JointBox, RestVertex,
    TargetDelta,
};
use crate::world::{Piece, Player, World};

#[derive(Default)]
pub struct Rigs {
    pub leads: Vec<f32>,
    pub bones: Vec<AnimationBone>,
    pub joints: Vec<AnimationJoint>,
    /// Of morph weights.
    pub curves: Vec<AnimationCurve>,
    pub times: Vec<f32>,
    pub values: Vec<Vec4>,
    pub boxes: Vec<JointBox>,
    pub rest: Vec<RestVertex>,
    pub influences: Vec<u32>,
    pub deltas: Vec<TargetDelta>,
    pub results: Results,
    /// In the world's order.
    pub troupes: Vec<AnimationJob>,
    pub figures: Vec<AnimationJob>,
    /// By troupe, mesh and posing.
    figure_numbers: HashMap<(usize, usize, Posing), usize>,
    /// The vertices and the boxes of each mesh that has been added.
    meshes: HashMap<*const Mesh, [AnimationSpan; 2]>,
}

/// How many of each all players need.
#[derive(Default)]
pub struct Results {
    pub locals: u32,
    pub matrices: u32,
    pub weights: u32,
    pub figures: u32,
    pub vertices: u32,
}

impl Rigs {
    pub fn of(world: &World) -> Self {
        let (mut rigs, mut added) = (Self::default(), HashMap::new());
        for (number, troupe) in world.troupes.iter().enumerate() {
            let own =
                *added.entry(troupe.asset).or_insert_with(|| rigs.add_animation(world.animation_of(troupe)));
            let (players, results) = (troupe.leads.len() as u32, &mut rigs.results);
            let job = AnimationJob {
                player_count: players,
                first_player: rigs.leads.len() as u32,
                bones: own.bones.with_results(&mut results.locals, players * own.bones.count),
                joints: own.joints.with_results(&mut results.matrices, players * own.joints.count),
                weights: own.weights.with_results(&mut results.weights, players * own.weights.count),
                ..own
            };
            rigs.leads.extend(&troupe.leads);
            rigs.troupes.push(job);
            rigs.add_figures(number, &world.assets[troupe.asset].model);
        }
        rigs
    }

    /// Where a player's joint is among the matrices.
    pub fn matrix_of(&self, (player, joint): (Player, u32)) -> u32 {
        let joints = self.troupes[player.troupe as usize].joints;
        joints.first_result + player.nth * joints.count + joint
    }

    /// Where a piece is among the posed figures, if it deforms.
    pub fn figure_of(&self, world: &World, piece: &Piece) -> Option<u32> {
        let (player, posing) = piece.animated?;
        let key = (player.troupe as usize, piece.mesh, world.mesh_of(piece).deforming(posing)?);
        Some(self.figures[self.figure_numbers[&key]].boxes.first_result + player.nth)
    }

    fn add_animation(&mut self, animation: &Animation) -> AnimationJob {
        let (first_time, first_value) = (self.times.len() as u32, self.values.len() as u32);
        let curve = |curve: Curve| AnimationCurve {
            interpolation: match curve.interpolation {
                Interpolation::Step => INTERPOLATE_STEP,
                Interpolation::Linear => INTERPOLATE_LINEAR,
                Interpolation::CubicSpline => INTERPOLATE_CUBIC,
            },
            keys: curve.keys,
            first_time: first_time + curve.first_time,
            first_value: first_value + curve.first_value,
        };
        let joint = |Joint { bone, offset }| AnimationJoint {
            offset: offset.into(),
            unused: UVec3::ZERO,
            bone: bone.unwrap_or(NOTHING),
        };
        let bones = animation.bones.iter().map(|bone| AnimationBone {
            parent: joint(bone.parent),
            translation: curve(bone.translation),
            rotation: curve(bone.rotation),
            scale: curve(bone.scale),
        });
        self.times.extend(&animation.times);
        self.values.extend(&animation.values);
        AnimationJob {
            duration: animation.duration,
            bones: append(&mut self.bones, bones),
            joints: append(&mut self.joints, animation.joints.iter().copied().map(joint)),
            weights: append(&mut self.curves, animation.weights.iter().copied().map(curve)),
            ..AnimationJob::default()
        }
    }

    fn add_figures(&mut self, troupe: usize, model: &Model) {
        let (offsets, job) = (offsets_of(&model.meshes), self.troupes[troupe]);
        for (index, posing) in model.figures() {
            let mesh = &model.meshes[index];
            let [vertices, boxes] =
                self.meshes.get(&std::ptr::from_ref(mesh)).copied().unwrap_or_else(|| self.add_mesh(mesh));
            self.figure_numbers.insert((troupe, index, posing), self.figures.len());
            let figure = AnimationJob {
                vertices: vertices
                    .with_results(&mut self.results.vertices, job.player_count * vertices.count),
                boxes: boxes.with_results(&mut self.results.figures, job.player_count),
                first_joint: if mesh.extras.joint_count > 0 { posing.first_joint } else { NOTHING },
                first_weight: posing.first_weight,
                target_count: mesh.extras.target_count,
                first_vertex: offsets[index].0,
                ..job
            };
            self.figures.push(figure);
        }
    }

    fn add_mesh(&mut self, mesh: &Mesh) -> [AnimationSpan; 2] {
        let extras = &mesh.extras;
        let starts = |vertex| RestVertex {
            first_influence: (self.influences.len() + extras.influences.start(vertex)) as u32,
            first_delta: (self.deltas.len() + extras.deltas.start(vertex)) as u32,
            ..RestVertex::default()
        };
        let vertices = mesh.vertices.iter().enumerate().map(|(index, vertex)| RestVertex {
            position: vertex.position,
            tangent: extras.tangents.get(index).map_or(0, |&tangent| bytemuck::cast(tangent)),
            normal: bytemuck::cast::<_, UVec2>(
                (vertex.normal * f32::from(i16::MAX)).round().extend(0.0).as_i16vec4(),
            ),
            ..starts(index)
        });
        let vertices = append(&mut self.rest, vertices);
        self.rest.push(starts(mesh.vertices.len()));
        let weight = |weight: f32| ((weight * f32::from(u16::MAX)).round() as u32) << 16;
        self.influences
            .extend(extras.influences.items.iter().map(|each| weight(each.weight) | u32::from(each.joint)));
        self.deltas.extend(extras.deltas.items.iter().map(|delta| TargetDelta {
            position: delta.position,
            target: delta.target,
            normal: delta.normal.extend(0.0),
            tangent: delta.tangent.extend(0.0),
        }));

        let reach = Reach::of(mesh);
        let joint_box = |joint, center: Vec3, extent| JointBox { center, joint, extent, unused: 0 };
        let boxes = reach
            .boxes
            .iter()
            .map(|(joint, rest)| joint_box(*joint, rest.center().as_vec3(), rest.size().as_vec3() / 2.0));
        let spans = [vertices, append(&mut self.boxes, boxes)];
        self.boxes.extend(reach.targets.iter().map(|&extent| joint_box(NOTHING, Vec3::ZERO, extent)));
        self.meshes.insert(mesh, spans);
        spans
    }
}

fn append<T>(list: &mut Vec<T>, items: impl Iterator<Item = T>) -> AnimationSpan {
    let first = list.len() as u32;
    list.extend(items);
    AnimationSpan { count: list.len() as u32 - first, first, first_result: 0 }
}

impl AnimationSpan {
    /// Takes the next `count` of some results, of which `taken` have gone.
    fn with_results(self, taken: &mut u32, count: u32) -> Self {
        Self { first_result: std::mem::replace(taken, *taken + count), ..self }
    }
}

impl From<DAffine3> for Affine {
    fn from(transform: DAffine3) -> Self {
        Self { rows: [0, 1, 2].map(|row| DMat4::from(transform).row(row).as_vec4()) }
    }
}
