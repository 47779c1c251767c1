//! Keeps the ground map centred on the eye. Terrain, shadows and water all read it, so it is none of theirs.

use glam::{IVec2, Vec3Swizzles};

use crate::frame::{Frame, Kernel, Scroll, Setup};
use crate::gpu::Result;
use crate::shaders::common::GROUND_LEVELS;
use crate::shaders::{GroundPush, base};

/// Invocations in a row of the dispatch, which stays far below any device's limit.
const ROW: u32 = 512;

pub struct GroundMap {
    levels: [Scroll; GROUND_LEVELS as usize],
    fill: Kernel,
}

impl GroundMap {
    pub fn new(setup: &Setup) -> Result<Self> {
        let maps = &setup.shared.maps;
        let fill = setup
            .kernel(&base::GROUND_COMP, &[maps.ground_heights.written(), maps.ground_surfaces.written()])?;
        let levels = [Scroll::new(maps.ground_heights.size().x); _];
        Ok(Self { levels, fill })
    }

    pub fn update(&mut self, frame: &mut Frame) {
        let eye: IVec2 = frame.view.eye.xz().floor().as_ivec2();
        for (level, scroll) in (0..).zip(&mut self.levels) {
            for strip in scroll.center_on(eye >> level) {
                let push = GroundPush { corner: strip.corner, size: strip.size, level };
                frame.compute("ground").dispatch(
                    &self.fill,
                    &push,
                    [ROW, strip.size.element_product().div_ceil(ROW), 1],
                );
            }
        }
    }
}
