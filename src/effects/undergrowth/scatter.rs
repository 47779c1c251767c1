//! Each kind's grid and lists, and the compute pass that fills those in every frame.

use std::f32::consts::PI;
use std::rc::Rc;

use glam::{Vec2, Vec3Swizzles, Vec4};

use super::kinds::Kind;
use super::{DENSITY, RANGE, SHADOWS};
use crate::frame::{Frame, Kernel, Setup};
use crate::gpu::{Buffer, Image, Result};
use crate::sets;
use crate::shaders::undergrowth::{self, KIND_COUNT, NEAR_GROWTH_END};
use crate::shaders::{DrawCommand, Growth, GrowthDrawPush, GrowthGrid, GrowthScatterPush};
use crate::techniques::botany::PlantMesh;
use crate::techniques::{IndirectDraws, Jobs};

pub struct Scatter {
    pub growths: Rc<Buffer>,
    pub draws: IndirectDraws,
    /// By kind.
    pub grids: Vec<GrowthGrid>,
    grid_buffer: Rc<Buffer>,
    jobs: Jobs,
    kernel: Kernel,
}

impl Scatter {
    /// Adds every kind to `mesh`.
    pub fn new(setup: &Setup, mesh: &mut PlantMesh, overhead: &Rc<Image>) -> Result<Self> {
        let (mut grids, mut empty, mut room) = (Vec::new(), Vec::new(), 0);
        for index in 0..KIND_COUNT {
            let kind = Kind::of(index);
            let [near, far] = [true, false].map(|is_near| mesh.part(|mesh| kind.grow(mesh, index, is_near)));
            let reaches = mesh.positions(&near).map(|point| Vec2::new(point.xz().length(), point.y));
            let bounds = reaches.fold(Vec2::ZERO, Vec2::max);
            let grid = grid_of(&kind, setup);
            // A list has room for every cell that could be near enough, so none can overflow.
            let [near_first, far_first, casting_first] =
                [NEAR_GROWTH_END * grid.range, grid.range, grid.shadow_range.min(grid.range)].map(|metres| {
                    let end = room + (PI * (metres / grid.cell_metres + 1.5).powi(2)) as u32;
                    std::mem::replace(&mut room, end)
                });
            empty.extend([&near, &far, &far].map(DrawCommand::of));
            grids.push(GrowthGrid { kind: index, bounds, near_first, far_first, casting_first, ..grid });
        }
        let growths = Buffer::storage::<Growth>(
            setup.gpu,
            "undergrowth (undergrowth.range, undergrowth.density)",
            room,
        )?;
        let draws = IndirectDraws::new(setup.gpu, "undergrowth draws", &empty)?;
        let grid_buffer = Buffer::storage::<GrowthGrid>(setup.gpu, "undergrowth grids", KIND_COUNT)?;
        let cells = grids.iter().map(|grid| grid.cells_across.pow(2) as u32);
        let jobs = Jobs::new(setup.gpu, "undergrowth jobs", cells)?;
        let bindings = sets::undergrowth::Scatter {
            growths: &growths,
            draws: &draws.buffer,
            grids: &grid_buffer,
            workgroups: &jobs.workgroups,
            overhead,
        };
        let kernel = setup.kernel(&undergrowth::SCATTER_COMP, &bindings)?;
        Ok(Self { growths, draws, grids, grid_buffer, jobs, kernel })
    }

    pub fn run(&mut self, frame: &mut Frame, overhead_map: Vec4) {
        for grid in &mut self.grids {
            let cells = frame.camera.eye.xz() / f64::from(grid.cell_metres);
            (grid.eye_cell, grid.eye_in_cell) = (cells.floor().as_ivec2(), (cells - cells.floor()).as_vec2());
        }
        self.draws.reset(frame, "scatter");
        frame.transfer("scatter").update(&self.grid_buffer, &self.grids);
        let push = GrowthScatterPush { overhead_map };
        frame.compute("scatter").dispatch_groups(&self.kernel, &push, self.jobs.groups);
    }

    pub fn push_for(&self, kind: u32, list: u32, view: u32) -> GrowthDrawPush {
        let grid = &self.grids[kind as usize];
        GrowthDrawPush {
            kind,
            list,
            first: [grid.near_first, grid.far_first, grid.casting_first][list as usize],
            view,
            height: grid.bounds.y,
        }
    }
}

fn grid_of(kind: &Kind, setup: &Setup) -> GrowthGrid {
    let share = kind.share_of(setup.settings.get(&RANGE));
    let (density, range) = (setup.settings.get(&DENSITY), share * setup.settings.get(&RANGE));
    let cell_metres = kind.cell_metres / density.max(1e-6).sqrt();
    let cells = range / cell_metres;
    GrowthGrid {
        sizes: kind.sizes,
        cells_across: if density > 0.0 { 2 * cells.ceil() as i32 + 1 } else { 0 },
        cell_metres,
        range,
        shadow_range: if kind.casts { share * setup.settings.get(&SHADOWS) } else { 0.0 },
        tree_density: setup.world.scene.forest.as_ref().map_or(0.0, |forest| forest.density),
        ..GrowthGrid::default()
    }
}
