//! Flattens the node hierarchy, but for the nodes that the animation moves, which become its bones.
//! It does not recurse, as the tree may be a million deep.

use std::collections::HashMap;

use anyhow::{Context, Result, bail, ensure};
use glam::{DAffine3, DMat3, DMat4, DQuat, DVec3, DVec4, Vec4};

use super::accessor::Accessor;
use super::asset::Asset;
use super::channels::{Channels, NodeCurves};
use super::document::{Document, TreeNode, item};
use super::fixtures::light_of;
use crate::geometry::limits::{MAX_BONE_DEPTH, MAX_INSTANCES, MAX_JOINTS, MAX_NUMBER};
use crate::geometry::{Bone, Joint};

/// An instance of a mesh. Both indices are the file's.
pub struct Placement {
    /// `None` in a file without nodes.
    pub node: Option<usize>,
    pub mesh: usize,
    pub joint: Joint,
}

#[derive(Default)]
pub struct Tree {
    /// These two are of the default scene. Fixtures are the nodes with a light or a camera.
    pub placements: Vec<Placement>,
    pub fixtures: Vec<(usize, Joint)>,
    /// Of every node that a skin names, in that scene or not.
    pub joints: HashMap<usize, Joint>,
}

impl Tree {
    pub fn walk(asset: &Asset, channels: &mut Channels) -> Result<Self> {
        let (document, mut tree) = (asset.document, Self::default());
        if document.nodes.is_empty() && document.scenes.iter().all(|scene| scene.nodes.is_empty()) {
            let placements = (0..document.meshes.len()).map(|mesh| Placement {
                node: None,
                mesh,
                joint: Joint::default(),
            });
            return Ok(Self { placements: placements.collect(), ..tree });
        }
        tree.joints = document
            .skins
            .iter()
            .flat_map(|skin| &skin.joints)
            .map(|&node| (node, Joint::default()))
            .collect();
        let hierarchy = Hierarchy::new(&document.nodes)?;
        let is_listed = hierarchy.roots(document)?;
        // Parents come first, so a child that the scene also lists is placed once, under its parent.
        let listed =
            hierarchy.parents_first.iter().filter(|&&node| is_listed[node]).map(|&node| (node, true));
        let others =
            hierarchy.parents_first.iter().filter(|_| !document.skins.is_empty()).map(|&node| (node, false));
        let (mut is_done, mut pending) = (vec![false; document.nodes.len()], Vec::new());
        for (root, is_shown) in listed.chain(others) {
            pending.push((root, Joint::default(), is_shown));
            while let Some((index, parent, is_shown)) = pending.pop() {
                if std::mem::replace(&mut is_done[index], true) {
                    continue;
                }
                let node = &document.nodes[index];
                let is_shown =
                    is_shown && node.extensions.as_ref().is_none_or(|all| all.visibility["visible"] != false);
                let joint = joint_of(node, index, parent, channels)
                    .and_then(|joint| {
                        if is_shown { tree.place(asset, index, joint) } else { Ok(()) }.map(|()| joint)
                    })
                    .with_context(|| format!("nodes[{index}]"))?;
                tree.joints.entry(index).and_modify(|known| *known = joint);
                pending.extend(node.children.iter().rev().map(|&child| (child, joint, is_shown)));
            }
        }
        Ok(tree)
    }

    fn place(&mut self, asset: &Asset, index: usize, joint: Joint) -> Result<()> {
        let node = &asset.document.nodes[index];
        self.fixtures.extend((node.camera.is_some() || light_of(node).is_some()).then_some((index, joint)));
        let Some(mesh) = node.mesh else { return Ok(()) };
        item(&asset.document.meshes, "meshes", mesh)?;
        let instancing = node.extensions.as_ref().and_then(|extensions| extensions.instancing.as_ref());
        let open = |name: &str, width| {
            let index = instancing.and_then(|instancing| instancing.attributes.get(name));
            index.map(|&index| Accessor::open(asset, index, width..=width)).transpose()
        };
        let lists = [open("TRANSLATION", 3)?, open("ROTATION", 4)?, open("SCALE", 3)?];
        let mut counts = lists.iter().flatten().map(|list| list.count);
        let count = counts.next().unwrap_or(1);
        ensure!(counts.all(|other| other == count), "its lists of instances differ in length");
        ensure!(
            count <= MAX_INSTANCES - self.placements.len(),
            "over the limit of {MAX_INSTANCES} instances"
        );

        for nth in 0..count {
            let get = |list: usize, default| lists[list].as_ref().map_or(Ok(default), |list| list.get(nth));
            let (translation, scale) = (get(0, DVec4::ZERO)?.truncate(), get(2, DVec4::ONE)?.truncate());
            let joint = joint.then(from_trs(translation, get(1, DVec4::W)?, scale));
            check_range(&joint.offset)?;
            // Scaling to nothing is how files hide a mesh.
            if joint.offset.matrix3 != DMat3::ZERO || node.skin.is_some() {
                self.placements.push(Placement { node: Some(index), mesh, joint });
            }
        }
        Ok(())
    }
}

/// Adds a bone if the animation moves the node.
fn joint_of(node: &TreeNode, index: usize, parent: Joint, channels: &mut Channels) -> Result<Joint> {
    let moves = |curves: &&NodeCurves| curves.translation.or(curves.rotation).or(curves.scale).is_some();
    let Some(curves) = channels.nodes.get(&index).filter(moves) else {
        return Ok(parent.then(local_transform(node)));
    };
    let animation = &mut channels.animation;
    ensure!(animation.bones.len() < MAX_JOINTS, "over the limit of {MAX_JOINTS} moving nodes");
    let depth = animation.bones_above(parent).count();
    ensure!(depth < MAX_BONE_DEPTH, "over the limit of {MAX_BONE_DEPTH} moving nodes within each other");

    let (scale, rotation, translation) = match node.matrix {
        Some(_) => local_transform(node).to_scale_rotation_translation(),
        None => (
            node.scale.map_or(DVec3::ONE, DVec3::from),
            DQuat::from_array(node.rotation),
            node.translation.into(),
        ),
    };
    check_range(&DAffine3::from_scale_rotation_translation(scale, DQuat::IDENTITY, translation))?;
    // A translation that stays goes into the offset, which has 64 bits.
    let parent = if curves.translation.is_some() {
        parent
    } else {
        parent.then(DAffine3::from_translation(translation))
    };
    check_range(&parent.offset)?;
    let rotation = DVec4::from(rotation).normalize_or(DVec4::W).as_vec4();
    let bone = Bone {
        parent,
        translation: curves.translation.unwrap_or_else(|| animation.constant(Vec4::ZERO)),
        rotation: curves.rotation.unwrap_or_else(|| animation.constant(rotation)),
        scale: curves.scale.unwrap_or_else(|| animation.constant(scale.as_vec3().extend(0.0))),
    };
    animation.bones.push(bone);
    Ok(Joint { bone: Some(animation.bones.len() as u32 - 1), offset: DAffine3::IDENTITY })
}

pub fn check_range(transform: &DAffine3) -> Result<()> {
    let is_in_range = transform.to_cols_array().iter().all(|number| number.abs() <= MAX_NUMBER);
    ensure!(is_in_range, "its transform is not within ±{MAX_NUMBER:e}");
    Ok(())
}

/// How nodes are related, once they are known to form trees.
struct Hierarchy {
    parents_first: Vec<usize>,
    has_parent: Vec<bool>,
}

impl Hierarchy {
    fn new(nodes: &[TreeNode]) -> Result<Self> {
        let mut parents = vec![0_usize; nodes.len()];
        for (index, node) in nodes.iter().enumerate() {
            for &child in &node.children {
                item(nodes, "nodes", child).with_context(|| format!("nodes[{index}].children"))?;
                parents[child] += 1;
            }
        }
        // Kahn's topological sort, which never reaches a node that is in or below a cycle.
        let mut waiting = parents.clone();
        let mut parents_first: Vec<_> = (0..nodes.len()).filter(|&node| parents[node] == 0).collect();
        let mut done = 0;
        while let Some(&node) = parents_first.get(done) {
            for &child in &nodes[node].children {
                waiting[child] -= 1;
                parents_first.extend((waiting[child] == 0).then_some(child));
            }
            done += 1;
        }
        if let Some(node) = waiting.iter().position(|&count| count > 0) {
            bail!("nodes[{node}] is in or below a cycle of nodes");
        }
        if let Some(node) = parents.iter().position(|&count| count > 1) {
            bail!("nodes[{node}] has more than one parent");
        }
        Ok(Self { parents_first, has_parent: parents.iter().map(|&count| count > 0).collect() })
    }

    /// For each node, whether the scene lists it. Without scenes, every tree is shown.
    fn roots(&self, document: &Document) -> Result<Vec<bool>> {
        let mut is_root: Vec<_> = self.has_parent.iter().map(|has_parent| !has_parent).collect();
        if !document.scenes.is_empty() {
            let scene = document.scene.unwrap_or(0);
            is_root.fill(false);
            for &node in &item(&document.scenes, "scenes", scene)?.nodes {
                item(&document.nodes, "nodes", node).with_context(|| format!("scenes[{scene}]"))?;
                is_root[node] = true;
            }
        }
        Ok(is_root)
    }
}

fn local_transform(node: &TreeNode) -> DAffine3 {
    match &node.matrix {
        Some(matrix) => DAffine3::from_mat4(DMat4::from_cols_array(matrix)),
        None => from_trs(
            node.translation.into(),
            node.rotation.into(),
            node.scale.map_or(DVec3::ONE, DVec3::from),
        ),
    }
}

/// Rotations are rounded when written, or quantized, so they are normalised again.
fn from_trs(translation: DVec3, rotation: DVec4, scale: DVec3) -> DAffine3 {
    DAffine3::from_scale_rotation_translation(
        scale,
        DQuat::from_vec4(rotation.normalize_or(DVec4::W)),
        translation,
    )
}
