//! Meshes on the device, and the indirect draws that culling shaders count into.

use std::ops::Range;
use std::rc::Rc;

use ash::vk::BufferUsageFlags as Usage;
use bytemuck::Pod;

use super::Frame;
use crate::gpu::{Access, Buffer, Commands, Gpu, Pass, Result};
use crate::shaders::DrawCommand;

pub struct Mesh {
    pub vertices: Rc<Buffer>,
    indices: Rc<Buffer>,
}

impl Mesh {
    pub fn upload(gpu: &Rc<Gpu>, name: &str, vertices: &[impl Pod], indices: &[u32]) -> Result<Self> {
        Self::gather(gpu, name, &[vertices], &[indices], Usage::empty())
    }

    /// Several meshes, one after the other. `usage` is whatever else the vertices are for.
    pub fn gather(
        gpu: &Rc<Gpu>,
        name: &str,
        vertices: &[&[impl Pod]],
        indices: &[&[u32]],
        usage: Usage,
    ) -> Result<Self> {
        Ok(Self {
            vertices: Buffer::gather(
                gpu,
                &format!("{name} vertices"),
                vertices,
                usage | Usage::VERTEX_BUFFER,
            )?,
            indices: Buffer::gather(gpu, &format!("{name} indices"), indices, Usage::INDEX_BUFFER)?,
        })
    }

    pub fn bind(&self, cmd: &mut Commands) {
        cmd.vertices(&self.vertices).indices(&self.indices);
    }
}

pub struct IndirectDraws {
    pub buffer: Rc<Buffer>,
    /// The same commands with nothing counted yet.
    empty: Rc<Buffer>,
}

impl IndirectDraws {
    pub fn new(gpu: &Rc<Gpu>, name: &str, empty: &[DrawCommand]) -> Result<Self> {
        let usage = Usage::STORAGE_BUFFER | Usage::INDIRECT_BUFFER;
        Ok(Self {
            buffer: Buffer::new::<DrawCommand>(gpu, name, empty.len() as u32, usage)?,
            empty: Buffer::upload(gpu, &format!("{name}, empty"), empty, Usage::empty())?,
        })
    }

    pub fn reset(&self, frame: &mut Frame, pass: &'static str) {
        frame
            .transfer(pass)
            .buffer(&self.empty, Access::TransferRead)
            .buffer(&self.buffer, Access::TransferWrite)
            .run(|cmd| cmd.copy(&self.empty, &self.buffer));
    }
}

impl DrawCommand {
    /// No instances yet of a part of a mesh.
    pub fn of(indices: &Range<u32>) -> Self {
        Self { index_count: indices.len() as u32, first_index: indices.start, ..Self::default() }
    }
}

impl Pass<'_> {
    pub fn mesh(self, mesh: &Mesh) -> Self {
        self.buffer(&mesh.vertices, Access::Geometry).buffer(&mesh.indices, Access::Geometry)
    }

    pub fn indirect(self, draws: &IndirectDraws) -> Self {
        self.buffer(&draws.buffer, Access::Indirect)
    }
}
