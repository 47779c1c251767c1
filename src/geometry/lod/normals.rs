//! Mends the normals of a simplified mesh. A collapse may hand a rod's side the normal of its end, and the whole
//! side would then be shaded as if it were seen edge-on.

use glam::Vec3;

use super::split::Chunk;
use crate::geometry::{Extras, Vertex};

/// The cosine of the widest angle between a vertex's normal and its triangle's.
const LEAST_AGREEMENT: f32 = 0.35;

pub struct Normals<'a> {
    chunk: &'a Chunk,
    /// Whether each vertex agreed with all its triangles at full detail. Foliage often does not, on purpose.
    is_trusted: Vec<bool>,
    /// The vertices that are added, each with the one that it is a copy of.
    copies: Vec<(u32, Vertex)>,
}

impl<'a> Normals<'a> {
    pub fn new(chunk: &'a Chunk) -> Self {
        let mut normals = Self { chunk, is_trusted: vec![true; chunk.vertices.len()], copies: Vec::new() };
        for triangle in &chunk.triangles {
            for &index in triangle {
                normals.is_trusted[index as usize] &= normals.disagreement(triangle, index).is_none();
            }
        }
        normals
    }

    /// A corner that disagrees with its triangle becomes a new vertex, with the triangle's normal.
    pub fn mend(&mut self, triangle: [u32; 3]) -> [u32; 3] {
        triangle.map(|index| {
            match self.disagreement(&triangle, index).filter(|_| self.is_trusted[index as usize]) {
                Some(normal) => self.add(index, Vertex { normal, ..self.chunk.vertices[index as usize] }),
                None => index,
            }
        })
    }

    /// A new vertex like `index`, unless `place` leaves that where it is.
    pub fn moved(&mut self, index: u32, place: impl Fn(Vec3) -> Option<Vec3>) -> u32 {
        let own = self.chunk.vertices.get(index as usize).map(|&vertex| (index, vertex));
        let (source, vertex) = own.unwrap_or_else(|| self.copies[index as usize - self.chunk.vertices.len()]);
        place(vertex.position).map_or(index, |position| self.add(source, Vertex { position, ..vertex }))
    }

    fn add(&mut self, source: u32, vertex: Vertex) -> u32 {
        self.copies.push((source, vertex));
        (self.vertex_count() - 1) as u32
    }

    pub fn vertex_count(&self) -> usize {
        self.chunk.vertices.len() + self.copies.len()
    }

    /// The chunk's, and then the new ones.
    pub fn into_vertices(self) -> (Vec<Vertex>, Extras) {
        let Chunk { vertices, extras, .. } = self.chunk;
        let copies = self.copies.iter().map(|copy| copy.1);
        let sources: Vec<_> =
            (0..vertices.len() as u32).chain(self.copies.iter().map(|copy| copy.0)).collect();
        (vertices.iter().copied().chain(copies).collect(), extras.select(&sources))
    }

    /// The triangle's normal, if that vertex's is too far from it.
    fn disagreement(&self, triangle: &[u32; 3], index: u32) -> Option<Vec3> {
        let [a, b, c] = triangle.map(|index| self.chunk.vertices[index as usize].position.as_dvec3());
        let facet = (b - a).cross(c - a).try_normalize()?.as_vec3();
        (facet.dot(self.chunk.vertices[index as usize].normal) < LEAST_AGREEMENT).then_some(facet)
    }
}
