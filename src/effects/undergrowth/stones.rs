//! Meshes of stones and hummocks, each about one unit in radius. Small stones come by the patch, because an instance of
//! a few triangles would leave most of a GPU idle.

use std::f32::consts::{FRAC_PI_2, TAU};

use glam::{FloatExt, Quat, Vec2, Vec3};

use super::plants::on_disc;
use crate::techniques::botany::{PlantMesh, bearing};
use crate::world::Rng;

/// The layer of what has no texture.
const PROCEDURAL: f32 = -1.0;

struct Stone {
    center: Vec3,
    radii: Vec3,
    /// How sharp the edges between its faces are: 3 for a pebble, 20 for broken rock.
    sharpness: f32,
}

impl Stone {
    /// A sphere cut by random planes, whose edges a p-norm rounds. Its underside is left open, in the ground.
    fn add(&self, mesh: &mut PlantMesh, rng: &mut Rng, quads: [u32; 2]) {
        const LOWEST_LATITUDE: f32 = -0.6;
        let faces: [Vec3; 12] = std::array::from_fn(|_| rng.offset().normalize() / rng.between(0.6, 1.0));
        let turn = Quat::from_scaled_axis(rng.offset() * Vec3::new(0.25, 3.0, 0.25));
        let random = Vec2::new(rng.next_f32(), rng.next_f32());
        let shape = |at: Vec2| {
            let (up, level) = LOWEST_LATITUDE.lerp(FRAC_PI_2, at.y).sin_cos();
            let direction = bearing(TAU * at.x) * level + Vec3::Y * up;
            let cuts: f32 = faces.iter().map(|face| face.dot(direction).max(0.0).powf(self.sharpness)).sum();
            self.center + turn * (direction * self.radii) * (0.5 + cuts).powf(-1.0 / self.sharpness)
        };
        mesh.add_sheet(quads, shape, |_, position| {
            let height = (position.y / (self.center.y + 0.6 * self.radii.y)).clamp(0.0, 1.0);
            (random.extend(PROCEDURAL), 0.25.lerp(1.0, height))
        });
    }
}

pub fn boulder(mesh: &mut PlantMesh, rng: &mut Rng, is_near: bool) {
    let stone = Stone { center: Vec3::Y * 0.14, radii: Vec3::new(1.1, 0.85, 0.95), sharpness: 18.0 };
    stone.add(mesh, rng, if is_near { [26, 12] } else { [13, 6] });
}

pub fn rock(mesh: &mut PlantMesh, rng: &mut Rng, is_near: bool) {
    let stone = Stone { center: Vec3::Y * 0.2, radii: Vec3::new(1.2, 0.8, 1.0), sharpness: 22.0 };
    stone.add(mesh, rng, if is_near { [20, 9] } else { [8, 4] });
}

/// Stones over the unit disc, with radii in this range, most of them small.
fn add_patch(mesh: &mut PlantMesh, rng: &mut Rng, count: u32, [least, most]: [f32; 2], quads: [u32; 2]) {
    for index in 0..count {
        let radius = least.lerp(most, rng.next_f32().powi(3));
        let radii = Vec3::new(rng.between(1.1, 1.55), rng.between(0.6, 0.95), 1.15) * radius;
        let center = on_disc(index, count, rng) + rng.offset().with_y(0.0) * most + Vec3::Y * 0.3 * radii.y;
        Stone { center, radii, sharpness: 4.0.lerp(16.0, (index % 3) as f32 / 2.0) }.add(mesh, rng, quads);
    }
}

pub fn cobbles(mesh: &mut PlantMesh, rng: &mut Rng, is_near: bool) {
    add_patch(mesh, rng, 20, [0.055, 0.14], if is_near { [9, 4] } else { [5, 2] });
}

pub fn pebbles(mesh: &mut PlantMesh, rng: &mut Rng, is_near: bool) {
    add_patch(mesh, rng, 44, [0.045, 0.105], if is_near { [7, 3] } else { [4, 2] });
}

/// A cushion of moss, whose rim dips into the ground.
pub fn hummock(mesh: &mut PlantMesh, rng: &mut Rng, is_near: bool) {
    let phases = rng.offset() * TAU;
    let shape = |at: Vec2| {
        let flat = bearing(TAU * at.x) * (1.0 - at.y);
        let lumps = (6.0 * flat.x + phases.x).sin() * (5.0 * flat.z + phases.y).sin();
        flat + Vec3::Y * ((0.42 + 0.08 * lumps) * (FRAC_PI_2 * at.y).sin().powi(2) - 0.12)
    };
    mesh.add_sheet(if is_near { [14, 6] } else { [7, 3] }, shape, |at, _| {
        (Vec2::ZERO.extend(PROCEDURAL), 0.7.lerp(1.0, at.y))
    });
}
