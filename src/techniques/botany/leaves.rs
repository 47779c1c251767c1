//! Paints foliage. Needles, sprigs and dead twigs fill a spray's kite; the rest fill the whole square.

use std::f32::consts::{PI, TAU};

use glam::{FloatExt, Vec2};

use super::GOLDEN_ANGLE;
use super::canvas::{Canvas, Ink};
use super::mesh::SPRAY_SHOULDER;

const MIDDLE: Vec2 = Vec2::splat(0.5);
const ROOT: Vec2 = Vec2::new(0.5, 0.0);

impl Canvas {
    /// A conifer's branch with `shoots` on either side, which fork again at this spacing, and needles this long.
    pub fn needles(&mut self, shoots: u32, needle: f32, spacing: f32) {
        const LONGEST_FORK: f32 = 0.085;
        self.stroke(ROOT, Vec2::new(0.5, 0.7), 0.006, Ink::WOOD);
        for (root, tip) in self.side_shoots(shoots, needle) {
            let (heading, length) = ((tip - root).normalize_or(Vec2::Y), root.distance(tip));
            let brightness = self.rng.between(0.36, 0.6);
            for fork in 1..(length / spacing) as u32 {
                let start = root + heading * spacing * fork as f32;
                let turned = Vec2::from_angle(alternate(fork) * self.rng.between(0.55, 0.9)).rotate(heading);
                let wanted = (0.55 * start.distance(tip)).min(LONGEST_FORK) * self.rng.between(0.6, 1.1);
                let end = start + turned * room_in_kite(start, turned, needle).min(wanted);
                self.shoot(start, end, needle, brightness * 0.9);
            }
            self.shoot(root, tip, needle, brightness);
        }
        self.shoot(Vec2::new(0.5, 0.45), Vec2::new(0.5, 0.96), needle, 0.55);
    }

    /// The same branch, long dead and bare.
    pub fn dead_twigs(&mut self) {
        self.stroke(ROOT, Vec2::new(0.5, 0.92), 0.008, Ink::WOOD);
        for (root, tip) in self.side_shoots(6, 0.01) {
            let elbow = root.lerp(tip, 0.5) + self.rng.offset().truncate() * 0.025;
            self.stroke(root, elbow, 0.005, Ink::WOOD);
            self.stroke(elbow, tip, 0.0035, Ink::WOOD);
            for fork in 0..4 {
                let start = elbow.lerp(if fork < 2 { root } else { tip }, self.rng.between(0.0, 0.6));
                let turn = Vec2::from_angle(alternate(fork) * self.rng.between(0.5, 1.0));
                self.stroke(start, start + turn.rotate(tip - root) * 0.3, 0.0028, Ink::WOOD);
            }
        }
    }

    /// A twig with `shoots` on either side, which bear leaves this long.
    pub fn sprig(&mut self, shoots: u32, leaf: f32) {
        let mut twigs = self.side_shoots(shoots, 0.7 * leaf);
        twigs.push((Vec2::new(0.5, 0.5), Vec2::new(0.5, 0.97 - leaf)));
        self.stroke(ROOT, MIDDLE, 0.006, Ink::WOOD);
        for (root, tip) in twigs {
            self.stroke(root, tip, 0.0035, Ink::WOOD);
            let (count, turned) = (1 + (root.distance(tip) / (0.5 * leaf)) as u32, self.rng.next_f32());
            for index in 1..=count {
                let start = root.lerp(tip, index as f32 / count as f32);
                let angle = if index == count { 0.0 } else { alternate(index) * self.rng.between(0.6, 1.3) };
                let heading = Vec2::from_angle(angle).rotate((tip - root).normalize_or(Vec2::Y));
                let ink = Ink::leaf(self.rng.between(0.34, 0.68), turned.lerp(self.rng.next_f32(), 0.5));
                let end = start + heading * leaf * self.rng.between(0.7, 1.1);
                if is_in_kite(end, 0.0) {
                    self.leaf(start, end, ink);
                }
            }
        }
    }

    /// A fern's frond: a stalk, and toothed pinnae that brown from their tips.
    pub fn frond(&mut self) {
        const PAIRS: u32 = 15;
        const STALK: f32 = 0.14;
        const TEETH: f32 = 10.0;
        for pinna in 0..2 * PAIRS {
            let up = pinna as f32 / (2 * PAIRS) as f32;
            let root = Vec2::new(0.5, STALK.lerp(0.98, up));
            let length = 0.49 * (PI * 0.16.lerp(0.99, up.powf(0.85))).sin() * self.rng.between(0.88, 1.0);
            let tip = root + Vec2::new(alternate(pinna), 0.1) * length;
            let (brightness, turned) = (self.rng.between(0.42, 0.6), self.rng.between(0.0, 0.4));
            self.shape(root, tip, 0.023, |across, along| {
                let outline = (1.0 - along).powf(0.55) * 0.3.lerp(1.0, (PI * TEETH * along).sin().abs());
                let ink = Ink::leaf(brightness * (0.85 + 0.35 * across.abs()), turned + 0.6 * along * up);
                (across.abs() < outline).then_some(ink)
            });
        }
        self.stroke(ROOT, Vec2::new(0.5, 0.97), 0.008, Ink::leaf(0.4, 0.9));
    }

    /// One broad leaf with pointed lobes, which turns from its margin inwards.
    pub fn palmate_leaf(&mut self) {
        const LOBES: f32 = 8.0;
        self.shape(ROOT, ROOT + Vec2::Y, 0.5, |across, along| {
            let point = Vec2::new(across, 2.0 * along - 1.0);
            let (radius, angle) = (point.length(), point.x.atan2(point.y));
            let off_vein = 2.0 * ((angle / TAU * LOBES + 0.5).rem_euclid(1.0) - 0.5).abs();
            let teeth = 0.07 * (off_vein * 5.0).fract();
            let outline = (0.98 - 0.3 * off_vein - teeth) * (1.0 - 0.85 * (angle / PI).powi(8));
            let side_vein = (7.0 * radius - 1.6 * off_vein).rem_euclid(1.0);
            // It is pleated along its ribs, and puckered between its veins.
            let pleat = 0.13 * (angle * LOBES).sin() * radius.sqrt();
            let brightness = if off_vein * radius < 0.04 { 0.72 } else { 0.3 + pleat + 0.26 * side_vein };
            let mottle = 0.15 * (9.0 * point.x).sin() * (7.0 * point.y + 1.0).sin();
            let withered = (6.0 * (radius / outline + mottle) - 5.4).clamp(0.0, 1.0);
            let ink = Ink::leaf(brightness, radius / outline * off_vein.sqrt() + 1.5 * mottle);
            (radius < outline).then_some(Ink { woodiness: withered, ..ink })
        });
    }

    /// A carpet of low herbs from above, each a whorl of leaves.
    pub fn whorls(&mut self) {
        const PLANTS: u32 = 13;
        for plant in 0..PLANTS {
            let spiral =
                Vec2::from_angle(plant as f32 * GOLDEN_ANGLE) * (plant as f32 / PLANTS as f32).sqrt();
            let center = MIDDLE + 0.37 * spiral + self.rng.offset().truncate() * 0.03;
            let (size, turned, leaves) = (self.rng.between(0.06, 0.115), self.rng.next_f32(), 4 + plant % 3);
            for leaf in 0..leaves {
                let angle = TAU * (turned + (leaf as f32 + self.rng.between(0.0, 0.3)) / leaves as f32);
                let ink = Ink::leaf(self.rng.between(0.38, 0.66), turned);
                self.leaf(center, center + Vec2::from_angle(angle) * size, ink);
            }
        }
    }

    /// A tangle of stranded seaweed.
    pub fn wrack(&mut self) {
        for _ in 0..70 {
            let mut at = MIDDLE + self.rng.offset().truncate() * 0.2;
            let mut angle = self.rng.between(0.0, TAU);
            let ink = Ink::leaf(self.rng.between(0.25, 0.7), self.rng.next_f32());
            for _ in 0..7 {
                let step = Vec2::from_angle(angle) * 0.04;
                let half_width = self.rng.between(0.003, 0.009);
                self.stroke(at, at + step * 1.15, half_width, ink);
                (at, angle) = (at + step, angle + self.rng.between(-0.8, 0.8));
            }
        }
    }

    /// The roots and tips of shoots that leave the kite's spine to alternate sides.
    fn side_shoots(&mut self, pairs: u32, margin: f32) -> Vec<(Vec2, Vec2)> {
        let shoot = |index: u32| {
            let root = Vec2::new(0.5, 0.06 + 0.8 * (index as f32 + self.rng.next_f32()) / (2 * pairs) as f32);
            let heading = Vec2::from_angle(alternate(index) * self.rng.between(0.62, 0.95)).rotate(Vec2::Y);
            (root, root + heading * room_in_kite(root, heading, margin) * self.rng.between(0.55, 1.0))
        };
        (0..2 * pairs).map(shoot).collect()
    }

    /// Needles along a twig, paler towards its young tip.
    fn shoot(&mut self, from: Vec2, to: Vec2, needle: f32, brightness: f32) {
        const SPACING: f32 = 0.0027;
        const YOUNG_LENGTH: f32 = 0.05;
        let (heading, count) = ((to - from).normalize_or(Vec2::Y), (from.distance(to) / SPACING) as u32);
        for index in 0..count {
            let start = from.lerp(to, index as f32 / count as f32);
            let turn = Vec2::from_angle(alternate(index) * self.rng.between(0.35, 1.15));
            let youth = (1.0 - start.distance(to) / YOUNG_LENGTH).max(0.0);
            let ink = Ink::leaf(brightness * self.rng.between(0.55, 1.45), youth);
            self.stroke(start, start + turn.rotate(heading) * needle, 0.0015, ink);
        }
    }

    /// An oval leaf, folded along its midrib.
    fn leaf(&mut self, from: Vec2, to: Vec2, ink: Ink) {
        self.shape(from, to, 0.29 * from.distance(to), |across, along| {
            let fold = if across.abs() < 0.08 { 1.2 } else { 1.0 + 0.1 * across.signum() };
            let is_inside = across.abs() < (PI * along.powf(0.85)).sin();
            is_inside.then_some(Ink { brightness: ink.brightness * fold, ..ink })
        });
    }
}

fn alternate(index: u32) -> f32 {
    [1.0, -1.0][index as usize % 2]
}

fn is_in_kite(point: Vec2, margin: f32) -> bool {
    let half_width = 0.5 * (point.y / SPRAY_SHOULDER).min((1.0 - point.y) / (1.0 - SPRAY_SHOULDER));
    (point.x - 0.5).abs() + margin < half_width
}

/// How far one can go from `start` and stay inside the kite.
fn room_in_kite(start: Vec2, heading: Vec2, margin: f32) -> f32 {
    const STEP: f32 = 0.01;
    (1..).take_while(|&steps| is_in_kite(start + heading * STEP * steps as f32, margin)).count() as f32 * STEP
}
