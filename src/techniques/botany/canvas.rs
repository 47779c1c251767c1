//! A square texture that plants' leaves and bark are painted on.

use std::rc::Rc;

use ash::vk::Format;
use glam::{IVec2, Vec2};

use crate::gpu::{Gpu, Image, ImageDesc, Result};
use crate::world::Rng;

pub(super) const SIDE: i32 = 512;

/// Points on it run from 0 to 1, and wrap at its edges.
pub struct Canvas {
    pub(super) texels: Vec<[u8; 4]>,
    pub(super) rng: Rng,
}

/// What a texel of foliage holds beside its coverage, each from 0 to 1.
#[derive(Clone, Copy)]
pub(super) struct Ink {
    /// Half is neutral.
    pub brightness: f32,
    pub woodiness: f32,
    /// How young a needle is, or how far a leaf has turned.
    pub tint: f32,
}

impl Ink {
    pub const WOOD: Self = Self { brightness: 0.5, woodiness: 1.0, tint: 0.0 };

    pub fn leaf(brightness: f32, tint: f32) -> Self {
        Self { brightness, woodiness: 0.0, tint }
    }
}

/// An array texture, with each layer as `paint` leaves it.
pub fn paint_layers(
    gpu: &Rc<Gpu>,
    name: &str,
    [layers, mips]: [u32; 2],
    paint: impl Fn(u32, &mut Canvas),
) -> Result<Rc<Image>> {
    let painted = (0..layers).map(|layer| {
        let mut canvas =
            Canvas { texels: vec![[0; 4]; (SIDE * SIDE) as usize], rng: Rng::new(IVec2::ZERO, layer) };
        paint(layer, &mut canvas);
        canvas.texels
    });
    let desc = ImageDesc::square(Format::R8G8B8A8_UNORM, SIDE as u32).layers(layers).mips(mips);
    Image::upload(gpu, name, desc, &painted.collect::<Vec<_>>().concat())
}

pub(super) fn index_of(x: i32, y: i32) -> usize {
    ((y & (SIDE - 1)) * SIDE + (x & (SIDE - 1))) as usize
}

/// Visits the texels of a strip, each with its place in that: from -1 to 1 across, and from 0 to 1 along.
pub(super) fn scan_strip(from: Vec2, to: Vec2, half_width: f32, mut visit: impl FnMut(usize, f32, f32)) {
    let (from, to, half_width) = (from * SIDE as f32, to * SIDE as f32, half_width * SIDE as f32);
    let forward = (to - from) / from.distance_squared(to).max(1e-6);
    let heading = (to - from).normalize_or(Vec2::Y);
    let (sideways, margin) = (heading.perp() / half_width, heading.perp().abs() * half_width);
    let (low, high) = ((from.min(to) - margin).floor().as_ivec2(), (from.max(to) + margin).ceil().as_ivec2());
    for y in low.y..high.y {
        for x in low.x..high.x {
            let (dx, dy) = (x as f32 + 0.5 - from.x, y as f32 + 0.5 - from.y);
            let (across, along) = (dx * sideways.x + dy * sideways.y, dx * forward.x + dy * forward.y);
            if across.abs() <= 1.0 && (0.0..=1.0).contains(&along) {
                visit(index_of(x, y), across, along);
            }
        }
    }
}

impl Canvas {
    /// Paints the part of a strip for which `ink` gives something.
    pub(super) fn shape(
        &mut self,
        from: Vec2,
        to: Vec2,
        half_width: f32,
        ink: impl Fn(f32, f32) -> Option<Ink>,
    ) {
        scan_strip(from, to, half_width, |index, across, along| {
            if let Some(Ink { brightness, woodiness, tint }) = ink(across, along) {
                let byte = |value: f32| (value * 255.0) as u8;
                self.texels[index] = [byte(brightness), byte(woodiness), byte(tint), 255];
            }
        });
    }

    pub(super) fn stroke(&mut self, from: Vec2, to: Vec2, half_width: f32, ink: Ink) {
        self.shape(from, to, half_width, |_, _| Some(ink));
    }

    pub(super) fn random_point(&mut self) -> Vec2 {
        Vec2::new(self.rng.next_f32(), self.rng.next_f32())
    }
}
