//! Grows a birch: rising limbs on a wavering trunk, in a cloud of leafy twigs.

use std::f32::consts::PI;

use glam::{FloatExt, Vec2, Vec3};

use super::species::Lod;
use crate::shaders::trees::{LEAF_LAYER, PALE_BARK_LAYER};
use crate::techniques::botany::{GOLDEN_ANGLE, PlantMesh, Skin, Spray};
use crate::world::Rng;

const BARK: Skin = Skin { layer: PALE_BARK_LAYER, repeats: Vec2::new(1.0, 14.0), openness: (0.9, 0.3) };
const LIMB_BARK: Skin = Skin { repeats: Vec2::new(1.0, -14.0), openness: (0.35, 0.3), ..BARK };

pub fn grow(mesh: &mut PlantMesh, rng: &mut Rng, lod: Lod) {
    const LIMBS: u32 = 22;
    const TWIGS: u32 = 15;
    const TWIG: f32 = 0.085;
    let trunk_at = |y: f32| Vec3::new(0.014 * (7.0 * y).sin(), y, 0.012 * (5.0 * y + 1.0).sin() - 0.01);
    for limb in 0..LIMBS {
        let up = 1.0 - limb as f32 / (LIMBS - 1) as f32;
        let (sin, cos) = (limb as f32 * GOLDEN_ANGLE + rng.between(-0.4, 0.4)).sin_cos();
        let reach = 0.18 * (PI * 0.2.lerp(0.96, up)).sin() * rng.between(0.7, 1.0);
        let start = trunk_at(0.2.lerp(0.78, up));
        let end = start + Vec3::new(cos * reach, 0.15, sin * reach);
        for _ in 0..TWIGS {
            let root = start.lerp(end, rng.between(0.4, 1.0)) + rng.offset() * 0.025;
            let from_heart = (root - Vec3::Y * 0.55) / Vec3::new(0.17, 0.42, 0.17);
            let heading = (from_heart.normalize() * 0.8 + rng.offset() - Vec3::Y * 0.25).normalize();
            let side = heading.cross(rng.offset()).normalize();
            let outward = (from_heart.normalize() + Vec3::Y * 0.4 + rng.offset() * 0.5).normalize();
            let light = (0.25 + 0.6 * from_heart.length() + 0.2 * from_heart.y).min(1.0);
            let (tip, side) = (root + heading * TWIG * 0.75, side * TWIG * 0.42);
            let (root, openness) = (root - heading * TWIG * 0.25, (0.7 * light, light));
            mesh.add_spray(
                &Spray { root, tip, side, hang: 0.3, sag: 0.0, outward, openness, layer: LEAF_LAYER },
                false,
            );
        }
        if lod != Lod::Coarse {
            mesh.add_limb(
                &[(start, 0.004), (start.lerp(end, 0.5) - Vec3::Y * 0.015, 0.0025), (end, 0.0006)],
                3,
                LIMB_BARK,
            );
        }
    }
    let trunk = [(-0.05, 0.02), (0.02, 0.0105), (0.22, 0.009), (0.42, 0.007), (0.65, 0.004), (0.92, 0.001)];
    mesh.add_limb(&trunk.map(|(y, radius)| (trunk_at(y), radius)), [12, 6, 3][lod as usize], BARK);
}
