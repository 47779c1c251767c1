//! The shadows' knobs.

use glam::UVec2;

use crate::frame::{Knob, Rect, Settings, ViewLimits};

pub static SIZE: Knob = Knob::quality(
    "shadows.size",
    "Resolution of each cascade's shadow map",
    128.0..=4096.0,
    [1024.0, 1792.0, 2048.0, 2560.0, 4096.0],
)
.whole();
pub static COUNT: Knob =
    Knob::quality("shadows.cascades", "Number of shadow cascades", 1.0..=4.0, [1.0, 3.0, 4.0, 4.0, 4.0])
        .whole();
pub static DISTANCE: Knob = Knob::quality(
    "shadows.distance",
    "Range of the cascades, in metres; mountains cast shadows at any distance",
    20.0..=4000.0,
    [200.0, 1000.0, 1600.0, 1600.0, 1600.0],
);
pub static CACHE_FRAMES: Knob = Knob::quality(
    "shadows.keep",
    "Most frames for which static casters stay cached; 1 turns the cache off",
    1.0..=120.0,
    [60.0, 60.0, 30.0, 1.0, 1.0],
)
.whole()
.seen_in_motion();
pub static TAPS: Knob =
    Knob::quality("shadows.taps", "PCF samples for each pixel", 1.0..=32.0, [1.0, 1.0, 4.0, 8.0, 16.0])
        .whole();
pub static CONTACT_STEPS: Knob = Knob::quality(
    "shadows.contact",
    "Steps of the march across the screen for contact shadows; 0 turns them off",
    0.0..=32.0,
    [0.0, 3.0, 8.0, 12.0, 24.0],
)
.whole();
pub static MOUNTAIN_TEXELS: Knob = Knob::quality(
    "shadows.mountains",
    "Resolution of each level of the mountains' shadow map",
    64.0..=1024.0,
    [128.0, 256.0, 512.0, 512.0, 1024.0],
)
.powers_of_two();

/// Cascades lie side by side in one atlas.
const ATLAS_COLUMNS: u32 = 2;
/// The corners of a wide view are this many times as far away as its middle.
const CORNER_DISTANCE: f32 = 1.3;
const LONG_SHADOW_METRES: f32 = 100.0;

/// The knobs that shape the cascades.
#[derive(Clone, Copy)]
pub struct Layout {
    pub count: u32,
    /// Texels across each.
    pub size: u32,
    pub distance: f64,
    pub cache_frames: u32,
}

impl Layout {
    pub fn of(settings: &Settings) -> Self {
        Self {
            count: settings.whole(&COUNT),
            size: settings.whole(&SIZE),
            distance: settings.get(&DISTANCE).into(),
            cache_frames: settings.whole(&CACHE_FRAMES),
        }
    }

    pub fn is_cached(&self) -> bool {
        self.cache_frames > 1
    }

    pub fn atlas_size(&self) -> UVec2 {
        UVec2::new(self.count.min(ATLAS_COLUMNS), self.count.div_ceil(ATLAS_COLUMNS)) * self.size
    }

    /// A cascade's part of the atlas.
    pub fn tile(&self, cascade: u32) -> Rect {
        let corner = UVec2::new(cascade % ATLAS_COLUMNS, cascade / ATLAS_COLUMNS) * self.size;
        Rect { corner, size: UVec2::splat(self.size) }
    }
}

pub fn view_limits(settings: &Settings) -> ViewLimits {
    ViewLimits {
        count: settings.whole(&COUNT),
        range: CORNER_DISTANCE * settings.get(&DISTANCE) + LONG_SHADOW_METRES,
    }
}
