// A tree in eight bytes, its species, and how it stands in the wind.
#ifndef TREE_GLSL
#define TREE_GLSL

#include "common/hash.glsl"
#include "common/wind.glsl"

const uint SPRUCE = 0u; // Also in Rust
const uint HEMLOCK = 1u; // Also in Rust
const uint BLACK_SPRUCE = 2u; // Also in Rust
const uint BIRCH = 3u;
const uint SPECIES_COUNT = 4u; // Also in Rust
// Each species as it grows in the open, and then each as it grows in a stand.
const uint MODEL_COUNT = 8u; // Also in Rust

// Trees are kept and culled by tile.
const int TILE_METRES = 128; // Also in Rust
const float TALLEST_TREE = 42.0; // Also in Rust
// No crown reaches further from its trunk than this share of its height.
const float WIDEST_CROWN = 0.35; // Also in Rust

// The lists that trees are drawn from. Shadow views have one of impostors for each lane, and in the first lanes one for
// each model's mesh. The camera has one for each mesh, and two of impostors.
const uint MESH_CASTER_LANES = 2u; // Also in Rust
const uint LIST_MESH_CASTERS = 4u; // Also in Rust
const uint LIST_CLOSE_MESHES = 20u; // Also in Rust
const uint LIST_FINE_MESHES = 28u; // Also in Rust
const uint LIST_COARSE_MESHES = 36u; // Also in Rust
const uint LIST_NEAR_IMPOSTORS = 44u; // Also in Rust
const uint LIST_FAR_IMPOSTORS = 45u; // Also in Rust
const uint LIST_COUNT = 46u; // Also in Rust

// Where each level of detail (LOD) ends, as a multiple of `trees.detail`, for a tree of typical height.
const float FINE_MESH_END = 0.4; // Also in Rust
const float NEAR_IMPOSTOR_END = 6.0; // Also in Rust
const float TYPICAL_TREE = 26.0; // Also in Rust
// A level fades into the next from this share of its end.
const float FADE_START = 0.85; // Also in Rust

// The outer share of the range, over which the forest thins out.
const float THINNING = 0.5; // Also in Rust

// How far the top is displaced, as a share of the height. The wind's shares are for each m/s.
const float RANDOM_LEAN = 0.06;
const float MEAN_WIND_LEAN = 0.0024;
const float GUST_LEAN = 0.004;
const float SWAY_HERTZ = 0.31;
const vec2 SWAY = vec2(0.6, 0.55); // the mean, and the swing

const vec3 SPRUCE_ALBEDO = vec3(0.036, 0.072, 0.034);
const vec3 HEMLOCK_ALBEDO = vec3(0.046, 0.088, 0.034);
const vec3 BLACK_SPRUCE_ALBEDO = vec3(0.036, 0.060, 0.024);
const vec3 GREEN_BIRCH_ALBEDO = vec3(0.085, 0.130, 0.028);
const vec3 YELLOW_BIRCH_ALBEDO = vec3(0.24, 0.185, 0.036);
const float GREEN_BIRCH_SHARE = 0.15;

// How trees vary: the least factor, and how much more it may be.
const vec2 CROWN_SPREAD = vec2(0.75, 0.4);
const vec2 BRIGHTNESS_SPREAD = vec2(0.58, 0.72);
const vec2 REDNESS_SPREAD = vec2(0.85, 0.45);
// The same from the depths of a crown to the tips of its branches, which are younger and so lighter.
const vec2 TIP_BRIGHTNESS_SPREAD = vec2(0.3, 1.32);

// The steps in which a packed tree's altitude is counted in a metre, and its height in `TALLEST_TREE`.
const float ALTITUDE_STEPS = 128.0;
const float HEIGHT_STEPS = 255.0;

struct TreeTile {
    ivec2 index;
    uint count;
    // The altitudes of the lowest and the highest foot.
    int lowest;
    int highest;
    int unused;
};

struct Tree {
    // The foot, relative to the eye.
    vec3 position;
    float height;
    uint species;
    uint model;
    // Random numbers from 0 to 1, which are the same in every frame.
    vec4 traits;
};

// 16 bits each of x and z, in quarter metres modulo 16 km. Then 21 bits of altitude, 8 of height and 3 of model.
uvec2 pack_tree(ivec2 quarters, float altitude, float height, uint model) {
    uint size = uint(height / TALLEST_TREE * HEIGHT_STEPS);
    return uvec2((quarters.x & 0xffff) | (quarters.y << 16),
                 uint(altitude * ALTITUDE_STEPS) << 11 | size << 3 | model);
}

Tree unpack_tree(uvec2 bits) {
    ivec2 wrapped = ivec2(bits.x, bits.x >> 16) - 4 * frame.eye_whole.xz;
    vec2 across = vec2((wrapped << 16) >> 16) * 0.25 - frame.eye_part.xz;
    vec3 position = vec3(across.x, float(bits.y >> 11) / ALTITUDE_STEPS - frame.altitude, across.y);
    float height = float((bits.y >> 3) & 0xffu) / HEIGHT_STEPS * TALLEST_TREE;
    return Tree(position, height, bits.y % SPECIES_COUNT, bits.y % MODEL_COUNT, random4(hash(bits.x)));
}

vec3 tree_middle(Tree tree) { return tree.position + vec3(0.0, 0.5 * tree.height, 0.0); }

// The distance that picks the LOD, which is 1 where the meshes end. Small trees count as further away.
float lod_distance(Tree tree, float detail) {
    return length(tree_middle(tree)) * TYPICAL_TREE / (max(tree.height, 0.5 * TYPICAL_TREE) * detail);
}

// From 0 where an LOD starts to fade, to 1 at its end. One that ends at 0 has always gone.
float faded_out(float lod, float end) { return end > 0.0 ? ramp(FADE_START * end, end, lod) : 1.0; }

// Each tree vanishes at a distance of its own, so that the forest thins out instead of ending in a ring.
float vanishing_distance(Tree tree, float range) { return range * (1.0 - THINNING * square(tree.traits.w)); }

float crown_scale(Tree tree) { return CROWN_SPREAD.x + CROWN_SPREAD.y * tree.traits.z; }

// How far the top is displaced by a lean of its own, and by the mean wind.
vec3 tree_lean(Tree tree) {
    return vec3(frame.wind * MEAN_WIND_LEAN + RANDOM_LEAN * (tree.traits.xy - 0.5), 0.0).xzy * tree.height;
}

// The same, with the sway that gusts carry across the forest.
vec3 tree_bend(Tree tree, float seconds_ago) {
    float gust = gust_at(tree.position.xz, seconds_ago);
    float sway = SWAY.x + SWAY.y * sine(cycle(SWAY_HERTZ) + tree.traits.x - SWAY_HERTZ * seconds_ago);
    return tree_lean(tree) + vec3(frame.wind, 0.0).xzy * (GUST_LEAN * gust * sway - MEAN_WIND_LEAN) * tree.height;
}

vec3 foliage_color(Tree tree) {
    vec3 color = tree.species == SPRUCE ? SPRUCE_ALBEDO
        : tree.species == HEMLOCK       ? HEMLOCK_ALBEDO
        : tree.species == BLACK_SPRUCE  ? BLACK_SPRUCE_ALBEDO
        : mix(GREEN_BIRCH_ALBEDO, YELLOW_BIRCH_ALBEDO, ease(GREEN_BIRCH_SHARE, 1.0, tree.traits.z));
    float brightness = BRIGHTNESS_SPREAD.x + BRIGHTNESS_SPREAD.y * tree.traits.y;
    float redness = REDNESS_SPREAD.x + REDNESS_SPREAD.y * tree.traits.x;
    return color * brightness * vec3(redness, 1.0, 1.0);
}

float foliage_brightness(float openness) { return TIP_BRIGHTNESS_SPREAD.x + TIP_BRIGHTNESS_SPREAD.y * openness; }

#endif
