//! A model's own lights and cameras. Each points along its -Z, and a camera's up is its +Y.

use glam::{DAffine3, Vec3};

pub struct Fixture<T> {
    pub kind: T,
    /// Within the model. If it follows one of the animation's joints, that comes after this.
    pub transform: DAffine3,
    pub joint: Option<u32>,
}

#[derive(Clone, Copy)]
pub struct Lamp {
    pub shape: LampShape,
    /// Linear.
    pub color: Vec3,
    /// In candela, or for a directional light in lux.
    pub intensity: f32,
    pub range: Option<f32>,
}

#[derive(Clone, Copy)]
pub enum LampShape {
    Point,
    /// Radians from its axis at which it begins to fade, and at which it ends.
    Spot {
        inner: f32,
        outer: f32,
    },
    Directional,
}

pub struct Lens {
    /// The camera's own, and its node's. Either may be missing.
    pub names: Vec<String>,
    pub projection: Projection,
    pub near: f64,
}

#[derive(Clone, Copy)]
pub enum Projection {
    /// The vertical field of view, in radians.
    Perspective(f64),
    /// Half the height of the view.
    Orthographic(f64),
}
