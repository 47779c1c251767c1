//! The importers' limits on input.

/// In one model, counting a mesh once however many nodes place it.
pub const MAX_TRIANGLES: usize = 50_000_000;
/// The width or height of an image, in pixels.
pub const MAX_TEXTURE_SIDE: u32 = 16_384;
/// Of all the images that one importer decodes. Small files can unpack to a gigabyte each.
pub const MAX_TEXTURE_BYTES: u64 = 8 << 30;
/// Placed meshes in one model.
pub const MAX_INSTANCES: usize = 2_000_000;
/// Of any one file, and of a glTF model's buffers together.
pub const MAX_FILE_BYTES: u64 = 8 << 30;
/// Beyond this, squared lengths come near to overflowing an `f32`.
pub const MAX_NUMBER: f64 = 1e15;
/// Of all of a model's skins and moving nodes. One skin's joints are numbered in 16 bits.
pub const MAX_JOINTS: usize = 1_000_000;
/// Moving nodes, each the child of the one before.
pub const MAX_BONE_DEPTH: usize = 1024;
/// The joints that move one vertex.
pub const MAX_INFLUENCES: usize = 64;
/// Of one mesh.
pub const MAX_MORPH_TARGETS: usize = 4096;
/// A model's vertices, each counted once for each of its morph targets.
pub const MAX_MORPH_DELTAS: u64 = 100_000_000;
/// The values of the animation that is played. A cubic key has three.
pub const MAX_KEY_VALUES: usize = 8_000_000;
/// Compressed geometry may unpack to this many times its size. Only a flat, even grid comes anywhere near.
pub const MAX_EXPANSION: u64 = 65_536;
