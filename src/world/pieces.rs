//! Pieces: the instances of meshes that actors are made of, with their poses and their bounds.

use std::collections::HashMap;

use glam::DAffine3;

use super::{Actor, Player, World};
use crate::geometry::{Bounds, Mesh, Model, Posing, Reach};

/// A loop is sampled at this many times for its bounds, or at fewer if a model has very many nodes.
const LOOP_SAMPLES: usize = 32;
const MOST_NODE_SAMPLES: usize = 200_000;

#[derive(Clone, Copy)]
pub struct Piece {
    pub look: usize,
    pub mesh: usize,
    /// What an animation does to it comes before this.
    pub transform: DAffine3,
    pub animated: Option<(Player, Posing)>,
}

/// Finds the boxes around pieces, and remembers those that many share.
pub struct Surveyor<'a> {
    world: &'a World,
    /// `None` stands for all of each animation's loop.
    time: Option<f64>,
    reaches: HashMap<*const Mesh, Reach>,
    known: HashMap<(*const Mesh, Posing, Option<Player>), Bounds>,
}

impl World {
    pub fn model_of(&self, look: usize) -> &Model {
        &self.assets[self.looks[look].asset].model
    }

    pub fn mesh_of(&self, piece: &Piece) -> &Mesh {
        &self.model_of(piece.look).meshes[piece.mesh]
    }

    /// In the actor's local space.
    pub fn pieces_of<'a>(&'a self, actor: &'a Actor) -> impl Iterator<Item = Piece> + 'a {
        let instances =
            actor.look.into_iter().flat_map(|look| (0..actor.instances.len()).map(move |nth| (look, nth)));
        instances.flat_map(move |(look, nth)| {
            let instance = actor.instances[nth].transform();
            self.model_of(look).nodes.iter().map(move |node| Piece {
                look,
                mesh: node.mesh,
                transform: instance * node.transform,
                animated: node.posing.map(|posing| (actor.players[nth], posing)),
            })
        })
    }

    /// In world space.
    pub fn pieces_at(&self, time: f64) -> impl Iterator<Item = Piece> {
        self.actors.iter().flat_map(move |actor| self.pieces_in_world(actor, time))
    }

    /// The joint that carries a piece as a whole, unless it has a skin or stands still.
    pub fn carrying_joint(&self, piece: &Piece) -> Option<(Player, u32)> {
        let (player, posing) = piece.animated.filter(|_| self.mesh_of(piece).extras.joint_count == 0)?;
        Some((player, posing.first_joint))
    }

    /// A conservative bounding box of all objects.
    pub fn bounds_at(&self, time: f64) -> Option<Bounds> {
        Surveyor::new(self, Some(time)).around(self.pieces_at(time))
    }

    /// The same for an actor and its descendants.
    pub fn bounds_of(&self, actor: usize, time: f64) -> Option<Bounds> {
        let is_descendant = |other: &usize| {
            self.self_and_ancestors(*other).any(|ancestor| std::ptr::eq(ancestor, &self.actors[actor]))
        };
        let family = (0..self.actors.len()).filter(is_descendant);
        Surveyor::new(self, Some(time))
            .around(family.flat_map(|other| self.pieces_in_world(&self.actors[other], time)))
    }

    /// How far an actor's own pieces may reach from its origin.
    pub fn radius_of(&self, actor: usize) -> Option<f64> {
        let origin = self.transform(&self.actors[actor], 0.0).translation;
        let bounds = Surveyor::new(self, None).around(self.pieces_in_world(&self.actors[actor], 0.0))?;
        Some(bounds.center().distance(origin) + bounds.radius())
    }

    pub fn pieces_in_world<'a>(&'a self, actor: &'a Actor, time: f64) -> impl Iterator<Item = Piece> + 'a {
        let place = self.transform(actor, time);
        self.pieces_of(actor).map(move |piece| Piece { transform: place * piece.transform, ..piece })
    }
}

impl<'a> Surveyor<'a> {
    pub fn new(world: &'a World, time: Option<f64>) -> Self {
        Self { world, time, reaches: HashMap::new(), known: HashMap::new() }
    }

    pub fn around(&mut self, pieces: impl Iterator<Item = Piece>) -> Option<Bounds> {
        pieces.filter_map(|piece| self.bounds(&piece)).reduce(Bounds::union)
    }

    /// `None` if its animation throws it beyond all numbers.
    pub fn bounds(&mut self, piece: &Piece) -> Option<Bounds> {
        let (world, mesh) = (self.world, self.world.mesh_of(piece));
        let Some((player, posing)) = piece.animated else {
            return Some(mesh.bounds.transformed(&piece.transform));
        };
        let reach = self.reaches.entry(mesh).or_insert_with(|| Reach::of(mesh));
        let (animation, now) = world.cue(player, self.time.unwrap_or(0.0));
        let at = |seconds: f32| {
            let posed = reach.bounds(&animation.pose_of(mesh, posing, seconds));
            let carrier = world.carrying_joint(piece).map(|(_, joint)| animation.joint_at(joint, seconds));
            posed.transformed(&carrier.unwrap_or_default())
        };
        let samples = (MOST_NODE_SAMPLES / world.model_of(piece.look).nodes.len()).clamp(2, LOOP_SAMPLES);
        let own =
            self.known.entry((mesh, posing, self.time.map(|_| player))).or_insert_with(|| match self.time {
                Some(_) => at(now),
                None => (1..=samples)
                    .map(|nth| at(animation.duration * nth as f32 / samples as f32))
                    .fold(at(0.0), Bounds::union),
            });
        Some(own.transformed(&piece.transform)).filter(|bounds| bounds.radius() < f32::MAX.into())
    }
}
