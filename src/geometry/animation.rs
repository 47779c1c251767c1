//! A model's animation, and its pose at any time by the formulas of the glTF 2.0 specification, appendix C.
//! `shaders/objects/keys.comp` and `joints.comp` do the same for every frame.

use std::iter;

use glam::{DAffine3, DQuat, DVec4, Vec4};

/// One animation of a model. The nodes that it does not move are folded into the offsets between those that it does.
#[derive(Default)]
pub struct Animation {
    pub name: String,
    /// In seconds. It may be 0.
    pub duration: f32,
    pub bones: Vec<Bone>,
    /// What meshes, lights and cameras follow. A skin's are consecutive, and include its inverse bind matrices.
    pub joints: Vec<Joint>,
    /// Morph weights, in x. A mesh's are consecutive.
    pub weights: Vec<Curve>,
    /// The keys of all curves.
    pub times: Vec<f32>,
    pub values: Vec<Vec4>,
}

/// A node that the animation moves.
pub struct Bone {
    pub parent: Joint,
    pub translation: Curve,
    pub rotation: Curve,
    pub scale: Curve,
}

/// A frame of reference that is fixed to a bone, or else to the model.
#[derive(Clone, Copy, Default)]
pub struct Joint {
    pub bone: Option<u32>,
    pub offset: DAffine3,
}

#[derive(Clone, Copy)]
pub struct Curve {
    pub interpolation: Interpolation,
    /// At least 1.
    pub keys: u32,
    pub first_time: u32,
    pub first_value: u32,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, serde::Deserialize)]
#[serde(rename_all = "UPPERCASE")]
pub enum Interpolation {
    Step,
    #[default]
    Linear,
    /// Each key has three values: its in-tangent, its own, and its out-tangent.
    CubicSpline,
}

/// Which of an animation's joints and weights a node's mesh follows. Without a skin, it follows one joint rigidly.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Posing {
    pub first_joint: u32,
    pub first_weight: u32,
}

impl Joint {
    pub fn then(self, local: DAffine3) -> Self {
        Self { offset: self.offset * local, ..self }
    }
}

impl Animation {
    /// Adds a curve that has one value at all times.
    pub fn constant(&mut self, value: Vec4) -> Curve {
        self.times.resize(self.times.len().max(1), 0.0);
        self.values.push(value);
        let first_value = self.values.len() as u32 - 1;
        Curve { interpolation: Interpolation::Step, keys: 1, first_time: 0, first_value }
    }

    /// A joint's transform within the model.
    pub fn joint_at(&self, joint: u32, time: f32) -> DAffine3 {
        let joint = self.joints[joint as usize];
        self.bones_above(joint).fold(joint.offset, |below, bone| {
            let [translation, scale] =
                [bone.translation, bone.scale].map(|curve| self.sample(curve, time, DVec4::lerp).truncate());
            let rotation = DQuat::from_vec4(self.sample(bone.rotation, time, slerp).normalize_or(DVec4::W));
            bone.parent.offset
                * DAffine3::from_scale_rotation_translation(scale, rotation, translation)
                * below
        })
    }

    pub fn weight_at(&self, weight: u32, time: f32) -> f32 {
        self.sample(self.weights[weight as usize], time, DVec4::lerp).x as f32
    }

    /// The joint's own bone first.
    pub fn bones_above(&self, joint: Joint) -> impl Iterator<Item = &Bone> {
        let bone_of = |joint: Joint| joint.bone.map(|bone| &self.bones[bone as usize]);
        iter::successors(bone_of(joint), move |bone| bone_of(bone.parent))
    }

    /// Before its first key and after its last, a curve keeps their values.
    fn sample(&self, curve: Curve, time: f32, blend: fn(DVec4, DVec4, f64) -> DVec4) -> DVec4 {
        let times = &self.times[curve.first_time as usize..][..curve.keys as usize];
        let key = times.partition_point(|&at| at <= time).max(1) - 1;
        let next = (key + 1).min(times.len() - 1);
        let seconds = f64::from(times[next] - times[key]);
        let t = if seconds > 0.0 { (f64::from(time - times[key]) / seconds).max(0.0) } else { 0.0 };
        let value = |nth: usize| self.values[curve.first_value as usize + nth].as_dvec4();
        match curve.interpolation {
            Interpolation::Step => value(key),
            Interpolation::Linear => blend(value(key), value(next), t),
            Interpolation::CubicSpline => {
                let tangents = t * (1.0 - t) * ((1.0 - t) * value(3 * key + 2) - t * value(3 * next));
                value(3 * key + 1).lerp(value(3 * next + 1), t * t * (3.0 - 2.0 * t)) + seconds * tangents
            }
        }
    }
}

/// The shorter way round.
fn slerp(from: DVec4, to: DVec4, t: f64) -> DVec4 {
    DQuat::from_vec4(from).slerp(DQuat::from_vec4(to), t).into()
}
