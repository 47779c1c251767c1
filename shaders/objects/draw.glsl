// What every draw of an object is given. A pipeline is specialised to what its materials use.
#ifndef OBJECT_DRAW_GLSL
#define OBJECT_DRAW_GLSL

const uint FACING_FIXED = 0u; // Also in Rust
const uint FACING_UPRIGHT = 1u; // Also in Rust
const uint FACING_VIEWER = 2u; // Also in Rust

const uint ALPHA_OPAQUE = 0u; // Also in Rust
const uint ALPHA_MASK = 1u; // Also in Rust
const uint ALPHA_BLEND = 2u; // Also in Rust

// From this opacity on, a part of a blended material is drawn as opaque.
const float SOLID_OPACITY = 0.98; // Also in Rust

const uint COLOR_MAP = 0u, NORMAL_MAP = 1u, ROUGHNESS_MAP = 2u, EMISSIVE_MAP = 3u, OCCLUSION_MAP = 4u;
const uint TRANSMISSION_MAP = 5u, MAP_COUNT = 6u;
const uint UV_SET_BITS = 4u; // Also in Rust

layout(constant_id = 0) const uint FACING = FACING_FIXED;
// A bit for each map that is read, and for each whose coordinates are not the colour map's.
layout(constant_id = 1) const uint MAPS = 0u;
layout(constant_id = 2) const uint MAPS_WITH_OWN_UV = 0u;
layout(constant_id = 3) const uint ALPHA_MODE = ALPHA_OPAQUE;
// Whether it draws only what is opaque of a blended material.
layout(constant_id = 4) const bool IS_SOLID_PART = false;
layout(constant_id = 5) const bool IS_TWO_SIDED = true;
layout(constant_id = 6) const bool IS_ANISOTROPIC = true;
layout(constant_id = 7) const bool HAS_TANGENTS = false;
layout(constant_id = 8) const bool IS_MIRRORED = false;
layout(constant_id = 9) const bool IS_DEFORMED = false;
layout(constant_id = 10) const bool IS_UNLIT = false;
layout(constant_id = 11) const bool TRANSMITS = false;
layout(constant_id = 12) const bool IS_FILTER = false;

bool has_map(uint map) { return (MAPS >> map & 1u) == 1u; }
bool has_own_uv(uint map) { return (MAPS_WITH_OWN_UV >> map & 1u) == 1u; }

layout(push_constant) uniform ObjectPush {
    vec4 color;
    vec3 emissive;
    float roughness;
    vec2 repeat;
    float metallic;
    float relief;
    float cutoff;
    uint view;
    uint slot;
    uint style;
    vec3 impostor_center;
    float impostor_radius;
    // For each elevation, a byte each of the width at the bottom and at the top, from 0 to twice the picture's.
    uvec3 impostor_outlines;
    float impostor_half_height;
    // What passes through is multiplied by rgb. The share that does is in alpha.
    vec4 transmission;
    float occlusion;
    // For each map, which set of coordinates it takes.
    uint uv_sets;
    // A vertex's words of `extras` begin at the offset plus its index times the stride.
    int extras_offset;
    uint extras_stride;
} draw;

#endif
