//! Morphing and linear blend skinning on the CPU, for meshes that stand still and for measuring those that do not.
//! `shaders/objects/skin.comp` and `bound.comp` do the same for every frame.

use std::collections::BTreeSet;

use glam::{DAffine3, DMat3, DMat4, DVec3, Vec3};

use super::{Animation, Bounds, Extras, Mesh, Model, Posing, Tangent, Vertex};

/// The joints of a mesh's skin, and the weights of its morph targets.
#[derive(Default)]
pub struct MeshPose {
    pub joints: Vec<DAffine3>,
    pub weights: Vec<f32>,
}

/// What bounds a mesh in any pose. A skinned vertex is a blend of the places that its joints take it to, so it
/// stays within the box around their boxes.
pub struct Reach {
    /// Each joint that is used, and the box of the vertices that it moves. Without a skin there is one.
    pub boxes: Vec<(u32, Bounds)>,
    /// How far each morph target moves any vertex, along each axis.
    pub targets: Vec<Vec3>,
}

impl Animation {
    pub fn pose_of(&self, mesh: &Mesh, posing: Posing, time: f32) -> MeshPose {
        let joints = (posing.first_joint..).take(mesh.extras.joint_count as usize);
        let weights = (posing.first_weight..).take(mesh.extras.target_count as usize);
        MeshPose {
            joints: joints.map(|joint| self.joint_at(joint, time)).collect(),
            weights: weights.map(|weight| self.weight_at(weight, time)).collect(),
        }
    }
}

impl Model {
    /// The meshes that the animation deforms, once for each way in which it does.
    pub fn figures(&self) -> BTreeSet<(usize, Posing)> {
        self.nodes
            .iter()
            .filter_map(|node| Some((node.mesh, self.meshes[node.mesh].deforming(node.posing?)?)))
            .collect()
    }
}

impl Mesh {
    /// As much of `posing` as changes its shape, if any does.
    pub fn deforming(&self, posing: Posing) -> Option<Posing> {
        let first_joint = if self.extras.joint_count > 0 { posing.first_joint } else { 0 };
        self.extras.deforms().then_some(Posing { first_joint, ..posing })
    }

    /// A rigid mesh in that pose, at full detail.
    pub fn posed(&self, pose: &MeshPose) -> Self {
        let (vertices, mut tangents): (Vec<_>, Vec<_>) =
            (0..self.vertices.len()).map(|vertex| self.posed_vertex(vertex, pose)).unzip();
        tangents.truncate(self.extras.tangents.len());
        let mut triangles = self.triangles().to_vec();
        if pose.joints.first().is_some_and(|joint| joint.matrix3.determinant() < 0.0) {
            triangles.iter_mut().for_each(|triangle| triangle.swap(1, 2));
        }
        let mesh = Self::new(vertices, triangles.into_flattened(), self.levels[0].parts.clone());
        let extras = Extras { tangents, uv_sets: self.extras.uv_sets.clone(), ..Extras::default() };
        Self { extras, ..mesh.expect("a mesh has vertices") }
    }

    fn posed_vertex(&self, index: usize, pose: &MeshPose) -> (Vertex, Tangent) {
        let (rest, rest_tangent) =
            (self.vertices[index], self.extras.tangents.get(index).copied().unwrap_or_default().vector());
        let (mut position, mut normal, mut tangent) = (rest.position, rest.normal, rest_tangent.truncate());
        for delta in self.extras.deltas.of(index) {
            let weight = pose.weights[delta.target as usize];
            position += weight * delta.position;
            normal += weight * delta.normal;
            tangent += weight * delta.tangent;
        }
        let weighted = (self.extras.influences.of(index).iter()).map(|influence| {
            DMat4::from(pose.joints[influence.joint as usize]) * f64::from(influence.weight)
        });
        let skin = weighted.reduce(|sum, next| sum + next).map_or(DAffine3::IDENTITY, DAffine3::from_mat4);

        let DMat3 { x_axis: x, y_axis: y, z_axis: z } = skin.matrix3;
        let (cofactors, side) =
            (DMat3::from_cols(y.cross(z), z.cross(x), x.cross(y)), x.dot(y.cross(z)).signum());
        let normal =
            (cofactors * normal.as_dvec3() * side).try_normalize().map_or(rest.normal, DVec3::as_vec3);
        (
            Vertex { position: skin.transform_point3(position.as_dvec3()).as_vec3(), normal, ..rest },
            Tangent::new((skin.matrix3 * tangent.as_dvec3()).as_vec3(), rest_tangent.w * side as f32),
        )
    }
}

impl Reach {
    pub fn of(mesh: &Mesh) -> Self {
        let mut targets = vec![Vec3::ZERO; mesh.extras.target_count as usize];
        for delta in &mesh.extras.deltas.items {
            targets[delta.target as usize] = targets[delta.target as usize].max(delta.position.abs());
        }
        if mesh.extras.joint_count == 0 {
            return Self { boxes: vec![(0, mesh.bounds)], targets };
        }
        let mut boxes = vec![None::<Bounds>; mesh.extras.joint_count as usize];
        for (index, vertex) in mesh.vertices.iter().enumerate() {
            let point = Bounds::at(vertex.position.as_dvec3());
            for influence in mesh.extras.influences.of(index) {
                let known = &mut boxes[influence.joint as usize];
                *known = Some(known.map_or(point, |known| known.union(point)));
            }
        }
        Self { boxes: (0..).zip(boxes).filter_map(|(joint, found)| Some((joint, found?))).collect(), targets }
    }

    pub fn bounds(&self, pose: &MeshPose) -> Bounds {
        let morphed = self.targets.iter().zip(&pose.weights).map(|(reach, weight)| reach * weight.abs());
        let margin = morphed.sum::<Vec3>().as_dvec3();
        let posed = self.boxes.iter().map(|(joint, rest)| {
            rest.grown(margin).transformed(pose.joints.get(*joint as usize).unwrap_or(&DAffine3::IDENTITY))
        });
        posed.reduce(Bounds::union).expect("each vertex has a joint")
    }
}
