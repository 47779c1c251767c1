//! Procedural surfaces, which a scene declares in place of a model.
//!
//! Seen from outside, every surface has u running to the right and v down, as in an image. So its normal is
//! ∂P/∂v × ∂P/∂u, and no texture is mirrored.

mod bezier;
mod billboard;
mod check;
mod cuboid;
mod cylindrical;
mod diamond_square;
mod frames;
mod loop_subdivision;
mod mountain;
mod outline;
mod patches;
mod path;
mod revolution;
mod ridges;
mod section;
mod stripes;
mod subdivision;
mod surface;
mod sweep;
#[cfg(test)]
mod tests;

use anyhow::{Result, anyhow, bail};
use serde::Deserialize;

pub use bezier::Bezier;
pub use billboard::Facing;
pub use patches::Patches;
pub use path::Path;
pub use stripes::stripes;

use crate::geometry::Mesh;

const KINDS: &str = "revolution, sweep, subdivision, patches, mountain, billboard or box";

#[derive(Clone, Debug, Deserialize)]
#[serde(try_from = "toml::Table")]
pub enum Shape {
    Revolution(revolution::Revolution),
    Sweep(sweep::Sweep),
    Subdivision(subdivision::Subdivision),
    Patches(Patches),
    Mountain(mountain::Mountain),
    Billboard(billboard::Billboard),
    Box(cuboid::Cuboid),
}

impl Shape {
    /// One part, with material 0. An error names the key at fault.
    pub fn mesh(&self) -> Result<Mesh> {
        match self {
            Self::Revolution(shape) => shape.mesh(),
            Self::Sweep(shape) => shape.mesh(),
            Self::Subdivision(shape) => shape.mesh(),
            Self::Patches(shape) => shape.mesh(),
            Self::Mountain(shape) => shape.mesh(),
            Self::Billboard(shape) => shape.mesh(),
            Self::Box(shape) => shape.mesh(),
        }
    }

    pub fn animated_patches(&self) -> Option<&Patches> {
        match self {
            Self::Patches(patches) if patches.is_animated() => Some(patches),
            _ => None,
        }
    }

    /// Whether its colours are in its vertices, so that its material should be white.
    pub fn is_painted(&self) -> bool {
        matches!(self, Self::Mountain(mountain) if mountain.colors)
    }

    /// How it turns, if it is a billboard.
    pub fn facing(&self) -> Option<Facing> {
        match self {
            Self::Billboard(billboard) => Some(billboard.facing),
            _ => None,
        }
    }
}

/// With serde's own `tag = "kind"`, the error for a value of the wrong type loses its key.
impl TryFrom<toml::Table> for Shape {
    type Error = anyhow::Error;

    fn try_from(mut keys: toml::Table) -> Result<Self> {
        let Some(kind) = keys.remove("kind") else { bail!("a shape needs a `kind`: {KINDS}") };
        let shape = match kind.as_str() {
            Some("revolution") => keys.try_into().map(Self::Revolution),
            Some("sweep") => keys.try_into().map(Self::Sweep),
            Some("subdivision") => keys.try_into().map(Self::Subdivision),
            Some("patches") => keys.try_into().map(Self::Patches),
            Some("mountain") => keys.try_into().map(Self::Mountain),
            Some("billboard") => keys.try_into().map(Self::Billboard),
            Some("box") => keys.try_into().map(Self::Box),
            _ => bail!("a shape's `kind` is {kind}, but must be {KINDS}"),
        };
        shape.map_err(|error| anyhow!(error.to_string().trim().replace('\n', " ")))
    }
}
