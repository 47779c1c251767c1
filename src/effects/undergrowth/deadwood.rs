//! Meshes of dead wood. What has fallen lies along x, from -1 to 1.

use std::f32::consts::TAU;

use glam::{FloatExt, Vec2, Vec3};

use super::plants::on_disc;
use crate::shaders::undergrowth::{SKIN_BARK, SKIN_WOOD};
use crate::techniques::botany::{GOLDEN_ANGLE, PlantMesh, Skin, bearing};
use crate::world::Rng;

const STUB: Skin = Skin { layer: SKIN_WOOD, repeats: Vec2::new(0.5, 2.0), openness: (0.7, 1.0) };

/// From -1 to 1 around a break, in splinters.
fn splinters(angle: f32) -> f32 {
    0.5 * (angle + 1.0).sin() + 0.25 * (4.0 * angle).sin() + 0.25 * (9.0 * angle + 2.0).sin()
}

/// A snapped trunk on buttress roots, rotten and hollow at the top.
pub fn stump(mesh: &mut PlantMesh, _: &mut Rng, is_near: bool) {
    const RADIUS: f32 = 0.3;
    let sides = if is_near { 24 } else { 12 };
    let outside = |at: Vec2| {
        let angle = TAU * at.x;
        let y = (-0.15).lerp(0.85 + 0.3 * splinters(angle), at.y.powi(2));
        let buttress = (0.5 + 0.5 * (4.0 * angle + angle.sin()).cos()).powi(2);
        bearing(angle) * RADIUS * (1.0 + (0.35 + 0.8 * buttress) * (-y.max(-0.06) / 0.2).exp()) + Vec3::Y * y
    };
    mesh.add_sheet([sides, sides / 4], outside, |at, position| {
        (Vec3::new(2.0 * at.x, position.y, SKIN_BARK as f32), 0.65.lerp(1.0, at.y))
    });
    let hollow = |at: Vec2| outside(at.with_y(1.0)).lerp(Vec3::Y * 0.5, at.y);
    mesh.add_sheet([sides, 1], hollow, |at, _| (at.extend(SKIN_WOOD as f32), 1.0.lerp(0.4, at.y)));
}

/// A fallen trunk with broken ends, and the stubs of its branches.
struct Trunk {
    /// At its butt and at its top.
    radii: (f32, f32),
    crook: f32,
    layer: u32,
    /// Of its texture, around and along.
    repeats: Vec2,
    stubs: u32,
}

impl Trunk {
    fn center(&self, along: f32) -> Vec3 {
        let lift = 0.6 * self.radius(along) + 0.25 * self.crook * (1.0 + (8.0 * along).sin());
        Vec3::new(2.0 * along - 1.0, lift, self.crook * (5.0 * along).sin())
    }

    fn radius(&self, along: f32) -> f32 {
        self.radii.0.lerp(self.radii.1, along) * (1.0 + 0.4 * (-14.0 * along).exp())
    }

    fn surface(&self, at: Vec2) -> Vec3 {
        let angle = TAU * at.x;
        let knots = 1.0 + 0.08 * (3.0 * angle + 17.0 * at.y).sin() * (23.0 * at.y).cos();
        let broken = 1.2 * splinters(angle) * (2.0 * at.y - 1.0).powi(8);
        self.center(at.y) + Vec3::new(broken, knots * angle.cos(), knots * angle.sin()) * self.radius(at.y)
    }

    fn add(&self, mesh: &mut PlantMesh, rng: &mut Rng, is_near: bool) {
        let (sides, rings) = if is_near { (14, 16) } else { (7, 6) };
        mesh.add_sheet(
            [sides, rings],
            |at| self.surface(at),
            |at, _| {
                ((at * self.repeats).extend(self.layer as f32), (0.75 + 0.55 * (TAU * at.x).cos()).min(1.0))
            },
        );
        let butt = |at: Vec2| self.center(0.0).lerp(self.surface(at.with_y(0.0)), at.y);
        let top = |at: Vec2| self.surface(at.with_y(1.0)).lerp(self.center(1.0), at.y);
        let dress = |at: Vec2, _| (at.extend(SKIN_WOOD as f32), 0.7);
        mesh.add_sheet([sides, 1], butt, dress);
        mesh.add_sheet([sides, 1], top, dress);
        for stub in 0..self.stubs {
            let (along, angle) = (rng.between(0.25, 0.95), (stub as f32 * GOLDEN_ANGLE) % 3.4 - 1.7);
            let (root, radius) = (self.center(along), self.radius(along));
            let reach = Vec3::new(0.4, angle.cos(), angle.sin()) * radius * rng.between(2.0, 5.0);
            let elbow = root + reach * 0.7 + rng.offset() * 0.3 * radius;
            let joints = [(root, 0.24 * radius), (elbow, 0.12 * radius), (root + reach, 0.02 * radius)];
            mesh.add_limb(&joints, if is_near { 5 } else { 3 }, STUB);
        }
    }
}

pub fn log(mesh: &mut PlantMesh, rng: &mut Rng, is_near: bool) {
    Trunk { radii: (0.075, 0.048), crook: 0.012, layer: SKIN_BARK, repeats: Vec2::new(2.0, 7.0), stubs: 9 }
        .add(mesh, rng, is_near);
}

pub fn driftwood(mesh: &mut PlantMesh, rng: &mut Rng, is_near: bool) {
    Trunk { radii: (0.095, 0.05), crook: 0.05, layer: SKIN_WOOD, repeats: Vec2::new(1.0, 2.0), stubs: 3 }
        .add(mesh, rng, is_near);
}

/// Fallen branches, strewn over the unit disc.
pub fn sticks(mesh: &mut PlantMesh, rng: &mut Rng, is_near: bool) {
    const STICKS: u32 = 4;
    for stick in 0..STICKS {
        let middle = on_disc(stick, STICKS, rng) + Vec3::Y * rng.between(0.02, 0.07);
        let (half, radius) =
            (bearing(rng.between(0.0, TAU)) * rng.between(0.2, 0.6), rng.between(0.008, 0.02));
        let [butt, tip, fork] =
            [-half, half, half * 0.6].map(|end| (middle + end + rng.offset() * 0.16).with_y(0.02));
        let sides = if is_near { 5 } else { 3 };
        mesh.add_limb(
            &[(butt.with_y(0.0), radius), (middle, 0.8 * radius), (tip, 0.3 * radius)],
            sides,
            STUB,
        );
        mesh.add_limb(&[(middle, 0.5 * radius), (fork.with_y(0.13), 0.15 * radius)], 3, STUB);
    }
}
