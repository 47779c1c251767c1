//! The clouds' knobs.

use crate::frame::Knob;

pub static STEPS: Knob = Knob::quality(
    "clouds.steps",
    "Ray march steps through the cloud layer",
    8.0..=512.0,
    [32.0, 56.0, 80.0, 128.0, 256.0],
)
.whole();

pub static CIRRUS: Knob = Knob::quality(
    "clouds.cirrus",
    "Layers of texture in the cirrus above the cloud layer; 0 leaves it out",
    0.0..=2.0,
    [0.0, 2.0, 2.0, 2.0, 2.0],
)
.whole();

pub static SCALE: Knob = Knob::quality(
    "clouds.scale",
    "Resolution of the cloud layer, as a share of the scene's; each frame marches a quarter of its pixels",
    0.1..=1.0,
    [0.5, 0.55, 0.66, 0.8, 0.5],
);
