//! The kinds of undergrowth: how closely each stands, how large it is, and how far away it is drawn.

use glam::{IVec2, Vec2};

use super::{deadwood, plants, stones};
use crate::shaders::undergrowth::*;
use crate::techniques::botany::{Canvas, PlantMesh};
use crate::world::Rng;

pub const LONGEST_RANGE: f32 = 400.0;

/// Adds a mesh for near by, or one with the same outline for far away.
type Grow = fn(&mut PlantMesh, &mut Rng, bool);

pub struct Kind {
    grow: Grow,
    /// Between the cells of its grid, at a density of 1.
    pub cell_metres: f32,
    /// Its share of the longest range.
    reach: f32,
    /// Metres for each unit of its mesh: the least and the most.
    pub sizes: Vec2,
    /// What lies flat has no shadow that a shadow map could hold.
    pub casts: bool,
}

impl Kind {
    pub fn of(kind: u32) -> Self {
        let (grow, cell_metres, reach, sizes, casts): (Grow, _, _, _, _) = match kind {
            KIND_FERN => (plants::fern, 1.2, 0.33, [0.6, 1.25], true),
            KIND_HERBS => (plants::herbs, 0.75, 0.19, [0.7, 1.1], false),
            KIND_BLUEBERRY => (plants::blueberry, 1.25, 0.33, [0.5, 1.25], true),
            KIND_DEVILS_CLUB => (plants::devils_club, 2.4, 0.38, [1.0, 1.8], true),
            KIND_WILLOW => (plants::willow, 3.2, 1.0, [1.7, 4.0], true),
            KIND_SAPLING => (plants::sapling, 4.5, 0.8, [1.0, 5.5], true),
            KIND_SNAG => (plants::snag, 6.0, 0.6, [9.0, 18.0], true),
            KIND_WRACK => (plants::wrack, 0.7, 0.19, [0.35, 0.7], false),
            KIND_HUMMOCK => (stones::hummock, 1.9, 0.25, [0.4, 1.1], false),
            KIND_STUMP => (deadwood::stump, 11.0, 0.42, [0.6, 1.3], true),
            KIND_LOG => (deadwood::log, 7.5, 0.5, [2.2, 5.5], true),
            KIND_STICKS => (deadwood::sticks, 1.6, 0.14, [0.6, 1.2], false),
            KIND_BOULDER => (stones::boulder, 11.0, 0.62, [0.4, 1.4], true),
            KIND_DRIFTWOOD => (deadwood::driftwood, 5.0, 0.54, [0.8, 2.8], true),
            KIND_ROCK => (stones::rock, 2.3, 0.54, [0.14, 0.5], true),
            KIND_COBBLES => (stones::cobbles, 1.2, 0.28, [0.7, 1.15], true),
            _ => (stones::pebbles, 0.48, 0.1, [0.42, 0.58], false),
        };
        Self { grow, cell_metres, reach, sizes: sizes.into(), casts }
    }

    /// Its share of this `undergrowth.range`. What is small loses the most of it as the range shrinks: it is the most
    /// numerous, and the least missed.
    pub fn share_of(&self, range: f32) -> f32 {
        self.reach * (range / LONGEST_RANGE).powf(1.0 - self.reach)
    }

    pub fn grow(&self, mesh: &mut PlantMesh, kind: u32, is_near: bool) {
        (self.grow)(mesh, &mut Rng::new(IVec2::X, kind), is_near);
    }
}

pub fn paint(layer: u32, canvas: &mut Canvas) {
    match layer {
        SKIN_FROND => canvas.frond(),
        SKIN_WHORLS => canvas.whorls(),
        SKIN_SPRIG => canvas.sprig(4, 0.1),
        SKIN_PALMATE => canvas.palmate_leaf(),
        SKIN_NEEDLES => canvas.needles(6, 0.022, 0.07),
        SKIN_WRACK => canvas.wrack(),
        SKIN_BARK => canvas.plates(Vec2::new(0.026, 0.065)),
        _ => canvas.plates(Vec2::new(0.016, 0.4)),
    }
}
