//! Meshes of the plants, each about one unit tall or wide. Both levels of detail draw the same random numbers, so that
//! their leaves lie in the same places.

use std::f32::consts::TAU;

use glam::{FloatExt, Vec2, Vec3};

use crate::shaders::undergrowth::*;
use crate::techniques::botany::{GOLDEN_ANGLE, PlantMesh, Skin, Spray, bearing};
use crate::world::Rng;

const STEM: Skin = Skin { layer: SKIN_BARK, repeats: Vec2::new(0.25, 3.0), openness: (0.4, 0.7) };

/// A shuttlecock of arching fronds, the inner ones upright.
pub fn fern(mesh: &mut PlantMesh, rng: &mut Rng, is_near: bool) {
    const FRONDS: u32 = 11;
    for frond in 0..FRONDS {
        let out = bearing(frond as f32 * GOLDEN_ANGLE + rng.between(-0.3, 0.3));
        let (spread, length) = (frond as f32 / FRONDS as f32, rng.between(0.7, 1.0));
        let (reach, rise) = (0.55.lerp(0.95, spread) * length, 1.45.lerp(0.85, spread) * length);
        let side = (out.cross(Vec3::Y) + Vec3::Y * rng.between(-0.35, 0.35)) * 0.19 * length;
        let shape = |at: Vec2| {
            let (across, along) = (2.0 * at.x - 1.0, at.y);
            let spine = out * reach * along * 0.6.lerp(1.0, along)
                + Vec3::Y * rise * along * (1.0 - 0.66 * along * along);
            spine + side * across - Vec3::Y * 0.045 * (across * across - 0.5)
        };
        mesh.add_sheet(if is_near { [2, 6] } else { [1, 3] }, shape, |at, _| {
            (at.extend(SKIN_FROND as f32), 0.25.lerp(1.0, at.y.sqrt()) * 1.0.lerp(0.8, spread))
        });
    }
}

/// A round leaf, or a mat of small ones, which droops towards its rim.
fn add_disc(
    mesh: &mut PlantMesh,
    center: Vec3,
    up: Vec3,
    radius: f32,
    quads: u32,
    (layer, openness): (u32, f32),
) {
    let forward = center.with_y(0.0).normalize_or(Vec3::X).reject_from(up).normalize();
    let shape = |at: Vec2| {
        let flat = 2.0 * at - 1.0;
        center
            + (forward.cross(up) * flat.x + forward * flat.y + up * 0.16 * (1.0 - flat.length_squared()))
                * radius
    };
    mesh.add_sheet([quads; 2], shape, |at, _| (at.extend(layer as f32), openness));
}

/// The `index`th of `count` points that lie evenly over the unit disc.
pub fn on_disc(index: u32, count: u32, rng: &mut Rng) -> Vec3 {
    bearing(index as f32 * GOLDEN_ANGLE + rng.between(-0.3, 0.3))
        * ((index as f32 + rng.next_f32()) / count as f32).sqrt()
}

/// A carpet of bunchberry.
pub fn herbs(mesh: &mut PlantMesh, rng: &mut Rng, is_near: bool) {
    const MATS: u32 = 12;
    for mat in 0..MATS {
        let height = rng.next_f32();
        let center = on_disc(mat, MATS, rng) * 0.7 + Vec3::Y * 0.07.lerp(0.2, height);
        let up = (Vec3::Y + rng.offset() * 0.35).normalize();
        add_disc(
            mesh,
            center,
            up,
            rng.between(0.17, 0.27),
            1 + u32::from(is_near),
            (SKIN_WHORLS, 0.6.lerp(1.0, height)),
        );
    }
}

/// Crooked canes, each crowned with great leaves.
pub fn devils_club(mesh: &mut PlantMesh, rng: &mut Rng, is_near: bool) {
    const CANES: u32 = 4;
    const LEAVES: u32 = 5;
    for cane in 0..CANES {
        let top = on_disc(cane, CANES, rng) * 0.55 + Vec3::Y * rng.between(0.5, 0.95);
        let knee = top * Vec3::new(0.75, 0.35, 0.75) + rng.offset() * 0.05;
        mesh.add_limb(&[(top * Vec3::new(0.2, -0.05, 0.2), 0.012), (knee, 0.01), (top, 0.007)], 3, STEM);
        for leaf in 0..LEAVES {
            let out = bearing((cane * LEAVES + leaf) as f32 * GOLDEN_ANGLE);
            let center = top + out * rng.between(0.12, 0.22) + Vec3::Y * rng.between(-0.12, 0.06);
            let up = (Vec3::Y + out * 0.45 + rng.offset() * 0.2).normalize();
            let skin = (SKIN_PALMATE, 0.5.lerp(1.0, center.y.min(1.0)));
            add_disc(mesh, center, up, rng.between(0.1, 0.16), 1 + u32::from(is_near), skin);
            if is_near {
                mesh.add_limb(&[(top, 0.003), (center, 0.002)], 3, STEM);
            }
        }
    }
}

/// Stems that fan out from one root, and bear sprigs of leaves. Lengths are shares of its height.
struct Shrub {
    stems: u32,
    sprigs_per_stem: u32,
    spread: f32,
    sprig: f32,
}

pub fn blueberry(mesh: &mut PlantMesh, rng: &mut Rng, is_near: bool) {
    Shrub { stems: 9, sprigs_per_stem: 6, spread: 0.6, sprig: 0.4 }.grow(mesh, rng, is_near);
}

pub fn willow(mesh: &mut PlantMesh, rng: &mut Rng, is_near: bool) {
    Shrub { stems: 16, sprigs_per_stem: 14, spread: 0.58, sprig: 0.25 }.grow(mesh, rng, is_near);
}

impl Shrub {
    fn grow(&self, mesh: &mut PlantMesh, rng: &mut Rng, is_near: bool) {
        /// Far away it has half the sprigs, which are larger to cover as much.
        const FAR_SIZE: f32 = 1.35;
        for stem in 0..self.stems {
            let out = on_disc(stem, self.stems, rng);
            let top =
                out * self.spread + Vec3::Y * 0.88.lerp(0.36, out.length_squared()) * rng.between(0.72, 1.05);
            let along = |share: f32| top * Vec3::new(share.powf(1.3), share, share.powf(1.3));
            if is_near {
                mesh.add_limb(&[(Vec3::Y * -0.04, 0.008), (along(0.5), 0.005), (top, 0.002)], 3, STEM);
            }
            for sprig in 0..self.sprigs_per_stem {
                let root = along(1.0.lerp(0.35, sprig as f32 / self.sprigs_per_stem as f32));
                let spray = self.spray(root, if is_near { 1.0 } else { FAR_SIZE }, rng);
                if is_near || sprig % 2 == 0 {
                    mesh.add_spray(&spray, false);
                }
            }
        }
    }

    fn spray(&self, root: Vec3, scale: f32, rng: &mut Rng) -> Spray {
        let heading =
            (bearing(rng.between(0.0, TAU)) + root * 0.9 + Vec3::Y * rng.between(-0.5, 0.4)).normalize();
        let size = self.sprig * rng.between(0.75, 1.15);
        let (middle, half) = (root + heading * 0.5 * size, heading * 0.5 * size * scale);
        let openness = |at: Vec3| {
            ((at / Vec3::new(self.spread + 0.2, 0.9, self.spread + 0.2)).length_squared() + 0.12).min(1.0)
        };
        Spray {
            root: middle - half,
            tip: middle + half,
            side: heading.cross(Vec3::Y + rng.offset() * 0.9).normalize() * 0.45 * size * scale,
            hang: 0.35,
            sag: 0.0,
            outward: (middle + Vec3::Y * 0.25 + rng.offset() * 0.35).normalize(),
            openness: (0.8 * openness(root), openness(middle + half)),
            layer: SKIN_SPRIG,
        }
    }
}

/// A young conifer's branches, from its top down to `base`, where they are `radius` long.
fn add_young_crown(mesh: &mut PlantMesh, rng: &mut Rng, count: u32, [base, radius]: [f32; 2], is_near: bool) {
    for branch in 0..count {
        let down = (branch as f32 + rng.next_f32()) / count as f32;
        let (out, root) = (bearing(branch as f32 * GOLDEN_ANGLE), Vec3::Y * 0.93.lerp(base, down));
        let length = radius * 0.2.lerp(1.0, down) * rng.between(0.65, 1.0);
        let spray = Spray {
            root,
            tip: root + (out + Vec3::Y * (0.7.lerp(-0.3, down.sqrt()) + rng.between(-0.12, 0.12))) * length,
            side: (out.cross(Vec3::Y) + Vec3::Y * rng.between(-0.3, 0.3)) * 0.36 * length,
            hang: rng.between(0.4, 0.9),
            sag: -0.06 * length,
            outward: (out * 0.6 + Vec3::Y).normalize(),
            openness: (0.6.lerp(0.1, down), 1.0.lerp(0.8, down)),
            layer: SKIN_NEEDLES,
        };
        mesh.add_spray(&spray, is_near);
    }
}

pub fn sapling(mesh: &mut PlantMesh, rng: &mut Rng, is_near: bool) {
    add_young_crown(mesh, rng, 64, [0.14, 0.36], is_near);
    mesh.add_limb(&[(Vec3::Y * -0.04, 0.012), (Vec3::Y, 0.001)], if is_near { 5 } else { 3 }, STEM);
}

/// A pole that lost the race for the light: bare twigs, under a tuft of needles.
pub fn snag(mesh: &mut PlantMesh, rng: &mut Rng, is_near: bool) {
    const TWIGS: u32 = 44;
    add_young_crown(mesh, rng, 44, [0.62, 0.12], false);
    let trunk_at = |y: f32| Vec3::new(0.03 * (y - 0.8) + 0.004 * (9.0 * y).sin(), y, 0.0);
    let joints =
        [(-0.02, 0.012), (0.015, 0.0078), (0.2, 0.0066), (0.45, 0.005), (0.7, 0.003), (0.96, 0.0005)];
    let bark = Skin { repeats: Vec2::new(1.0, 18.0), openness: (1.0, 0.7), ..STEM };
    mesh.add_limb(&joints.map(|(y, radius)| (trunk_at(y), radius)), if is_near { 8 } else { 4 }, bark);
    for twig in (0..TWIGS).filter(|_| is_near) {
        let root = trunk_at(0.08.lerp(0.62, (twig as f32 + rng.next_f32()) / TWIGS as f32));
        let reach = bearing(twig as f32 * GOLDEN_ANGLE) * rng.between(0.025, 0.09);
        let tip = root + reach + (rng.offset() * 0.2 - Vec3::Y * 0.35) * reach.length();
        mesh.add_limb(&[(root, 0.0009), (root + reach * 0.5, 0.0006), (tip, 0.0002)], 3, bark);
    }
}

pub fn wrack(mesh: &mut PlantMesh, rng: &mut Rng, is_near: bool) {
    for heap in 0..3 {
        let center = on_disc(heap, 3, rng) * 0.6 + Vec3::Y * 0.09;
        add_disc(
            mesh,
            center,
            (Vec3::Y + rng.offset() * 0.1).normalize(),
            0.6,
            2 + u32::from(is_near),
            (SKIN_WRACK, 0.9),
        );
    }
}
