//! The scene's objects as they stand in the world: each with a parent, a motion, a look and its copies.

use glam::{DAffine3, DQuat, DVec3};

use super::World;
use super::motion::Motion;
use super::scene::Instance;
use crate::geometry::shapes::Shape;
use crate::geometry::{Bounds, Material, Model, Node};

pub struct Actor {
    pub id: String,
    pub parent: Option<usize>,
    /// `None` for a group, which only carries its children.
    pub look: Option<usize>,
    /// In its own coordinates.
    pub copies: Vec<Instance>,
    /// Whether it or one of its ancestors ever moves.
    pub moves: bool,
    pub(super) motion: Motion,
    pub(super) is_on_ground: bool,
}

/// A model from a file, or from a shape.
pub struct Asset {
    pub name: String,
    pub model: Model,
    pub shape: Option<Shape>,
}

/// An asset, with a material for each of its own.
pub struct Look {
    pub asset: usize,
    pub materials: Vec<Material>,
}

/// A point that an actor may carry.
#[derive(Clone, Copy)]
pub struct Mount {
    pub parent: Option<usize>,
    pub transform: DAffine3,
}

impl Instance {
    pub fn transform(&self) -> DAffine3 {
        let turn = DQuat::from_rotation_y(f64::from(self.yaw).to_radians());
        DAffine3::from_scale_rotation_translation(DVec3::splat(self.scale.into()), turn, self.position)
    }
}

impl World {
    /// From an actor's coordinates to the world's.
    pub fn transform(&self, actor: &Actor, time: f64) -> DAffine3 {
        let own = actor.motion.at(time);
        let mut transform = self.carried(&Mount { parent: actor.parent, transform: own }, time);
        if let Some(ground) = self.ground.as_ref().filter(|_| actor.is_on_ground) {
            transform.translation.y =
                ground.height(transform.translation.x, transform.translation.z) + own.translation.y;
        }
        transform
    }

    pub fn carried(&self, mount: &Mount, time: f64) -> DAffine3 {
        mount
            .parent
            .map_or(mount.transform, |parent| self.transform(&self.actors[parent], time) * mount.transform)
    }

    pub fn is_moving(&self, mount: &Mount) -> bool {
        mount.parent.is_some_and(|parent| self.actors[parent].moves)
    }

    pub fn model_of(&self, look: usize) -> &Model {
        &self.assets[self.looks[look].asset].model
    }

    /// Every mesh that an actor shows, in the actor's coordinates, with its look.
    pub fn pieces<'a>(&'a self, actor: &'a Actor) -> impl Iterator<Item = (usize, Node)> + 'a {
        let copies = actor
            .look
            .into_iter()
            .flat_map(|look| actor.copies.iter().map(move |copy| (look, copy.transform())));
        copies.flat_map(|(look, copy)| {
            self.model_of(look)
                .nodes
                .iter()
                .map(move |node| (look, Node { transform: copy * node.transform, ..*node }))
        })
    }

    /// Every mesh in the world, where it is at `time`.
    pub fn pieces_at(&self, time: f64) -> impl Iterator<Item = (usize, Node)> {
        self.actors.iter().flat_map(move |actor| {
            let place = self.transform(actor, time);
            self.pieces(actor)
                .map(move |(look, node)| (look, Node { transform: place * node.transform, ..node }))
        })
    }

    /// A box around all objects, though not the smallest.
    pub fn bounds_at(&self, time: f64) -> Option<Bounds> {
        let around = |(look, node): (usize, Node)| {
            self.model_of(look).meshes[node.mesh].bounds.transformed(&node.transform)
        };
        self.pieces_at(time).map(around).reduce(Bounds::union)
    }
}
