//! What plants are built from: meshes of limbs and sprays, and the painted textures that they wear. See
//! `shaders/common/botany.glsl`.

mod bark;
mod canvas;
mod leaves;
mod mesh;

pub use self::canvas::{Canvas, paint_layers};
pub use self::mesh::{INPUT, PlantMesh, Skin, Spray};

/// Radians between successive leaves or branches, which spreads any number of them evenly.
pub const GOLDEN_ANGLE: f32 = 2.399_963;

/// The level direction at this many radians, anticlockwise from above.
pub fn bearing(angle: f32) -> glam::Vec3 {
    glam::Vec3::new(angle.cos(), 0.0, -angle.sin())
}
