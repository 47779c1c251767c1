// What scattering and drawing the undergrowth share. Each kind stands on a jittered grid of its own.
#ifndef GROWTH_GLSL
#define GROWTH_GLSL

#include "common/frame.glsl"

// Kinds with foliage, which is alpha-tested and two-sided.
const uint KIND_FERN = 0u; // Also in Rust
const uint KIND_HERBS = 1u; // Also in Rust
const uint KIND_BLUEBERRY = 2u; // Also in Rust
const uint KIND_DEVILS_CLUB = 3u; // Also in Rust
const uint KIND_WILLOW = 4u; // Also in Rust
const uint KIND_SAPLING = 5u; // Also in Rust
const uint KIND_SNAG = 6u; // Also in Rust
const uint KIND_WRACK = 7u; // Also in Rust
// Solid kinds, from here on.
const uint KIND_HUMMOCK = 8u; // Also in Rust
const uint KIND_STUMP = 9u; // Also in Rust
const uint KIND_LOG = 10u; // Also in Rust
const uint KIND_STICKS = 11u; // Also in Rust
const uint KIND_BOULDER = 12u; // Also in Rust
const uint KIND_DRIFTWOOD = 13u; // Also in Rust
const uint KIND_ROCK = 14u; // Also in Rust
const uint KIND_COBBLES = 15u; // Also in Rust
const uint KIND_PEBBLES = 16u; // Also in Rust
const uint KIND_COUNT = 17u; // Also in Rust

// Each kind has a list for either level of detail (LOD), and one of shadow casters.
const uint NEAR_GROWTH = 0u; // Also in Rust
const uint FAR_GROWTH = 1u; // Also in Rust
const uint CASTING_GROWTH = 2u; // Also in Rust
const uint LISTS_PER_KIND = 3u; // Also in Rust
// The share of its range at which the near LOD has ended.
const float NEAR_GROWTH_END = 0.3; // Also in Rust

struct Growth {
    // Relative to the eye.
    vec3 root;
    // Metres for each unit of its mesh.
    float size;
    // The cosine and sine of its heading, and the ground's rise along its own x and z.
    vec2 turn;
    vec2 slope;
    // The interval of the dither that foliage draws. A solid has sunk by the interval's start, in its heights.
    vec2 share;
    // Random, and the same in every frame.
    uint bits;
    // How far the wind reaches it.
    float exposure;
};

#endif
