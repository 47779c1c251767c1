//! Runs of instances that stand together, so that culling can pass over a whole run with one test.

use glam::{DVec3, Vec3};

use crate::geometry::Bounds;
use crate::shaders::ObjectCluster;
use crate::shaders::objects::CLUSTER_INSTANCES;

const RUN: usize = CLUSTER_INSTANCES as usize;
/// The extent of a run in which something moves: it is always in view.
const ENDLESS: f32 = 1e20;

/// Orders `members` so that neighbours in the list are neighbours in the world, by halving along the longest side.
pub fn gather<T>(members: &mut [T], place: &impl Fn(&T) -> DVec3) {
    let is_long = members.len() > RUN / 4;
    let Some(bounds) = Bounds::around(members.iter().map(place)).filter(|_| is_long) else { return };
    let (axis, middle) = ((bounds.max - bounds.min).max_position(), members.len() / 2);
    members.select_nth_unstable_by(middle, |a, b| place(a)[axis].total_cmp(&place(b)[axis]));
    let (first, second) = members.split_at_mut(middle);
    gather(first, place);
    gather(second, place);
}

/// `boxes` has one for each instance, or `None` if that is moved on the GPU.
pub fn around(boxes: &[Option<Bounds>]) -> Vec<ObjectCluster> {
    let cluster = |run: &[Option<Bounds>]| {
        let Some(all) = run.iter().copied().reduce(|a, b| Some(a?.union(b?))).flatten() else {
            return ObjectCluster { extent: Vec3::splat(ENDLESS), ..Default::default() };
        };
        // A metre more makes up for the rounded middle.
        let extent = (all.max - all.center() + 1.0).as_vec3().min(Vec3::splat(ENDLESS));
        ObjectCluster { center: all.center().round().as_ivec3(), extent, ..Default::default() }
    };
    boxes.chunks(RUN).map(cluster).collect()
}
