//! Computes the normals that a file leaves out.
//!
//! Corners that meet across a smooth edge are joined into sets, and each set shares the mean of its faces'
//! normals, weighted by the angle at each corner (Thürmer and Wüthrich 1998). Going by edges keeps this
//! linear even where thousands of faces meet at one point.

use std::{collections::HashMap, iter};

use glam::{DVec3, Vec3};

use super::polygons::{Polygons, Smoothing, edges_at, vector_area};

/// Without smoothing groups, an edge that bends more than this is sharp. Boxes are; the tight
/// curves of a coarse organic mesh, which reach 80°, are not.
const CREASE_DEGREES: f64 = 85.0;
/// Within a group only a fold is sharp, such as the rim of a two-sided leaf, whose normals would cancel.
const FOLD_DEGREES: f64 = 135.0;
/// A two-sided surface has two faces along an edge in each direction. Many more is no surface at all.
const MOST_NEIGHBORS: usize = 4;

pub fn fill_missing(polygons: &mut Polygons) {
    if polygons.corners.iter().all(|corner| corner.normal != Vec3::ZERO) {
        return;
    }
    let face_normals: Vec<_> = (polygons.faces.iter())
        .map(|face| vector_area(&polygons.corners[face.corners.clone()]).normalize_or_zero())
        .collect();
    let mut sets = join_smooth_corners(polygons, &face_normals);

    let mut sums = vec![DVec3::ZERO; polygons.corners.len()];
    for (face, &normal) in polygons.faces.iter().zip(&face_normals) {
        for (nth, corner) in face.corners.clone().enumerate() {
            let (arriving, leaving) = edges_at(&polygons.corners[face.corners.clone()], nth);
            let turn = arriving.cross(leaving).dot(normal).atan2(arriving.dot(leaving));
            sums[sets.root(corner)] += normal * (std::f64::consts::PI - turn);
        }
    }
    for (face, &normal) in polygons.faces.iter().zip(&face_normals) {
        for corner in face.corners.clone() {
            if polygons.corners[corner].normal == Vec3::ZERO {
                polygons.corners[corner].normal = sums[sets.root(corner)].normalize_or(normal).as_vec3();
            }
        }
    }
}

struct Edge {
    face: usize,
    from: usize,
    to: usize,
    /// The previous edge with the same two ends.
    twin: Option<usize>,
}

fn join_smooth_corners(polygons: &Polygons, face_normals: &[DVec3]) -> DisjointSets {
    let points = weld(polygons);
    let is_smooth = |a: usize, b: usize| {
        let limit = match polygons.faces[a].smoothing {
            smoothing if smoothing != polygons.faces[b].smoothing => return false,
            Smoothing::Flat => return false,
            Smoothing::ByAngle => CREASE_DEGREES,
            Smoothing::Group(_) => FOLD_DEGREES,
        };
        face_normals[a].dot(face_normals[b]) > limit.to_radians().cos()
    };

    let mut sets = DisjointSets { parents: (0..points.len()).collect() };
    let mut edges = Vec::<Edge>::with_capacity(points.len());
    let mut latest_edge = HashMap::with_capacity(points.len());
    for (face, corners) in polygons.faces.iter().map(|face| &face.corners).enumerate() {
        for (from, to) in corners.clone().zip(corners.clone().cycle().skip(1)) {
            // A neighbour runs along the shared edge the other way.
            let opposite = latest_edge.get(&(points[to], points[from])).map(|&edge: &usize| &edges[edge]);
            let neighbors = iter::successors(opposite, |edge| edge.twin.map(|twin| &edges[twin]));
            for neighbor in neighbors.take(MOST_NEIGHBORS).filter(|edge| is_smooth(face, edge.face)) {
                sets.join(from, neighbor.to);
                sets.join(to, neighbor.from);
            }
            let twin = latest_edge.insert((points[from], points[to]), edges.len());
            edges.push(Edge { face, from, to, twin });
        }
    }
    sets
}

/// Numbers each corner by its position, because exporters repeat vertices along texture seams.
fn weld(polygons: &Polygons) -> Vec<usize> {
    let mut points = HashMap::new();
    // Adding zero turns -0 into +0, so that equal positions have equal bits.
    let keys = polygons.corners.iter().map(|corner| (corner.position + 0.0).to_array().map(f32::to_bits));
    keys.enumerate().map(|(corner, key)| *points.entry(key).or_insert(corner)).collect()
}

/// Union-find with path halving.
struct DisjointSets {
    parents: Vec<usize>,
}

impl DisjointSets {
    fn root(&mut self, mut item: usize) -> usize {
        while self.parents[item] != item {
            self.parents[item] = self.parents[self.parents[item]];
            item = self.parents[item];
        }
        item
    }

    fn join(&mut self, a: usize, b: usize) {
        let (a, b) = (self.root(a), self.root(b));
        self.parents[a.max(b)] = a.min(b);
    }
}
