//! Reads a primitive's skin weights and morph targets, vertex by vertex.

use anyhow::{Context, Result, ensure};
use glam::Vec3;

use super::accessor::Accessor;
use super::primitive::OpenPrimitive;
use crate::geometry::limits::MAX_INFLUENCES;
use crate::geometry::{Extras, Influence, MorphDelta};

const MORPHED: [&str; 3] = ["POSITION", "NORMAL", "TANGENT"];

/// How many joints a mesh's skin has, and how many of its morph targets are read. Either may be 0.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub struct Deformation {
    pub joints: u32,
    pub targets: u32,
}

pub struct Deformers<'a> {
    deformation: Deformation,
    /// Each set's joints and weights.
    skin: Vec<[Accessor<'a>; 2]>,
    /// In the order of `MORPHED`.
    targets: Vec<[Option<Accessor<'a>>; 3]>,
    /// Whether a target has colours or texture coordinates, which are not read.
    pub has_other_targets: bool,
}

impl<'a> Deformers<'a> {
    pub fn open(primitive: &'a OpenPrimitive, deformation: Deformation) -> Result<Self> {
        let mut skin = Vec::new();
        for set in (0..).take_while(|_| deformation.joints > 0) {
            let Some(joints) = primitive.attribute(&format!("JOINTS_{set}"), 4..=4)? else { break };
            let weights = primitive.attribute(&format!("WEIGHTS_{set}"), 4..=4)?;
            skin.push([joints, weights.with_context(|| format!("has JOINTS_{set} but no WEIGHTS_{set}"))?]);
            ensure!(
                4 * skin.len() <= MAX_INFLUENCES,
                "is over the limit of {MAX_INFLUENCES} joints for a vertex"
            );
        }
        let written = || primitive.written.targets.iter().flatten().take(deformation.targets as usize);
        let targets = written().map(|target| {
            let open = |&index: &usize| primitive.complete(Accessor::open(primitive.asset, index, 3..=4)?);
            let [position, normal, tangent] = MORPHED.map(|name| target.get(name).map(open).transpose());
            Ok([position?, normal?, tangent?])
        });
        let has_other_targets =
            written().flat_map(|target| target.keys()).any(|name| !MORPHED.contains(&&**name));
        Ok(Self { deformation, skin, targets: targets.collect::<Result<_>>()?, has_other_targets })
    }

    /// Appends one vertex's. `facet` is its triangle, with the rest positions, if its normal is that triangle's.
    pub fn append(
        &self,
        element: usize,
        facet: Option<([usize; 3], [Vec3; 3])>,
        extras: &mut Extras,
    ) -> Result<()> {
        if self.deformation.joints > 0 {
            extras.influences.push(&self.influences(element)?);
        }
        if self.deformation.targets > 0 {
            extras.deltas.push(&self.deltas(element, facet)?);
        }
        Ok(())
    }

    fn influences(&self, element: usize) -> Result<Vec<Influence>> {
        let mut influences = Vec::new();
        for [joints, weights] in &self.skin {
            let pairs = joints.get(element)?.to_array().into_iter().zip(weights.get(element)?.to_array());
            // Exporters leave any number beside a weight of 0.
            for (joint, weight) in pairs.filter(|&(_, weight)| weight > 1e-9) {
                let count = self.deformation.joints;
                ensure!(
                    (0.0..count.into()).contains(&joint),
                    "joint {joint} is outside its skin's {count} joints"
                );
                influences.push(Influence { joint: joint as u16, weight: weight as f32 });
            }
        }
        if influences.is_empty() {
            let first = self.skin.first().map(|[joints, _]| joints.get(element)).transpose()?;
            let joint = first.map_or(0, |joints| (joints.x as u32).min(self.deformation.joints - 1));
            influences.push(Influence { joint: joint as u16, weight: 1.0 });
        }
        let sum: f32 = influences.iter().map(|influence| influence.weight).sum();
        influences.iter_mut().for_each(|influence| influence.weight /= sum);
        Ok(influences)
    }

    fn deltas(&self, element: usize, facet: Option<([usize; 3], [Vec3; 3])>) -> Result<Vec<MorphDelta>> {
        let get = |list: &Option<Accessor>, element| {
            list.as_ref().map_or(Ok(Vec3::ZERO), |list| list.vec3(element))
        };
        let mut deltas = Vec::new();
        for (target, [positions, normals, tangents]) in (0..).zip(&self.targets) {
            let normal = match facet {
                Some((elements, rest)) => {
                    let [a, b, c] =
                        [0, 1, 2].map(|nth| get(positions, elements[nth]).map(|delta| rest[nth] + delta));
                    flat_normal([a?, b?, c?]) - flat_normal(rest)
                }
                None => get(normals, element)?,
            };
            let (position, tangent) = (get(positions, element)?, get(tangents, element)?);
            if [position, normal, tangent] != [Vec3::ZERO; 3] {
                deltas.push(MorphDelta { target, position, normal, tangent });
            }
        }
        Ok(deltas)
    }
}

pub fn flat_normal(corners: [Vec3; 3]) -> Vec3 {
    let [a, b, c] = corners.map(Vec3::as_dvec3);
    (b - a).cross(c - a).normalize_or(glam::DVec3::Y).as_vec3()
}
