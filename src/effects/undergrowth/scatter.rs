//! Each kind's grid and lists, and the compute pass that fills those in every frame.

use std::f32::consts::PI;
use std::rc::Rc;

use glam::{Vec2, Vec3Swizzles, Vec4};

use super::kinds::Kind;
use super::{DENSITY, RANGE, SHADOWS};
use crate::frame::{Frame, Kernel, Setup};
use crate::gpu::{Buffer, Image, Result};
use crate::sets;
use crate::shaders::undergrowth::{self, KIND_COUNT, LISTS_PER_KIND};
use crate::shaders::{DrawCommand, Growth, GrowthDrawPush, GrowthScatterPush};
use crate::techniques::IndirectDraws;
use crate::techniques::botany::PlantMesh;

pub struct Scatter {
    pub growths: Rc<Buffer>,
    pub draws: IndirectDraws,
    /// By kind.
    pub grids: Vec<GrowthScatterPush>,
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
            let grid = GrowthScatterPush { kind: index, first: room, bounds, ..grid_of(&kind, setup) };
            empty.extend([&near, &far, &far].map(DrawCommand::of));
            room += LISTS_PER_KIND * grid.capacity;
            grids.push(grid);
        }
        let growths = Buffer::storage::<Growth>(
            setup.gpu,
            "undergrowth (undergrowth.range, undergrowth.density)",
            room,
        )?;
        let draws = IndirectDraws::new(setup.gpu, "undergrowth draws", &empty)?;
        let bindings = sets::undergrowth::Scatter { growths: &growths, draws: &draws.buffer, overhead };
        Ok(Self { kernel: setup.kernel(&undergrowth::SCATTER_COMP, &bindings)?, growths, draws, grids })
    }

    pub fn run(&self, frame: &mut Frame, overhead_map: Vec4) {
        let eye = frame.camera.eye.xz();
        let dispatches = self.grids.iter().map(|grid| {
            let cells = eye / f64::from(grid.cell_metres);
            let (eye_cell, eye_in_cell) = (cells.floor().as_ivec2(), (cells - cells.floor()).as_vec2());
            (
                GrowthScatterPush { overhead_map, eye_cell, eye_in_cell, ..*grid },
                grid.cells_across.pow(2) as u32,
            )
        });
        self.draws.reset(frame, "scatter");
        frame.compute("scatter").dispatch_each(&self.kernel, dispatches);
    }

    pub fn push_for(&self, kind: u32, list: u32, view: u32) -> GrowthDrawPush {
        let grid = &self.grids[kind as usize];
        GrowthDrawPush { kind, list, first: grid.first + list * grid.capacity, view, height: grid.bounds.y }
    }
}

fn grid_of(kind: &Kind, setup: &Setup) -> GrowthScatterPush {
    let (density, range) = (setup.settings.get(&DENSITY), kind.reach * setup.settings.get(&RANGE));
    let cell_metres = kind.cell_metres / density.max(1e-6).sqrt();
    let cells = range / cell_metres;
    GrowthScatterPush {
        sizes: kind.sizes,
        cells_across: if density > 0.0 { 2 * cells.ceil() as i32 + 1 } else { 0 },
        cell_metres,
        range,
        shadow_range: if kind.casts { kind.reach * setup.settings.get(&SHADOWS) } else { 0.0 },
        tree_density: setup.world.scene.forest.as_ref().map_or(0.0, |forest| forest.density),
        // A list has room for every cell that could be near enough, so none can overflow.
        capacity: (PI * (cells + 1.5).powi(2)) as u32,
        ..GrowthScatterPush::default()
    }
}
