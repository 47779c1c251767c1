//! The four species, each as it grows in the open and in a stand. A model is one unit tall, and has three meshes with
//! the same outline.

use std::ops::Range;

use glam::{IVec2, Vec2, Vec3Swizzles};

use super::birch;
use super::conifer::Conifer;
use crate::shaders::trees::*;
use crate::techniques::botany::{Canvas, PlantMesh};
use crate::world::Rng;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Lod {
    Close,
    Fine,
    Coarse,
}

pub struct Model {
    /// The indices of each `Lod`.
    pub lods: [Range<u32>; 3],
    pub crown_radius: f32,
}

pub struct Models {
    pub mesh: PlantMesh,
    pub all: [Model; MODEL_COUNT as usize],
}

const SITKA_SPRUCE: Conifer = Conifer {
    whorls: 27,
    crown_base: 0.14,
    crown_radius: 0.215,
    taper: 0.85,
    droop: -0.4,
    sag: 0.11,
    raggedness: 0.42,
    has_dead_branches: false,
    layer: NEEDLE_LAYER,
};
const WESTERN_HEMLOCK: Conifer = Conifer {
    whorls: 25,
    crown_base: 0.18,
    crown_radius: 0.23,
    taper: 0.72,
    droop: -0.48,
    sag: -0.08,
    raggedness: 0.5,
    layer: FROND_LAYER,
    ..SITKA_SPRUCE
};
const BOG_SPRUCE: Conifer = Conifer {
    whorls: 29,
    crown_base: 0.13,
    crown_radius: 0.145,
    taper: 0.55,
    droop: -0.75,
    raggedness: 0.55,
    ..SITKA_SPRUCE
};

impl Models {
    pub fn grow() -> Self {
        let mut mesh = PlantMesh::default();
        let all = std::array::from_fn(|model| {
            let lods = [Lod::Close, Lod::Fine, Lod::Coarse]
                .map(|lod| mesh.part(|mesh| grow(mesh, model as u32, lod)));
            let reaches =
                lods[1..].iter().flat_map(|part| mesh.positions(part)).map(|point| point.xz().length());
            Model { crown_radius: reaches.fold(0.0, f32::max), lods }
        });
        Self { mesh, all }
    }

    pub fn indices(&self, model: u32, lod: Lod) -> &Range<u32> {
        &self.all[model as usize].lods[lod as usize]
    }
}

fn grow(mesh: &mut PlantMesh, model: u32, lod: Lod) {
    let rng = &mut Rng::new(IVec2::ZERO, model);
    let conifer = match model % SPECIES_COUNT {
        SPRUCE => SITKA_SPRUCE,
        HEMLOCK => WESTERN_HEMLOCK,
        BLACK_SPRUCE => BOG_SPRUCE,
        _ => return birch::grow(mesh, rng, lod),
    };
    if model < SPECIES_COUNT { conifer } else { conifer.in_a_stand() }.grow(mesh, rng, lod);
}

pub fn paint(layer: u32, canvas: &mut Canvas) {
    match layer {
        NEEDLE_LAYER => canvas.needles(9, 0.02, 0.042),
        FROND_LAYER => canvas.needles(12, 0.014, 0.032),
        TWIG_LAYER => canvas.needles(5, 0.021, 0.07),
        LEAF_LAYER => canvas.sprig(5, 0.068),
        DEAD_LAYER => canvas.dead_twigs(),
        DARK_BARK_LAYER => canvas.plates(Vec2::new(0.022, 0.07)),
        _ => canvas.lenticels(),
    }
}
