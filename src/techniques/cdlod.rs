//! Continuous distance-dependent level of detail (CDLOD): square patches that tile the land or the sea, selected and
//! culled on the GPU. See `shaders/common/cdlod.glsl`.

use std::rc::Rc;

use ash::vk::BufferUsageFlags;
use glam::UVec3;

use super::IndirectDraws;
use crate::frame::{Frame, Kernel, Setup};
use crate::gpu::{Access, Buffer, Commands, Pass, Result};
use crate::sets;
use crate::shaders::common::{
    self, CAMERA_VIEW, MAX_LANES, OCCLUSION_NONE, OCCLUSION_SECOND_PHASE, PATCH_CELLS, VIEW_RANGE,
};
use crate::shaders::{DrawCommand, Patch, PatchPush};

pub struct Cdlod {
    /// For the vertex shader.
    pub selected: Rc<Buffer>,
    seen: Rc<Buffer>,
    draws: IndirectDraws,
    indices: Rc<Buffer>,
    select: Kernel,
    /// The selection's invocations: patches in x and in z, and LODs.
    candidates: UVec3,
    push: PatchPush,
}

impl Cdlod {
    /// `reach` is each LOD's range, in that LOD's grid cells.
    pub fn land(setup: &Setup, reach: f32) -> Result<Self> {
        Self::new(setup, "land", MAX_LANES, PatchPush { reach, finest_level: 1, ..PatchPush::default() })
    }

    pub fn sea(setup: &Setup, reach: f32) -> Result<Self> {
        Self::new(setup, "sea", 1, PatchPush { reach, finest_level: 0, is_sea: 1, ..PatchPush::default() })
    }

    fn new(setup: &Setup, name: &str, lanes: u32, push: PatchPush) -> Result<Self> {
        let coarsest_level = (VIEW_RANGE / push.reach).log2().ceil() as i32;
        // A patch is chosen when its parent is in reach, so it may itself lie two patches further out.
        let across = (2 * (push.reach as u32 / PATCH_CELLS + 4))
            .next_multiple_of(common::CDLOD_SELECT_COMP.workgroup[0]);
        let candidates = UVec3::new(across, across, (coarsest_level - push.finest_level + 1) as u32);
        let push = PatchPush { coarsest_level, capacity: candidates.element_product(), ..push };

        let indices = grid_indices();
        let empty = vec![DrawCommand::of(&(0..indices.len() as u32)); lanes as usize];
        let draws = IndirectDraws::new(setup.gpu, &format!("{name} draws"), &empty)?;
        let selected =
            Buffer::storage::<Patch>(setup.gpu, &format!("{name} patches"), push.capacity * lanes)?;
        let seen = Buffer::storage::<u32>(
            setup.gpu,
            &format!("{name} patches seen"),
            across.next_power_of_two().pow(2) * candidates.z,
        )?;
        Ok(Self {
            indices: Buffer::upload(
                setup.gpu,
                &format!("{name} patch indices"),
                &indices,
                BufferUsageFlags::INDEX_BUFFER,
            )?,
            select: setup.kernel(
                &common::CDLOD_SELECT_COMP,
                &sets::common::CdlodSelect {
                    selected: &selected,
                    draws: &draws.buffer,
                    seen: &seen,
                    hi_z: &setup.frame_set.hi_z,
                },
            )?,
            selected,
            seen,
            draws,
            candidates,
            push,
        })
    }

    /// Declares what `draw` reads outside its shaders.
    pub fn declare<'a>(&self, pass: Pass<'a>) -> Pass<'a> {
        pass.indirect(&self.draws).buffer(&self.indices, Access::Geometry)
    }

    /// Draws one of the views that were last selected for.
    pub fn draw(&self, cmd: &mut Commands, lane: u32) {
        // Both phases of occlusion culling serve the camera.
        let view = (self.push.view + lane).min(CAMERA_VIEW);
        cmd.push(&PatchPush { view, lane, ..self.push })
            .indices(&self.indices)
            .draw_indexed_indirect(&self.draws.buffer, lane);
    }

    pub fn select(&mut self, frame: &mut Frame, first_view: u32, lane_count: u32) {
        let occlusion = if first_view == CAMERA_VIEW { frame.occlusion() } else { OCCLUSION_NONE };
        self.start(
            frame,
            PatchPush { view: first_view, lane_count, occlusion, goes_by_seen: 0, ..self.push },
        );
    }

    /// Lane 0 gets what the camera saw in the last frame, or everything after a cut.
    pub fn select_first_phase(&mut self, frame: &mut Frame) {
        if frame.age == 0 {
            frame.transfer("select").fill(&self.seen, 1);
        }
        self.start(
            frame,
            PatchPush {
                view: CAMERA_VIEW,
                lane_count: 1,
                occlusion: OCCLUSION_NONE,
                goes_by_seen: 1,
                ..self.push
            },
        );
    }

    /// Lane 1 gets what the first phase has missed.
    pub fn select_second_phase(&self, frame: &mut Frame) {
        let push = PatchPush { occlusion: OCCLUSION_SECOND_PHASE, ..self.push };
        frame.compute("select").dispatch(&self.select, &push, self.candidates);
    }

    fn start(&mut self, frame: &mut Frame, push: PatchPush) {
        self.push = push;
        let is_sea = self.push.is_sea == 1;
        self.push.eye_height =
            if is_sea { frame.camera.eye.y.abs() as f32 } else { frame.camera.height_above_ground };

        self.draws.reset(frame, "select");
        frame.compute("select").dispatch(&self.select, &self.push, self.candidates);
    }
}

/// Every diagonal runs the way that vertices morph.
fn grid_indices() -> Vec<u32> {
    let row = PATCH_CELLS + 1;
    let corners = (0..PATCH_CELLS).flat_map(|z| (0..PATCH_CELLS).map(move |x| z * row + x));
    corners.flat_map(|at| [at, at + row, at + row + 1, at, at + row + 1, at + 1]).collect()
}
