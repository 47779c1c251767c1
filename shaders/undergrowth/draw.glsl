// What the undergrowth's vertex and fragment shaders share.
#include "common/botany.glsl"
#include "common/hash.glsl"
#include "undergrowth/growth.glsl"

// Layers of `skins`. Moss and stone are procedural, and have none.
const uint SKIN_FROND = 0u; // Also in Rust
const uint SKIN_WHORLS = 1u; // Also in Rust
const uint SKIN_SPRIG = 2u; // Also in Rust
const uint SKIN_PALMATE = 3u; // Also in Rust
const uint SKIN_NEEDLES = 4u; // Also in Rust
const uint SKIN_WRACK = 5u; // Also in Rust
const uint SKIN_BARK = 6u; // Also in Rust
const uint SKIN_WOOD = 7u; // Also in Rust
const uint SKIN_LAYERS = 8u; // Also in Rust

// Below half, so that thin leaves survive their mipmaps.
const float LEAF_CUTOFF = 0.42;

layout(push_constant) uniform GrowthDrawPush {
    uint kind;
    uint list;
    uint first;
    uint view;
    // The mesh's.
    float height;
} draw;

layout(set = 1, binding = 0) readonly buffer Growths { Growth growths[]; };
// As `common/botany.glsl` reads it.
layout(set = 1, binding = 1) uniform texture2DArray skins;
