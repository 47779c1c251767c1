//! What floats, as the sea meets it: the outline of each hull at its waterline, and where that is at any time.

use std::f64::consts::TAU;

use glam::{DAffine3, DVec2, DVec3, Vec3Swizzles};

use super::{Actor, World};
use crate::geometry::Bounds;
use crate::shaders::water::OUTLINE_POINTS;

/// The waterline is taken at least this share of the hull's height from its keel and from its top.
const LEAST_DRAUGHT: f64 = 0.02;

type Outline = [DVec2; OUTLINE_POINTS as usize];

#[derive(Clone)]
pub struct Hull {
    actor: usize,
    instance: DAffine3,
    /// A convex polygon in the instance's x and z, anticlockwise.
    pub outline: Outline,
    bounds: Bounds,
}

impl World {
    /// One for each instance of whatever floats.
    pub fn hulls(&self) -> Vec<Hull> {
        let floating = self.actors.iter().enumerate().filter(|(_, actor)| actor.buoyancy.is_some());
        let instances = floating.filter_map(|(index, actor)| {
            let hull = Hull::new(index, actor, &self.triangles_of(index))?;
            Some(actor.instances.iter().map(move |one| Hull { instance: one.transform(), ..hull.clone() }))
        });
        instances.flatten().collect()
    }

    /// Those of an actor's model, or of a group's children, in its local space.
    fn triangles_of(&self, index: usize) -> Vec<[DVec3; 3]> {
        let placed: Vec<_> = match self.actors[index].look.map(|look| self.model_of(look)) {
            Some(model) => {
                model.nodes.iter().map(|node| (&model.meshes[node.mesh], node.transform)).collect()
            }
            None => (self.actors.iter().filter(|child| child.parent == Some(index)))
                .flat_map(|child| self.pieces_of(child).map(|piece| (child.motion.at(0.0), piece)))
                .map(|(place, piece)| (self.mesh_of(&piece), place * piece.transform))
                .collect(),
        };
        let triangles = placed.into_iter().flat_map(|(mesh, place)| {
            let corner = move |at: u32| place.transform_point3(mesh.vertices[at as usize].position.into());
            mesh.triangles().iter().map(move |triangle| triangle.map(corner))
        });
        triangles.collect()
    }
}

impl Hull {
    fn new(index: usize, actor: &Actor, triangles: &[[DVec3; 3]]) -> Option<Self> {
        let bounds = Bounds::around(triangles.iter().flatten().copied())?;
        let instance = actor.instances.first()?.transform();
        let place = actor.motion.at(0.0) * instance;
        let margin = LEAST_DRAUGHT * bounds.size().y;
        let sea = -place.translation.y / place.matrix3.y_axis.length();
        let level = sea.max(bounds.min.y + margin).min(bounds.max.y - margin);

        let edges = triangles.iter().flat_map(|&[a, b, c]| [(a, b), (b, c), (c, a)]);
        let crossing = edges.filter(|(from, to)| (from.y < level) != (to.y < level));
        let cut: Vec<_> =
            crossing.map(|(from, to)| from.lerp(to, (level - from.y) / (to.y - from.y))).collect();
        Some(Self { actor: index, instance, outline: outline_of(&cut)?, bounds })
    }

    /// Of its outline.
    pub fn middle(&self) -> DVec2 {
        self.outline.iter().sum::<DVec2>() / f64::from(OUTLINE_POINTS)
    }

    /// Into world space, on a flat sea.
    pub fn place(&self, world: &World, time: f64) -> DAffine3 {
        world.actors[self.actor].motion.at(time) * self.instance
    }

    /// Metres from the keel up to the sea, or 0 if it is wholly above or below the surface.
    pub fn draught(&self, place: &DAffine3) -> f64 {
        let Bounds { min, max } = self.bounds.transformed(place);
        if max.y > 0.0 { (-min.y).max(0.0) } else { 0.0 }
    }
}

/// The farthest points in evenly spread directions, after the shape has been squeezed into a square.
fn outline_of(points: &[DVec3]) -> Option<Outline> {
    let size =
        Some(Bounds::around(points.iter().copied())?.size().xz()).filter(|size| size.min_element() > 0.0)?;
    Some(std::array::from_fn(|index| {
        let direction = DVec2::from_angle(TAU * (index as f64 + 0.5) / f64::from(OUTLINE_POINTS)) / size;
        let farther = |a: DVec2, b: DVec2| if b.dot(direction) > a.dot(direction) { b } else { a };
        points.iter().map(|point| point.xz()).fold(points[0].xz(), farther)
    }))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_cone_that_rides_high_has_a_small_waterline() {
        let profile = "[[0, -6], [2, -4], [4, -2], [6, 0]]";
        let buoy = format!("shape = {{ kind = 'revolution', profile = {profile}, sides = 32, steps = 1 }}");
        let world =
            World::of(&format!("[water]\n[[object]]\nid = 'a'\nfloat = 9\nposition = [7, 4, 0]\n{buoy}"));
        let world = world.unwrap();
        let [hull] = &world.hulls()[..] else { panic!("there is one hull") };
        assert!(hull.outline.iter().all(|point| (point.length() - 2.0).abs() < 0.05), "{:?}", hull.outline);
        assert!((hull.draught(&hull.place(&world, 0.0)) - 2.0).abs() < 1e-6);
    }
}
