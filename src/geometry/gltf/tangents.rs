//! The tangents that glTF asks for where a file has none: Mikkelsen, "Simulation of Wrinkled Surfaces Revisited", 2008.
//! Normal maps are baked against these.

use bevy_mikktspace::{Geometry, TangentSpace, generate_tangents};
use glam::Vec4;

use crate::geometry::{Tangent, Vertex};

/// A mesh this fine is shaded as well by the frame that each pixel derives, and would take long.
pub const MAX_TRIANGLES: usize = 500_000;

struct Corners<'a> {
    vertices: &'a [Vertex],
    tangents: Vec<Tangent>,
}

/// One for each corner. `corners` has three for each triangle, with the normal map's coordinates.
pub fn mikktspace(corners: &[Vertex]) -> Vec<Tangent> {
    let mut geometry = Corners { vertices: corners, tangents: vec![Tangent::default(); corners.len()] };
    // A corner that is left without one gets the pixel's own frame.
    _ = generate_tangents(&mut geometry);
    geometry.tangents
}

impl Geometry for Corners<'_> {
    fn num_faces(&self) -> usize {
        self.vertices.len() / 3
    }

    fn num_vertices_of_face(&self, _: usize) -> usize {
        3
    }

    fn position(&self, face: usize, corner: usize) -> [f32; 3] {
        self.vertices[3 * face + corner].position.into()
    }

    fn normal(&self, face: usize, corner: usize) -> [f32; 3] {
        self.vertices[3 * face + corner].normal.into()
    }

    /// The algorithm's v points up.
    fn tex_coord(&self, face: usize, corner: usize) -> [f32; 2] {
        let uv = self.vertices[3 * face + corner].uv;
        [uv.x, 1.0 - uv.y]
    }

    fn set_tangent(&mut self, space: Option<TangentSpace>, face: usize, corner: usize) {
        if let Some(tangent) = space.map(|space| Vec4::from(space.tangent_encoded())) {
            self.tangents[3 * face + corner] = Tangent::new(tangent.truncate(), tangent.w);
        }
    }
}
