//! The trees within range, kept by tile and planted as tiles come into range.

use std::rc::Rc;

use glam::{IVec2, UVec2, Vec3Swizzles};

use crate::frame::{Frame, Kernel, Setup};
use crate::gpu::{Buffer, Result};
use crate::sets;
use crate::shaders::common::TREE_CELL_METRES;
use crate::shaders::trees::{self, TILE_METRES};
use crate::shaders::{TreePlacePush, TreeTile};
use crate::techniques::Scroll;

pub struct Planting {
    pub tiles: Rc<Buffer>,
    pub trees: Rc<Buffer>,
    pub tiles_across: u32,
    /// The most trees that a tile can hold.
    pub tile_capacity: u32,
    density: f32,
    scroll: Scroll,
    place: Kernel,
}

impl Planting {
    pub fn new(setup: &Setup, range: f32, density: f32) -> Result<Self> {
        let tiles_across = 2 * (range / TILE_METRES as f32).ceil() as u32 + 1;
        let tile_capacity = (TILE_METRES / TREE_CELL_METRES).pow(2) as u32 * (density.ceil() as u32).max(1);
        let tiles = Buffer::storage::<TreeTile>(setup.gpu, "tree tiles", tiles_across.pow(2))?;
        let trees = Buffer::storage::<UVec2>(
            setup.gpu,
            "planted trees (trees.range, trees.density)",
            tiles_across.pow(2) * tile_capacity,
        )?;
        let place = setup.kernel(&trees::PLACE_COMP, &sets::trees::Place { tiles: &tiles, trees: &trees })?;
        Ok(Self {
            tiles,
            trees,
            tiles_across,
            tile_capacity,
            density,
            scroll: Scroll::new(tiles_across),
            place,
        })
    }

    pub fn follow_eye(&mut self, frame: &mut Frame) {
        for strip in self.scroll.center_on(eye_tile(frame)) {
            let push = TreePlacePush {
                first_tile: strip.corner,
                first_slot: self.slot(strip.corner).as_uvec2(),
                tiles_across: self.tiles_across,
                tile_capacity: self.tile_capacity,
                density: self.density,
            };
            frame.compute("plant").dispatch_groups(&self.place, &push, strip.size.extend(1));
        }
    }

    pub fn eye_slot(&self, frame: &Frame) -> IVec2 {
        self.slot(eye_tile(frame))
    }

    fn slot(&self, tile: IVec2) -> IVec2 {
        tile.rem_euclid(IVec2::splat(self.tiles_across as i32))
    }
}

fn eye_tile(frame: &Frame) -> IVec2 {
    (frame.camera.eye.xz() / f64::from(TILE_METRES)).floor().as_ivec2()
}
