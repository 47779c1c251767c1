//! The transform hierarchy: where each actor is in the world at a given time.

use glam::{DAffine3, DQuat, DVec3};

use super::{Actor, Mount, World};

impl World {
    /// Whether anything needs foliage shading: trees, grass or billboards.
    pub fn has_plants(&self) -> bool {
        let mut shapes = self.assets.iter().filter_map(|asset| asset.shape.as_ref());
        self.scene.terrain.is_some() || shapes.any(|shape| shape.facing().is_some())
    }

    /// Whether it moves or deforms as a whole. Its animation may move some of its pieces even if not.
    pub fn is_dynamic(&self, actor: &Actor) -> bool {
        let shape = actor.look.and_then(|look| self.assets[self.looks[look].asset].shape.as_ref());
        actor.moves || shape.is_some_and(|shape| shape.animated_patches().is_some())
    }

    /// From an actor's local space to world space.
    pub fn transform(&self, actor: &Actor, time: f64) -> DAffine3 {
        let known = actor.cached_transform.get().filter(|&(then, _)| then == time);
        let transform = known.map_or_else(|| self.compute_transform(actor, time), |(_, transform)| transform);
        actor.cached_transform.set(Some((time, transform)));
        transform
    }

    fn compute_transform(&self, actor: &Actor, time: f64) -> DAffine3 {
        let own = actor.motion.at(time);
        let mut transform = self.mount_transform(&Mount::new(actor.parent, own), time);
        if let Some(ground) = self.ground.as_ref().filter(|_| actor.is_on_ground) {
            transform.translation.y =
                ground.height(transform.translation.x, transform.translation.z) + own.translation.y;
        }
        actor
            .buoyancy
            .as_ref()
            .map_or(transform, |buoyancy| buoyancy.apply(transform, self.ground.as_ref(), time))
    }

    /// The world transform, faded by draw distance: near the end of the closest ancestor's `range`, the actor
    /// shrinks towards that ancestor's origin, so that it does not pop.
    pub fn faded_transform(&self, eye: DVec3, actor: usize, time: f64) -> DAffine3 {
        /// The outer fraction of the range, over which it shrinks.
        const FADE: f64 = 0.15;
        let ranged = self
            .self_and_ancestors(actor)
            .find_map(|ancestor| Some((ancestor.range?, self.transform(ancestor, time).translation)));
        let Some((range, pivot)) = ranged else { return self.transform(&self.actors[actor], time) };
        let size = ((1.0 - eye.distance(pivot) / range) / FADE).clamp(0.0, 1.0);
        let shrunk = DAffine3::from_scale_rotation_translation(
            DVec3::splat(size),
            DQuat::IDENTITY,
            pivot * (1.0 - size),
        );
        if size > 0.0 { shrunk * self.transform(&self.actors[actor], time) } else { shrunk }
    }

    /// An actor, its parent, and so on.
    pub fn self_and_ancestors(&self, actor: usize) -> impl Iterator<Item = &Actor> {
        std::iter::successors(Some(&self.actors[actor]), |child| Some(&self.actors[child.parent?]))
    }

    pub fn mount_transform(&self, mount: &Mount, time: f64) -> DAffine3 {
        let own = mount.joint.map_or(mount.transform, |joint| mount.transform * self.joint_at(joint, time));
        mount.parent.map_or(own, |parent| self.transform(&self.actors[parent], time) * own)
    }

    pub fn is_moving(&self, mount: &Mount) -> bool {
        mount.joint.is_some() || mount.parent.is_some_and(|parent| self.actors[parent].moves)
    }
}
