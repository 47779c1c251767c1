// What growing and drawing the grass share. Clumps of blades stand on a few jittered grids, called scatters. Each has
// twice the spacing and twice the range of the last, so all cost the same. Blades widen with distance to make up for
// the scatters that have ended.
#include "common/frame.glsl"

const uint GRASS_SCATTERS = 4u; // Also in Rust
const uint CLUMP_BLADES = 8u; // Also in Rust

// Near blades bend, in three triangles on five vertices; far ones are one triangle.
const uint NEAR_BLADES = 0u; // Also in Rust
const uint FAR_BLADES = 1u; // Also in Rust

// Kinds of flower, of which 0 is none.
const uint FIREWEED = 1u;
const uint YARROW = 2u;
const uint ARNICA = 3u;

struct Blade {
    // Relative to the eye.
    vec3 root;
    // The square root of its albedo, and which flower it bears.
    uint color;
    // A byte each: the ground normal's x and z, the blade's contrast with the ground, and its heading in turns.
    uint stance;
    // Pairs of half floats: the tip's x and z from the root; its height and half its width; the tip's motion.
    uint lean;
    uint size;
    uint moved;
};

layout(push_constant) uniform GrassPush {
    // As `clearance_at` takes it.
    vec4 overhead_map;
    // The cell of the finest scatter that the eye is in, and where within it.
    ivec2 eye_cell;
    vec2 eye_in_cell;
    int cells_across;
    float cell_metres;
    float range;
    float height;
    float flowers;
    uint first_far_blade;
    float tree_density;
} grass;
