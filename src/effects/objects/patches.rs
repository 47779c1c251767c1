//! Bézier patches whose control points move.

use std::rc::Rc;

use glam::Vec4;

use crate::frame::{Frame, Kernel, Setup};
use crate::geometry::Vertex;
use crate::geometry::shapes::Patches;
use crate::gpu::{Buffer, Result};
use crate::sets;
use crate::shaders::{BezierPush, PatchVertex, objects};
use crate::techniques::Mesh;
use crate::world::Asset;

const _: () = assert!(size_of::<PatchVertex>() == size_of::<Vertex>());

pub struct AnimatedPatches {
    patches: Patches,
    net: Vec<Vec4>,
    buffer: Rc<Buffer>,
    push: BezierPush,
    evaluate: Kernel,
}

impl AnimatedPatches {
    pub fn new(setup: &Setup, patches: &Patches, asset: &Asset, mesh: &Mesh) -> Result<Self> {
        let push =
            BezierPush { size: patches.size(), vertex_count: asset.model.meshes[0].vertices.len() as u32 };
        let buffer = Buffer::storage::<Vec4>(setup.gpu, "control points", push.size.element_product())?;
        let evaluate = setup.kernel(
            &objects::PATCHES_COMP,
            &sets::objects::Patches { vertices: &mesh.vertices, net: &buffer },
        )?;
        Ok(Self { patches: patches.clone(), net: Vec::new(), buffer, push, evaluate })
    }

    pub fn record(&mut self, frame: &mut Frame) {
        self.patches.net_at(frame.moment.time, &mut self.net);
        frame.transfer("move").update(&self.buffer, &self.net);
        frame.compute("move").dispatch(&self.evaluate, &self.push, [self.push.vertex_count, 1, 1]);
    }
}
