//! An actor is a scene object once loaded: its parent, motion, model, materials and instances.

use std::cell::Cell;

use glam::{DAffine3, DQuat, DVec3};

use super::buoyancy::Buoyancy;
use super::motion::Motion;
use super::players::{Playback, Player};
use super::scene::{Instance, Style};

pub struct Actor {
    pub id: String,
    pub parent: Option<usize>,
    /// An index into `World::looks`. `None` for a group, which has children but draws nothing.
    pub look: Option<usize>,
    /// In the actor's local space.
    pub instances: Vec<Instance>,
    /// One for each instance, if its model is animated.
    pub players: Vec<Player>,
    pub(super) playback: Playback,
    /// Whether it or one of its ancestors ever moves.
    pub moves: bool,
    pub is_land: bool,
    pub style: Option<Style>,
    /// Draw distance in metres, for it and its children.
    pub range: Option<f64>,
    pub(super) buoyancy: Option<Buoyancy>,
    pub(super) motion: Motion,
    pub(super) is_on_ground: bool,
    /// The last time asked for, and its world transform then. Children and lights all ask for it each frame.
    pub(super) cached_transform: Cell<Option<(f64, DAffine3)>>,
}

/// Where a light, a camera or an emitter is attached: in its parent actor's local space, or else in world space.
#[derive(Clone, Copy)]
pub struct Mount {
    pub parent: Option<usize>,
    pub transform: DAffine3,
    /// The joint of an animation that it follows, within `transform`.
    pub joint: Option<(Player, u32)>,
}

impl Mount {
    pub fn new(parent: Option<usize>, transform: DAffine3) -> Self {
        Self { parent, transform, joint: None }
    }
}

impl Instance {
    pub fn transform(&self) -> DAffine3 {
        let turn = DQuat::from_rotation_y(f64::from(self.yaw).to_radians());
        DAffine3::from_scale_rotation_translation(DVec3::splat(self.scale.into()), turn, self.position)
    }
}
