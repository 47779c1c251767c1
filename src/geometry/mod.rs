//! Models on the CPU: importers for OBJ and glTF, procedural shapes, and levels of detail (LODs).
//!
//! Broken geometry is an error that names its file and place. Whatever is only missing, left out or
//! guessed at is a warning. Sizes are checked against [`limits`] before memory is allocated for them.

mod animation;
mod bvh;
mod conversions;
mod deform;
mod disjoint_sets;
mod extras;
mod fixtures;
mod formats;
mod gltf;
mod images;
mod importer;
mod ktx;
pub mod limits;
mod lod;
mod material;
mod model;
mod normal_maps;
mod obj;
mod opacity;
pub mod shapes;
mod signature;
mod source;
mod table;
#[cfg(test)]
pub mod tests;
mod text;
mod weld;

pub use animation::{Animation, Bone, Curve, Interpolation, Joint, Posing};
pub use bvh::{Aabb, BvhNode, build_bvh};
pub use deform::{MeshPose, Reach};
pub use extras::{Extras, Influence, MorphDelta, Tangent};
pub use fixtures::{Fixture, Lamp, LampShape, Lens, Projection};
pub use formats::{Playing, load_model};
pub use images::decode_image;
pub use importer::Importer;
pub use lod::generate_lods;
pub use material::{Alpha, Map, Material, Texture, Wrap};
pub use model::{Bounds, Lod, MAX_LODS, Mesh, Model, Node, Submesh, Vertex};
pub use opacity::ChannelRanges;
pub use source::Source;
pub(crate) use table::table;
pub use text::decode as decode_text;
