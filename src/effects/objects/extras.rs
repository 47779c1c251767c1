//! The tangents and the further texture coordinates of all meshes, in one buffer that vertex shaders read for
//! themselves. Few meshes have any, so they are no part of the vertex format.

use std::rc::Rc;

use ash::vk::BufferUsageFlags;

use super::catalogue::offsets_of;
use crate::frame::Setup;
use crate::gpu::{Buffer, Result};

pub struct Extras {
    pub buffer: Rc<Buffer>,
    /// By asset and mesh: what to add to a vertex's index times the stride, and that stride, in words.
    pub places: Vec<Vec<(i32, u32)>>,
}

impl Extras {
    /// Each vertex has a word for its tangent, and two for each further set of coordinates.
    pub fn new(setup: &Setup) -> Result<Self> {
        let (mut words, mut places) = (Vec::<u32>::new(), Vec::new());
        for model in setup.world.assets.iter().map(|asset| &asset.model) {
            let mut own = Vec::new();
            for (mesh, (first_vertex, _)) in model.meshes.iter().zip(offsets_of(&model.meshes)) {
                let (tangents, uv_sets) = (&mesh.extras.tangents, &mesh.extras.uv_sets);
                let stride = 1 + 2 * uv_sets.len() as u32;
                own.push((
                    (words.len() as u32).wrapping_sub(first_vertex.wrapping_mul(stride)) as i32,
                    stride,
                ));
                for vertex in (0..mesh.vertices.len()).take_while(|_| tangents.len() + uv_sets.len() > 0) {
                    words.push(tangents.get(vertex).map_or(0, |&tangent| bytemuck::cast(tangent)));
                    words.extend(uv_sets.iter().flat_map(|set| set[vertex].to_array().map(f32::to_bits)));
                }
            }
            places.push(own);
        }
        let buffer =
            Buffer::upload(setup.gpu, "tangents and uv sets", &words, BufferUsageFlags::STORAGE_BUFFER)?;
        Ok(Self { buffer, places })
    }
}
