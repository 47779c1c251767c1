//! placeholder
use super::scene::Terrain;
pub struct Ground;
impl Ground {
    pub fn new(_: &Terrain, _: u32) -> Self {
        Self
    }
    pub fn height(&self, _: f64, _: f64) -> f64 {
        0.0
    }
}
