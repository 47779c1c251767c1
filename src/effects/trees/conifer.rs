//! Grows a spruce or a hemlock: whorls of curved branches on a flaring trunk.

use std::f32::consts::TAU;

use glam::{FloatExt, IVec2, Vec2, Vec3};

use super::species::Lod;
use crate::shaders::trees::{DARK_BARK_LAYER, DEAD_LAYER, TWIG_LAYER};
use crate::techniques::botany::{GOLDEN_ANGLE, PlantMesh, Skin, Spray, bearing};
use crate::world::Rng;

const BRANCHES_PER_WHORL: u32 = 6;
/// Times that bark repeats around the trunk, and along it.
const BARK_REPEATS: Vec2 = Vec2::new(2.0, 30.0);
/// Branches begin well above the trunk's foot, where bark is mossy.
const BRANCH_BARK: Skin =
    Skin { layer: DARK_BARK_LAYER, repeats: Vec2::new(0.25, -30.0), openness: (0.25, 0.6) };

/// Lengths are shares of the tree's height.
#[derive(Clone, Copy)]
pub struct Conifer {
    pub whorls: u32,
    pub crown_base: f32,
    pub crown_radius: f32,
    /// 1 for a cone; less for a column.
    pub taper: f32,
    /// The slope of the lowest branches.
    pub droop: f32,
    /// How far a branch's middle hangs, as a share of its length. That turns a spruce's tips up; a hemlock's arch.
    pub sag: f32,
    /// How much branches differ in length.
    pub raggedness: f32,
    pub has_dead_branches: bool,
    pub layer: u32,
}

struct Branch {
    root: Vec3,
    /// Level, and of unit length.
    out: Vec3,
    length: f32,
    slope: f32,
    sag: f32,
    /// From its spine to the edge of its foliage.
    side: Vec3,
    hang: f32,
    normal: Vec3,
    /// At the trunk and at its tip.
    openness: (f32, f32),
    layer: u32,
}

impl Conifer {
    /// Among neighbours, the lower branches die for lack of light.
    pub fn in_a_stand(self) -> Self {
        Self {
            whorls: self.whorls * 3 / 4,
            crown_base: self.crown_base + 0.22,
            crown_radius: self.crown_radius * 0.9,
            has_dead_branches: true,
            ..self
        }
    }

    pub fn grow(&self, mesh: &mut PlantMesh, rng: &mut Rng, lod: Lod) {
        // From the top down, so that the upper branches hide the lower ones before those are shaded.
        for index in 0..self.whorls * BRANCHES_PER_WHORL {
            let branch = self.branch(index, rng);
            match lod {
                Lod::Close => branch.add_twigs(mesh, &mut Rng::new(IVec2::ONE, index)),
                Lod::Fine => branch.add_forked(mesh),
                Lod::Coarse => mesh.add_spray(&branch.spray(), false),
            }
        }
        for side in [Vec3::X, Vec3::Z] {
            let top = self.branch(0, rng).spray();
            let leader =
                Spray { root: Vec3::Y * 0.93, tip: Vec3::Y, side: side * 0.011, hang: 0.0, sag: 0.0, ..top };
            mesh.add_spray(&leader, false);
        }
        self.add_trunk(mesh, lod);
        if self.has_dead_branches && lod != Lod::Coarse {
            self.add_dead_branches(mesh, rng, lod);
        }
    }

    fn branch(&self, index: u32, rng: &mut Rng) -> Branch {
        let whorl = (index / BRANCHES_PER_WHORL) as f32 + rng.between(0.0, 0.5);
        // Short branches near the top must stand closer together to fill the crown.
        let down = (whorl / self.whorls as f32).powf(1.25);
        let outline = (down + 0.03).powf(self.taper) * (1.0 - 0.4 * down.powi(8));
        let fullness = 1.0 - self.raggedness * rng.next_f32().powf(1.3);
        let length = self.crown_radius * outline * fullness + 0.008;
        let out = bearing(index as f32 * GOLDEN_ANGLE + rng.between(-0.35, 0.35));
        // A short branch ends in the shade of the longer ones above it.
        let light = 1.0.lerp(0.8, down) * rng.between(0.8, 1.05) * 0.15.lerp(1.0, fullness);
        Branch {
            root: Vec3::Y * 0.965.lerp(self.crown_base, down),
            out,
            length,
            slope: 0.5.lerp(self.droop, down.powf(0.45)) + rng.between(-0.1, 0.1),
            sag: self.sag * rng.between(0.6, 1.3),
            side: (out.cross(Vec3::Y) + Vec3::Y * rng.between(-0.25, 0.25)) * (0.25 * length + 0.009),
            hang: rng.between(0.6, 1.1),
            normal: (out * 0.8 + Vec3::Y * 0.7 + rng.offset() * 0.35).normalize(),
            openness: (0.5 * (1.0 - down).powi(6) + 0.03, light),
            layer: self.layer,
        }
    }

    fn add_trunk(&self, mesh: &mut PlantMesh, lod: Lod) {
        const RADIUS: f32 = 0.0108;
        /// The flare shrinks by a factor of e over this height.
        const FLARE_HEIGHT: f32 = 0.011;
        let (sides, heights): (u32, &[f32]) = match lod {
            Lod::Close => {
                (22, &[-0.05, -0.004, 0.002, 0.007, 0.014, 0.025, 0.05, 0.14, 0.3, 0.5, 0.72, 0.95])
            }
            Lod::Fine => (7, &[-0.05, 0.0, 0.02, 0.3, 0.6, 0.95]),
            Lod::Coarse => (4, &[-0.05, 0.02, 0.95]),
        };
        let rows = heights.len() - 1;
        let shape = |at: Vec2| {
            let row = ((at.y * rows as f32) as usize).min(rows - 1);
            let (y, angle) =
                (heights[row].lerp(heights[row + 1], at.y * rows as f32 - row as f32), TAU * at.x);
            let buttress = (0.5 + 0.5 * (5.0 * angle + 1.3 * (2.0 * angle).sin()).cos()).powi(2);
            let flare = (-y.max(-0.004) / FLARE_HEIGHT).exp()
                * (0.35 + if lod == Lod::Close { buttress } else { 0.35 });
            bearing(angle) * RADIUS * (0.98 - y) * (1.0 + flare) + Vec3::Y * y
        };
        mesh.add_sheet([sides, rows as u32], shape, |at, position| {
            let below_crown = ((self.crown_base - position.y) / 0.3).clamp(0.0, 1.0);
            let uv = Vec2::new(at.x, position.y.abs()) * BARK_REPEATS;
            (uv.extend(DARK_BARK_LAYER as f32), 0.3.lerp(1.0, below_crown.sqrt()))
        });
    }

    /// Stubs low down, and whole branches with their twigs under the crown.
    fn add_dead_branches(&self, mesh: &mut PlantMesh, rng: &mut Rng, lod: Lod) {
        const COUNT: u32 = 64;
        for index in 0..COUNT {
            let up = (index as f32 + rng.next_f32()) / COUNT as f32;
            let (root, out) =
                (Vec3::Y * 0.05.lerp(self.crown_base, up), bearing(index as f32 * GOLDEN_ANGLE));
            let length = 0.014 + 0.26.lerp(0.6, up) * self.crown_radius * rng.next_f32();
            let tip = root + (out + Vec3::Y * rng.between(-0.5, 0.0) + rng.offset() * 0.2) * length;
            let elbow = root.lerp(tip, 0.5) + (Vec3::Y + rng.offset()) * 0.05 * length;
            if lod == Lod::Close {
                let joints = [(root, 0.0011), (elbow, 0.0006), (tip, 0.0002)];
                mesh.add_limb(&joints, 3, Skin { openness: (0.8, 1.0), ..BRANCH_BARK });
            }
            if length > 0.06 {
                let (side, outward) = (out.cross(Vec3::Y) * 0.22 * length, (out + Vec3::Y).normalize());
                let root = if lod == Lod::Close { elbow } else { root };
                let spray = Spray {
                    root,
                    tip,
                    side,
                    hang: 0.9,
                    sag: 0.0,
                    outward,
                    openness: (0.7, 0.9),
                    layer: DEAD_LAYER,
                };
                mesh.add_spray(&spray, false);
            }
        }
    }
}

impl Branch {
    /// The point at this share of the way to its tip.
    fn at(&self, share: f32) -> Vec3 {
        let rise = self.slope * share - self.sag * 4.0 * share * (1.0 - share);
        self.root + (self.out * share + Vec3::Y * rise) * self.length
    }

    fn openness_at(&self, share: f32) -> f32 {
        self.openness.0.lerp(self.openness.1, share.powf(1.5)).min(1.0)
    }

    /// All of it as one spray.
    fn spray(&self) -> Spray {
        Spray {
            root: self.root,
            tip: self.at(1.0),
            side: self.side,
            hang: self.hang,
            sag: self.sag * self.length,
            outward: self.normal,
            openness: self.openness,
            layer: self.layer,
        }
    }

    /// A long branch is a slimmer spray with two side shoots, which keeps its needles small.
    fn add_forked(&self, mesh: &mut PlantMesh) {
        let whole = self.spray();
        if self.length < 0.05 {
            return mesh.add_spray(&whole, true);
        }
        mesh.add_spray(&Spray { side: self.side * 0.7, ..whole }, true);
        for (sign, from, to) in [(1.0, 0.2, 0.7), (-1.0, 0.3, 0.78)] {
            let tip = self.at(to) + self.side * sign * 1.1 - Vec3::Y * self.hang * self.side.length();
            let openness = (self.openness_at(from), self.openness_at(to));
            let outward = (self.normal + self.side.normalize() * sign * 0.4).normalize();
            let shoot = Spray {
                root: self.at(from),
                tip,
                side: self.side * 0.55,
                sag: 0.0,
                outward,
                openness,
                ..whole
            };
            mesh.add_spray(&shoot, false);
        }
    }

    /// Close up it is wood, with twigs that spread to either side, and others that hang in a curtain beneath.
    fn add_twigs(&self, mesh: &mut PlantMesh, rng: &mut Rng) {
        const SPACING: f32 = 0.0052;
        const LAST_TWIG: f32 = 0.024;
        const BARE_SHARE: f32 = 0.2;
        let (across, count) = (self.side.normalize(), 2 + (self.length / SPACING) as u32);
        // The last twig makes up the branch's length.
        let last = (1.0 - LAST_TWIG / self.length).max(BARE_SHARE);
        for twig in (0..count).rev() {
            let share = BARE_SHARE.lerp(last, (twig as f32 + rng.next_f32()) / count as f32);
            let forward = (self.at(share + 0.1) - self.at(share)).normalize();
            let size = (0.02 + 0.3 * self.length * (1.1 - share).min(share + 0.1)) * rng.between(0.8, 1.25);
            let hangs = twig % 3 == 1;
            let aside = across * if twig % 3 == 0 { 1.0 } else { -1.0 };
            let heading = match hangs {
                _ if twig + 1 == count => forward,
                true => forward * 0.35 - Vec3::Y + rng.offset() * 0.3,
                false => forward * 0.8 + aside - Vec3::Y * self.hang * rng.between(0.1, 1.4),
            }
            .normalize();
            let facing = if hangs { across + rng.offset() } else { Vec3::Y + rng.offset() * 0.8 };
            let (inner, outer) =
                (self.openness_at(share), self.openness_at(share + 0.22) * rng.between(0.7, 1.2));
            let spray = Spray {
                root: self.at(share) - heading * 0.1 * size,
                tip: self.at(share) + heading * size,
                side: heading.cross(facing).normalize() * 0.36 * size,
                hang: rng.between(0.3, 0.8),
                outward: (self.normal + heading * 0.7 + rng.offset() * 0.5).normalize(),
                openness: (0.55 * inner, if hangs { 0.7 * inner } else { outer.min(1.0) }),
                sag: 0.0,
                layer: TWIG_LAYER,
            };
            mesh.add_spray(&spray, false);
        }
        if self.length > 0.04 {
            // It runs under its twigs, which hide it from above.
            let joints = [0.0, 0.35 * last, 0.7 * last, last].map(|share| {
                (
                    self.at(share) - Vec3::Y * 0.045 * self.length * share.sqrt(),
                    0.0085 * self.length * (1.0 - share),
                )
            });
            mesh.add_limb(&joints, 3, BRANCH_BARK);
        }
    }
}
