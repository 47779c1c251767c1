// What the trees' meshes and impostors share when they are drawn.
#include "common/botany.glsl"
#include "common/impostor.glsl"
#include "trees/tree.glsl"

// Layers of `foliage`.
const uint NEEDLE_LAYER = 0u; // Also in Rust
const uint FROND_LAYER = 1u; // Also in Rust
const uint TWIG_LAYER = 2u; // Also in Rust
const uint LEAF_LAYER = 3u; // Also in Rust
const uint DEAD_LAYER = 4u; // Also in Rust
const uint DARK_BARK_LAYER = 5u; // Also in Rust
const uint PALE_BARK_LAYER = 6u; // Also in Rust
const uint TREE_LAYERS = 7u; // Also in Rust
// Below half, so that thin twigs survive their mipmaps.
const float ALPHA_CUTOFF = 0.45;

// Foliage is sampled sharply, because a blurred spray of needles passes the alpha test as one solid quad.
const float MIP_BIAS = -0.8;
const float TREE_ROUGHNESS = 0.9;

layout(push_constant) uniform TreeDrawPush {
    // The half-width of each model's crown, as a share of its height.
    vec4 crown_radii[2];
    uint list;
    uint list_start;
    float detail;
    float range;
    float close_end;
    float mesh_casters;
    uint view;
    // Whether the casters of this view sway in the wind.
    uint is_swaying;
} draw;

layout(set = 1, binding = 0) readonly buffer Listed { uint listed[]; };
layout(set = 1, binding = 1) readonly buffer Trees { uvec2 trees[]; };
// As `common/botany.glsl` reads it.
layout(set = 1, binding = 2) uniform texture2DArray foliage;

// Of a tree of unit height, with a little room above and below.
ImpostorBounds tree_bounds(float crown_radius) { return ImpostorBounds(crown_radius, 0.52); }

float crown_radius_of(uint model) { return draw.crown_radii[model / 4u][model % 4u]; }

// A conifer's spray shades its own underside.
float spray_openness(float openness, uint layer, bool is_upper_side) {
    const float UNDERSIDE = 0.6;
    return is_upper_side || layer >= LEAF_LAYER ? openness : UNDERSIDE * openness;
}
