//! Makes a model's nodes of the placed meshes, and decides how each mesh is read: as it is, posed once and for all,
//! or with its skin and morph targets, for the animation to pose in every frame.

use std::collections::HashMap;
use std::rc::Rc;

use anyhow::{Context, Result, ensure};
use glam::{DAffine3, DVec3, Vec4};

use super::accessor::Accessor;
use super::asset::Asset;
use super::channels::Channels;
use super::deformers::Deformation;
use super::document::item;
use super::nodes::{Placement, Tree, check_range};
use crate::geometry::limits::{MAX_JOINTS, MAX_MORPH_TARGETS};
use crate::geometry::{Fixture, Joint, MeshPose, Node, Posing};

/// One of the model's meshes, yet to be read.
pub struct Recipe {
    /// The file's index.
    pub mesh: usize,
    pub deformation: Deformation,
    /// If it stands still.
    pub pose: Option<MeshPose>,
}

/// The file's mesh and its deformation, and if it stands still its skin and the bits of its weights.
type RecipeKey = (usize, Deformation, Option<(Option<u32>, Vec<u32>)>);

pub struct Assembly<'a> {
    asset: &'a Asset<'a>,
    tree: &'a Tree,
    pub channels: Channels,
    pub recipes: Vec<Recipe>,
    known: HashMap<RecipeKey, usize>,
    /// Each skin's joints, and where they begin among the animation's if it has needed them.
    skins: HashMap<u32, (Rc<[Joint]>, Option<u32>)>,
    /// By node, where its weights begin among the animation's.
    weights: HashMap<usize, u32>,
    /// Joints and weights so far, which all count towards one limit.
    budget_used: usize,
    /// Joints are relative to this, since the GPU has them in 32 bits.
    origin: DVec3,
}

impl<'a> Assembly<'a> {
    pub fn new(asset: &'a Asset, tree: &'a Tree, mut channels: Channels) -> Self {
        let bones = &mut channels.animation.bones;
        let origin = bones.first().map_or(DVec3::ZERO, |bone| bone.parent.offset.translation);
        bones.iter_mut().for_each(|bone| bone.parent = relative_to(origin, bone.parent));
        let (recipes, known, skins, weights) = Default::default();
        Self { asset, tree, channels, recipes, known, skins, weights, budget_used: 0, origin }
    }

    /// Its `mesh` is an index into `recipes`.
    pub fn node(&mut self, &Placement { node: index, mesh, mut joint }: &Placement) -> Result<Node> {
        let document = self.asset.document;
        let (node, written) = (index.map(|index| &document.nodes[index]), &document.meshes[mesh]);
        let has_joints =
            || written.primitives.iter().any(|primitive| primitive.attributes.contains_key("JOINTS_0"));
        let skin = node.and_then(|node| node.skin).filter(|_| has_joints());
        let joints =
            skin.map(|skin| self.skin(skin).with_context(|| format!("skins[{skin}]"))).transpose()?;
        let joints = joints.unwrap_or_default();

        let targets = written.target_count();
        ensure!(
            targets <= MAX_MORPH_TARGETS,
            "its mesh is over the limit of {MAX_MORPH_TARGETS} morph targets"
        );
        let given =
            node.and_then(|node| node.weights.as_deref()).or(written.weights.as_deref()).unwrap_or_default();
        let mut weights: Vec<_> = given.iter().copied().chain(std::iter::repeat(0.0)).take(targets).collect();
        ensure!(weights.iter().all(|weight| weight.abs() <= 1e6), "a morph weight is out of range");
        let curves = index.and_then(|index| self.channels.nodes.get(&index));
        let weights_move = curves.is_some_and(|curves| !curves.weights.is_empty());
        if !weights_move && weights.iter().all(|&weight| weight == 0.0) {
            weights.clear();
        }
        let deformation = Deformation { joints: joints.len() as u32, targets: weights.len() as u32 };

        if weights_move || joints.iter().any(|joint| joint.bone.is_some()) {
            let first_joint = match skin {
                Some(skin) => self.add_skin(skin, &joints),
                None => self.add_joints(&[joint])?,
            };
            let first_weight = index.map_or(Ok(0), |index| self.add_weights(index, &weights))?;
            let mesh = self.recipe((mesh, deformation, None), || None);
            return Ok(self.posed(mesh, Posing { first_joint, first_weight }));
        }
        // A skin takes the place of its node's transform.
        if let Some(first) = joints.first() {
            joint = Joint { bone: None, offset: DAffine3::from_translation(first.offset.translation) };
        }
        let is_rigid = deformation == Deformation::default();
        let key = (!is_rigid).then(|| (skin, weights.iter().map(|weight| weight.to_bits()).collect()));
        let offsets = joints.iter().map(|skinned| relative_to(joint.offset.translation, *skinned).offset);
        let mesh = self.recipe((mesh, deformation, key), || {
            (!is_rigid).then(|| MeshPose { joints: offsets.collect(), weights })
        });
        if joint.bone.is_none() {
            return Ok(Node { mesh, transform: joint.offset, posing: None });
        }
        let first_joint = self.add_joints(&[joint])?;
        Ok(self.posed(mesh, Posing { first_joint, first_weight: 0 }))
    }

    pub fn fixture<T>(&mut self, kind: T, joint: Joint) -> Result<Fixture<T>> {
        check_range(&joint.offset)?;
        Ok(match joint.bone {
            Some(_) => Fixture {
                kind,
                transform: DAffine3::from_translation(self.origin),
                joint: Some(self.add_joints(&[joint])?),
            },
            None => Fixture { kind, transform: joint.offset, joint: None },
        })
    }

    fn posed(&self, mesh: usize, posing: Posing) -> Node {
        Node { mesh, transform: DAffine3::from_translation(self.origin), posing: Some(posing) }
    }

    fn recipe(&mut self, key: RecipeKey, pose: impl FnOnce() -> Option<MeshPose>) -> usize {
        let (mesh, deformation, _) = key;
        *self.known.entry(key).or_insert_with(|| {
            self.recipes.push(Recipe { mesh, deformation, pose: pose() });
            self.recipes.len() - 1
        })
    }

    /// Its joints, each times its inverse bind matrix.
    fn skin(&mut self, index: u32) -> Result<Rc<[Joint]>> {
        if let Some((joints, _)) = self.skins.get(&index) {
            return Ok(joints.clone());
        }
        let skin = item(&self.asset.document.skins, "skins", index as usize)?;
        let (count, most) = (skin.joints.len(), 1 << u16::BITS);
        ensure!(count <= most, "its {count} joints are over the limit of {most}");
        self.spend(count)?;
        let matrices =
            skin.inverse_bind_matrices.map(|index| Accessor::open(self.asset, index, 16..=16)).transpose()?;
        ensure!(
            matrices.as_ref().is_none_or(|list| list.count >= count),
            "it has fewer matrices than joints"
        );
        let joints = skin.joints.iter().enumerate().map(|(nth, &node)| {
            item(&self.asset.document.nodes, "nodes", node)?;
            let bind = matrices.as_ref().map_or(Ok(DAffine3::IDENTITY), |list| list.matrix(nth))?;
            let joint = self.tree.joints[&node].then(bind);
            check_range(&joint.offset).map(|()| joint)
        });
        let joints: Rc<[Joint]> = joints.collect::<Result<_>>()?;
        self.skins.insert(index, (joints.clone(), None));
        Ok(joints)
    }

    fn add_skin(&mut self, skin: u32, joints: &Rc<[Joint]>) -> u32 {
        let first = self.skins[&skin].1.unwrap_or_else(|| self.push_joints(joints));
        self.skins.insert(skin, (joints.clone(), Some(first)));
        first
    }

    fn add_joints(&mut self, joints: &[Joint]) -> Result<u32> {
        self.spend(joints.len()).map(|()| self.push_joints(joints))
    }

    fn push_joints(&mut self, joints: &[Joint]) -> u32 {
        let all = &mut self.channels.animation.joints;
        all.extend(joints.iter().map(|&joint| relative_to(self.origin, joint)));
        (all.len() - joints.len()) as u32
    }

    /// The node's curves, or else `still` as constants.
    fn add_weights(&mut self, node: usize, still: &[f32]) -> Result<u32> {
        if let Some(&known) = self.weights.get(&node).or(still.is_empty().then_some(&0)) {
            return Ok(known);
        }
        self.spend(still.len())?;
        let Channels { animation, nodes, .. } = &mut self.channels;
        let first = animation.weights.len() as u32;
        for (target, &weight) in still.iter().enumerate() {
            let moving = nodes.get(&node).and_then(|curves| curves.weights.get(target).copied());
            let curve = moving.unwrap_or_else(|| animation.constant(Vec4::X * weight));
            animation.weights.push(curve);
        }
        self.weights.insert(node, first);
        Ok(first)
    }

    fn spend(&mut self, count: usize) -> Result<()> {
        self.budget_used += count;
        ensure!(self.budget_used <= MAX_JOINTS, "over the limit of {MAX_JOINTS} joints and morph weights");
        Ok(())
    }
}

/// What is fixed to a bone already is, by way of that bone.
fn relative_to(origin: DVec3, mut joint: Joint) -> Joint {
    if joint.bone.is_none() {
        joint.offset.translation -= origin;
    }
    joint
}
