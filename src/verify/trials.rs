//! What is drawn for each effect, and what it should look like.

use image::{ImageFormat, RgbImage};

use super::difference::difference;
use crate::effects;

pub struct Trial {
    pub effect: &'static str,
    /// The other effects in its picture: only those that it needs to show its work.
    pub company: &'static [&'static str],
    /// Cameras of the valley, each with an hour. Their pictures stand one above the other.
    pub(super) views: &'static [(&'static str, f64)],
    /// If so, its picture is of what it changes, magnified, or its company's rounding would hide it.
    pub(super) is_faint: bool,
    png: &'static [u8],
}

macro_rules! trial {
    ($effect:ident, [$($company:ident),*], $views:expr) => {
        Trial {
            effect: effects::$effect::INFO.name,
            company: &[$(effects::$company::INFO.name),*],
            views: &$views,
            is_faint: false,
            png: include_bytes!(concat!("expected/", stringify!($effect), ".png")),
        }
    };
}

/// Each comes after its company, so that no two can excuse each other.
pub static TRIALS: &[Trial] = &[
    trial!(terrain, [], [("terrain", 16.9)]),
    // The station has glass, and windows that glow.
    trial!(objects, [], [("objects", 17.0), ("station", 19.0)]),
    trial!(trees, [], [("trees", 16.2)]),
    trial!(grass, [], [("grass", 17.2)]),
    trial!(undergrowth, [], [("undergrowth", 14.0)]),
    trial!(birds, [], [("birds", 13.6)]),
    trial!(clouds, [], [("clouds", 17.2)]),
    trial!(sky, [terrain], [("sky", 17.72), ("terrain", 22.3)]),
    // Smoke, and then sparks.
    trial!(particles, [terrain], [("particles", 13.0), ("particles", 18.5)]),
    trial!(fog, [terrain], [("dawn", 7.4)]),
    trial!(minimap, [terrain], [("tour", 13.3)]),
    // The cascades, and then the mountains' shadow.
    trial!(shadows, [terrain, objects], [("occlusion", 16.0), ("shadows", 9.0)]),
    trial!(water, [terrain, objects], [("harbour", 16.6)]),
    trial!(lights, [objects, sky], [("station", 22.3)]),
    Trial { is_faint: true, ..trial!(occlusion, [objects], [("station", 19.0)]) },
    trial!(indirect, [terrain, objects, shadows], [("indirect", 15.0)]),
    Trial { is_faint: true, ..trial!(reflections, [terrain, objects], [("reflections", 15.0)]) },
    trial!(bloom, [objects], [("station", 19.0)]),
    trial!(aa, [grass], [("grass", 17.2)]),
];

impl Trial {
    /// From the expected picture, as a multiple of what is allowed.
    pub fn difference(&self, drawn: &RgbImage) -> f64 {
        difference(drawn, &self.expected(), self.is_faint)
    }

    pub fn expected(&self) -> RgbImage {
        let picture = image::load_from_memory_with_format(self.png, ImageFormat::Png);
        picture.expect("the tests have read every expected picture").into_rgb8()
    }
}
