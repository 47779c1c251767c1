//! Crowds: the batches that have so many instances that the distant ones are drawn as impostors.

use glam::UVec2;

use super::batch_key::BatchKey;
use crate::frame::Knob;
use crate::techniques::impostor::Grid;
use crate::world::World;

pub static PIXELS: Knob = Knob::quality(
    "objects.cards",
    "Size in pixels below which an instance in a crowd is drawn as an impostor; lower is finer",
    0.0..=256.0,
    [110.0, 90.0, 40.0, 20.0, 0.0],
);

/// `ObjectPush` has room for the outlines of six elevations.
pub const IMPOSTORS: Grid =
    Grid { bearings: 16, elevations: 6, cell: UVec2::new(64, 96), blocks_across: 1, mips: 5 };

/// Each atlas takes 6 MiB.
pub const MAX_CROWDS: usize = 12;
/// So many instances of a mesh are worth sorting by distance, and baking.
pub const CROWD: usize = 100;
const FEWEST_TRIANGLES: usize = 100;
/// Something flatter than this looks too different from one picture to the next.
const FLATTEST: f64 = 0.15;

pub struct Crowd {
    pub key: BatchKey,
    pub instances: u32,
    /// Where its mesh begins among its asset's.
    pub first_vertex: u32,
    pub first_index: u32,
}

/// Impostors neither move, glow nor blend.
pub fn suits(world: &World, key: BatchKey, instances: usize) -> bool {
    let look = &world.looks[key.look];
    let mesh = &world.model_of(key.look).meshes[key.mesh];
    let mut materials = mesh.levels[0].parts.iter().map(|part| &look.materials[part.material]);
    let size = mesh.bounds.max - mesh.bounds.min;
    key.is_still
        && !(key.is_land || key.is_mirrored)
        && instances >= CROWD
        && mesh.triangles().len() >= FEWEST_TRIANGLES
        && size.min_element() > FLATTEST * size.max_element()
        && materials.all(|material| !material.is_blended() && !material.glows())
}
