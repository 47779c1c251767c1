//! Computes the vertex normals that a file leaves out, from smoothing groups or a crease angle.
//!
//! Around each point, corners that meet across a smooth edge are joined into sets, and each set shares the
//! mean of its faces' normals, weighted by the angle at each corner (Thürmer and Wüthrich 1998). Going by
//! edges keeps this quick even where thousands of faces meet at one point. Most points of a large mesh are
//! nearly flat, and are spared that search.

use std::f32::consts::{FRAC_1_SQRT_2, FRAC_PI_2, FRAC_PI_4, PI, TAU};
use std::mem;

use glam::Vec3;

use super::polygons::{Polygons, Smoothing, face_normal};
use crate::geometry::disjoint_sets::DisjointSets;

/// Without smoothing groups, an edge that bends more than 85° is sharp. Boxes are; the tight curves of a
/// coarse organic mesh, which reach 80°, are not.
const CREASE_COSINE: f32 = 0.087_156;
/// Within a group only a fold of 135° is sharp, such as a two-sided leaf's rim, whose normals would cancel.
const FOLD_COSINE: f32 = -FRAC_1_SQRT_2;
/// Where every face is within 20° of the mean, no edge can be sharp.
const NEARLY_FLAT_COSINE: f32 = 0.94;
/// A two-sided surface has two faces along an edge in each direction. Many more is no surface at all.
const MAX_NEIGHBORS: usize = 4;
/// In place of an index.
const MISSING: u32 = u32::MAX;

#[derive(Default)]
pub struct Normals {
    values: Vec<Vec3>,
    /// One for each corner, or none at all.
    indices: Vec<u32>,
}

impl Normals {
    /// `None` on a flat face, whose own normal serves.
    #[inline]
    pub fn at(&self, corner: usize) -> Option<Vec3> {
        self.values.get(*self.indices.get(corner)? as usize).copied().filter(|&normal| normal != Vec3::ZERO)
    }
}

/// A corner, as seen from the point that it touches.
struct Wedge {
    corner: usize,
    /// The points at the far ends of its two edges.
    previous: usize,
    next: usize,
    smoothing: Smoothing,
    normal: Vec3,
    angle: f32,
}

/// Empty if the file leaves out none.
pub fn generate(polygons: &Polygons) -> Normals {
    if polygons.vertices.iter().all(|vertex| vertex.normal != Vec3::ZERO) {
        return Normals::default();
    }
    let corner_count = polygons.indices.len();
    let surface = Surface::new(polygons);
    let (mut normals, is_creased) = surface.means();

    // A creased point's corners form a linked list in `slots`. Normals' indices then overwrite the links.
    let (mut newest, mut slots) = (vec![MISSING; polygons.points.len()], vec![MISSING; corner_count]);
    for corner in surface.smooth_faces().flat_map(|face| polygons.corners(face)) {
        let point = polygons.point(corner);
        slots[corner] =
            if is_creased[point] { mem::replace(&mut newest[point], corner as u32) } else { point as u32 };
    }
    let (mut wedges, mut sets) = (Vec::new(), DisjointSets::default());
    for mut corner in newest.into_iter().filter(|&corner| corner != MISSING) {
        wedges.clear();
        while corner != MISSING {
            wedges.push(surface.wedge(corner as usize));
            corner = slots[corner as usize];
        }
        join_smooth(&mut wedges, &mut sets);
        let first = normals.len();
        for (nth, wedge) in wedges.iter().enumerate() {
            let root = sets.root(nth);
            if root == nth {
                slots[wedge.corner] = normals.len() as u32;
                normals.push(Vec3::ZERO);
            }
            slots[wedge.corner] = slots[wedges[root].corner];
            normals[slots[wedge.corner] as usize] += wedge.normal * wedge.angle;
        }
        normals[first..].iter_mut().for_each(|sum| *sum = sum.normalize_or_zero());
    }
    Normals { values: normals, indices: slots }
}

fn join_smooth(wedges: &mut [Wedge], sets: &mut DisjointSets) {
    sets.reset(wedges.len());
    wedges.sort_unstable_by_key(|wedge| wedge.previous);
    for (nth, wedge) in wedges.iter().enumerate() {
        let min_cosine = if wedge.smoothing == Smoothing::BY_ANGLE { CREASE_COSINE } else { FOLD_COSINE };
        // A neighbour arrives along the edge by which this corner leaves.
        let first = wedges.partition_point(|other| other.previous < wedge.next);
        let neighbors = wedges[first..].iter().take_while(|other| other.previous == wedge.next);
        for (step, other) in neighbors.take(MAX_NEIGHBORS).enumerate() {
            if other.smoothing == wedge.smoothing && other.normal.dot(wedge.normal) > min_cosine {
                sets.join(nth, first + step);
            }
        }
    }
}

/// The polygons, with the adjacency needed to visit the faces around a point.
struct Surface<'a> {
    polygons: &'a Polygons,
    face_of_corner: Vec<u32>,
    face_normals: Vec<Vec3>,
}

impl<'a> Surface<'a> {
    fn new(polygons: &'a Polygons) -> Self {
        let mut face_of_corner = Vec::with_capacity(polygons.indices.len());
        let mut outline = Vec::new();
        let face_normals = (0..polygons.faces.len()).map(|face| {
            face_of_corner.resize(polygons.corners(face).end, face as u32);
            polygons.face_positions(face, &mut outline);
            face_normal(&outline).unwrap_or_default().as_vec3()
        });
        Self { polygons, face_normals: face_normals.collect(), face_of_corner }
    }

    fn smooth_faces(&self) -> impl Iterator<Item = usize> {
        (0..self.polygons.faces.len()).filter(|&face| self.polygons.faces[face].smoothing != Smoothing::FLAT)
    }

    /// For each point, the mean normal of all its faces, and whether a sharp edge may rule that out.
    fn means(&self) -> (Vec<Vec3>, Vec<bool>) {
        let polygons = self.polygons;
        let mut means = vec![Vec3::ZERO; polygons.points.len()];
        let mut smoothings = vec![Smoothing::FLAT; polygons.points.len()];
        for corner in self.smooth_faces().flat_map(|face| polygons.corners(face)) {
            let (point, wedge) = (polygons.point(corner), self.wedge(corner));
            means[point] += wedge.normal * wedge.angle;
            smoothings[point] = wedge.smoothing;
        }
        means.iter_mut().for_each(|sum| *sum = sum.normalize_or_zero());

        let mut is_creased = vec![false; means.len()];
        for face in self.smooth_faces() {
            for point in polygons.corners(face).map(|corner| polygons.point(corner)) {
                is_creased[point] |= smoothings[point] != polygons.faces[face].smoothing
                    || means[point].dot(self.face_normals[face]) < NEARLY_FLAT_COSINE;
            }
        }
        (means, is_creased)
    }

    #[inline(always)]
    fn wedge(&self, corner: usize) -> Wedge {
        let (polygons, face) = (self.polygons, self.face_of_corner[corner] as usize);
        let corners = polygons.corners(face);
        let previous = polygons.point(if corner == corners.start { corners.end } else { corner } - 1);
        let next = polygons.point(if corner + 1 == corners.end { corners.start } else { corner + 1 });

        let [back, here, ahead] =
            [previous, polygons.point(corner), next].map(|point| polygons.vertices[point].position);
        let (back, ahead, normal) = (back - here, ahead - here, self.face_normals[face]);
        let angle = fast_atan2(ahead.cross(back).dot(normal), ahead.dot(back));
        Wedge { corner, previous, next, smoothing: polygons.faces[face].smoothing, normal, angle }
    }
}

/// The angle of (x, y), from 0 to a full turn. Exact at every 45° and within 0.1° between, which is
/// plenty for a weight and several times quicker than `atan2`.
fn fast_atan2(y: f32, x: f32) -> f32 {
    let slope = x.abs().min(y.abs()) / x.abs().max(y.abs()).max(f32::MIN_POSITIVE);
    let in_octant = slope * (FRAC_PI_4 + (1.0 - slope) * (0.2447 + 0.0663 * slope));
    let in_quadrant = if y.abs() > x.abs() { FRAC_PI_2 - in_octant } else { in_octant };
    let in_half = if x < 0.0 { PI - in_quadrant } else { in_quadrant };
    if y < 0.0 { TAU - in_half } else { in_half }
}
