//! Vertex welding: merges the equal corners of a mesh into shared vertices.

use std::{iter, num::NonZeroU32};

use bytemuck::{Pod, cast, cast_slice};
use glam::Vec4;
use meshopt::VertexDataAdapter;

use super::Vertex;

/// Keeps the search linear where thousands of flat faces meet, at the cost of a few repeated vertices.
const MAX_COMPARISONS: usize = 16;

/// Stores equal corners once, in the order of first use, which suits the GPU's vertex fetch. Only corners
/// at the same numbered point are compared, which is much quicker and smaller than hashing them all.
pub struct Welder<'a> {
    vertices: &'a mut Vec<Vertex>,
    first: usize,
    /// For each point its newest vertex, counted from 1 so that the list starts as untouched zero pages.
    newest: Vec<Option<NonZeroU32>>,
    /// For each vertex, the one before it at the same point.
    older: Vec<Option<NonZeroU32>>,
}

impl<'a> Welder<'a> {
    /// Appends to `vertices`.
    pub fn new(vertices: &'a mut Vec<Vertex>, points: usize) -> Self {
        Self { first: vertices.len(), vertices, newest: vec![None; points], older: Vec::new() }
    }

    /// The indices of the vertices at `point`, newest first.
    pub fn at(&self, point: usize) -> impl Iterator<Item = u32> {
        iter::successors(self.newest[point], |nth| self.older[nth.get() as usize - 1])
            .map(|nth| self.first as u32 + nth.get() - 1)
    }

    #[inline]
    pub fn add(&mut self, point: usize, vertex: Vertex) -> u32 {
        self.find(point, vertex, |_| true).unwrap_or_else(|| self.push(point, vertex))
    }

    /// An equal vertex, whose index `suits` too.
    #[inline]
    pub fn find(&self, point: usize, vertex: Vertex, suits: impl Fn(u32) -> bool) -> Option<u32> {
        let bits = cast::<Vertex, [u32; 9]>;
        let is_same = |&index: &u32| bits(self.vertices[index as usize]) == bits(vertex) && suits(index);
        self.at(point).take(MAX_COMPARISONS).find(is_same)
    }

    /// Stores a vertex even if it is known.
    #[inline]
    pub fn push(&mut self, point: usize, vertex: Vertex) -> u32 {
        self.older.push(self.newest[point]);
        self.newest[point] = NonZeroU32::new(self.older.len() as u32);
        self.vertices.push(vertex);
        self.vertices.len() as u32 - 1
    }
}

/// Items that start with a position, as `meshopt` takes them.
pub fn positions_of<T: Pod>(items: &[T]) -> VertexDataAdapter<'_> {
    VertexDataAdapter::new(cast_slice(items), size_of::<T>(), 0).expect("a slice holds whole items")
}

/// For each item, the first with the same position. Files repeat positions along seams.
pub fn points_of<T: Pod>(items: &[T]) -> Vec<u32> {
    meshopt::generate_position_remap(&positions_of(items))
}

/// Linear colour and opacity, as [`Vertex::color`] stores them.
pub fn packed_color(linear: Vec4) -> [u8; 4] {
    let stored = linear.truncate().map(f32::sqrt).extend(linear.w);
    stored.to_array().map(|channel| (channel * 255.0).round() as u8)
}
