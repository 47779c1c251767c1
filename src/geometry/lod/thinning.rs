//! Further LODs for what edge collapse cannot simplify, such as leaves or a heap of stones: most of the loose pieces are
//! left out, and the rest grow to make up their area. Cook, Halstead, Planck and Ryu, "Stochastic Simplification of
//! Aggregate Detail", 2007.

use std::collections::BTreeMap;

use glam::{Vec3, Vec3Swizzles};

use super::groups::islands_of;
use super::split::Chunk;
use crate::geometry::Aabb;

/// One piece in so many stays, in each step.
const THINNING: usize = 4;
/// Pieces whose areas differ by more than this factor never stand for each other, or a hull would swallow its mast.
const AREA_CLASS: f32 = 16.0;
/// A piece may not grow out of the mesh's box. So growth is tried this often, each time aiming a little high.
const GROWTH_TRIES: usize = 3;
const OVERSHOOT: f32 = 1.02;
/// Where that fails, solid pieces may still be thinned if they keep this share of their box's surface, as a slab does
/// that has no underside.
const LEAST_SURFACE: f32 = 0.4;

/// An island (connected component), grown about its centre, which has moved to `place`.
#[derive(Clone)]
pub struct Piece {
    pub triangles: Vec<[u32; 3]>,
    center: Vec3,
    place: Vec3,
    scale: f32,
    /// These two are as it has grown.
    bounds: Aabb,
    area: f32,
}

pub struct Thinning<'a> {
    chunk: &'a Chunk,
    /// For each material.
    is_cut_out: &'a [bool],
    pub bounds: Aabb,
    pub pieces: Vec<Piece>,
}

impl<'a> Thinning<'a> {
    /// `triangles` must touch no others.
    pub fn new(chunk: &'a Chunk, is_cut_out: &'a [bool], triangles: &[[u32; 3]]) -> Self {
        let island_of = islands_of(&chunk.vertices, triangles);
        let mut islands = BTreeMap::<_, Vec<_>>::new();
        for &triangle in triangles {
            islands.entry(island_of[triangle[0] as usize]).or_default().push(triangle);
        }
        let bounds = Aabb::around(chunk.vertices.iter().map(|vertex| vertex.position));
        let mut thinning = Self { chunk, is_cut_out, bounds, pieces: Vec::new() };
        for triangles in islands.into_values() {
            let bounds = Aabb::around(
                triangles.iter().flatten().map(|&index| chunk.vertices[index as usize].position),
            );
            let center = bounds.center();
            let piece = Piece { triangles, center, place: center, scale: 1.0, bounds, area: 0.0 };
            thinning.pieces.push(thinning.grown(&piece, 1.0));
        }
        thinning
    }

    /// Thins each cell of a grid, among pieces of one part and a like area that are no larger than a cell.
    pub fn thin(&mut self, cell_size: f32) {
        let mut cells = BTreeMap::<_, Vec<_>>::new();
        for piece in std::mem::take(&mut self.pieces) {
            let cell = ((piece.place - self.bounds.min) / cell_size).as_uvec3().to_array();
            if piece.bounds.min.distance(piece.bounds.max) <= 2.0 * cell_size {
                cells
                    .entry((self.part_of(&piece), cell, piece.area.log(AREA_CLASS).floor() as i32))
                    .or_default()
                    .push(piece);
            } else {
                self.pieces.push(piece);
            }
        }
        for mut pieces in cells.into_values() {
            let around = Aabb::around(pieces.iter().map(|piece| piece.place));
            let axis = (around.max - around.min).max_position();
            pieces.sort_by(|a, b| a.place[axis].total_cmp(&b.place[axis]));
            for neighbours in pieces.chunks(THINNING) {
                match self.stand_in(neighbours) {
                    Some(piece) => self.pieces.push(piece),
                    None => self.pieces.extend_from_slice(neighbours),
                }
            }
        }
    }

    /// Where a piece has a vertex, unless that has not moved.
    pub fn moved(&self, piece: &Piece, position: Vec3) -> Option<Vec3> {
        let grown = || {
            (piece.place + (position - piece.center) * piece.scale).clamp(self.bounds.min, self.bounds.max)
        };
        (piece.scale != 1.0 || piece.place != piece.center).then(grown)
    }

    /// The largest, grown and moved to their middle; `None` if it cannot make up their area.
    fn stand_in(&self, pieces: &[Piece]) -> Option<Piece> {
        let largest = pieces.iter().max_by(|a, b| a.area.total_cmp(&b.area))?;
        let around = Aabb::around(pieces.iter().flat_map(|piece| [piece.bounds.min, piece.bounds.max]));
        // Solid pieces that fill their box hide each other, and no more than its surface can be seen.
        let size = around.max - around.min;
        let is_cut_out = self.is_cut_out[self.chunk.materials[self.part_of(largest)]];
        let surface = if is_cut_out { f32::INFINITY } else { 2.0 * size.dot(size.yzx()) };
        let wanted = pieces.iter().map(|piece| piece.area).sum::<f32>().min(surface);

        let mut piece = self.grown(&Piece { place: around.center(), ..largest.clone() }, 1.0);
        for _ in 0..GROWTH_TRIES {
            let growth = (OVERSHOOT * wanted / piece.area).sqrt();
            if growth.is_finite() && piece.area < wanted {
                piece = self.grown(&piece, growth);
            }
        }
        (pieces.len() > 1 && piece.area >= wanted.min(LEAST_SURFACE * surface)).then_some(piece)
    }

    fn part_of(&self, piece: &Piece) -> usize {
        self.chunk.part_of_vertex[piece.triangles[0][0] as usize]
    }

    fn grown(&self, piece: &Piece, growth: f32) -> Piece {
        let piece = Piece { scale: piece.scale * growth, ..piece.clone() };
        let place = |index: u32| {
            let position = self.chunk.vertices[index as usize].position;
            self.moved(&piece, position).unwrap_or(position)
        };
        let corners = piece.triangles.iter().map(|triangle| triangle.map(place));
        let area = corners.clone().map(|[a, b, c]| (b - a).cross(c - a).length() / 2.0).sum();
        Piece { bounds: Aabb::around(corners.flatten()), area, ..piece }
    }
}
