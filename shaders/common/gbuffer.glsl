// The G-buffer: eight bytes a pixel, beside depth.
#ifndef GBUFFER_GLSL
#define GBUFFER_GLSL

#include "common/math.glsl"

// The kinds of surface, each with its own shading model.
const uint SOLID = 0u;
// Light also comes through from behind.
const uint FOLIAGE = 1u;
// It has some metalness, and by that much `albedo` is the colour of its reflection.
const uint METAL = 2u;
// A single thin leaf, where foliage is a whole crown.
const uint BLADE = 3u;

// In the order of the scene's `Style`.
const uint STYLE_PBR = 0u;
const uint STYLE_PHONG = 1u;
const uint STYLE_CEL = 2u;
const uint STYLE_EDGES = 3u;
const uint STYLE_OUTLINE = 4u;
const uint STYLE_PIXEL = 5u;
// A surface that has no style of its own is drawn as the whole picture is.
const uint STYLE_AS_ALL = 7u; // Also in Rust

struct Surface {
    vec3 albedo;
    // Ambient occlusion: the share of the sky's light that arrives.
    float occlusion;
    vec3 normal;
    float roughness;
    float metalness;
    uint kind;
};

// Both images hold integers, because UNORM may round to either neighbour, which would change packed bits.
// The albedo's has the square root of the colour, and the occlusion. A metal puts five bits of metalness in their
// lowest bits.
const uvec4 METALNESS_MASKS = uvec4(1u, 1u, 1u, 3u);
const uvec4 METALNESS_SHIFTS = uvec4(4u, 3u, 2u, 0u);
const float METALNESS_STEPS = 31.0;
// The normal's x and y, ten bits each: the octahedral normal.
// z, from its top bit: six bits of roughness, one that says that the motion image was written here, and three of style.
// w, two bits: the kind.
const float DIRECTION_STEPS = 1023.0;
const float ROUGHNESS_STEPS = 63.0;
const uint ROUGHNESS_SHIFT = 4u;
const uint MOTION_BIT = 8u;
const uint STYLE_MASK = 7u;

void pack_surface(Surface surface, bool has_motion, uint style, out uvec4 albedo, out uvec4 normal) {
    uvec2 direction = uvec2(DIRECTION_STEPS * encode_direction(surface.normal) + 0.5);
    uint roughness = uint(ROUGHNESS_STEPS * saturate(surface.roughness) + 0.5);
    normal = uvec4(direction, roughness << ROUGHNESS_SHIFT | (has_motion ? MOTION_BIT : 0u) | style, surface.kind);
    // A square root spends the eight bits where the eye needs them, as sRGB would.
    albedo = uvec4(255.0 * clamp(vec4(sqrt(max(surface.albedo, 0.0)), surface.occlusion), 0.0, 1.0) + 0.5);
    uvec4 metalness = uvec4(METALNESS_STEPS * surface.metalness + 0.5) >> METALNESS_SHIFTS & METALNESS_MASKS;
    if (surface.kind == METAL) albedo = albedo & ~METALNESS_MASKS | metalness;
}

uint kind_of(float metalness) { return metalness * METALNESS_STEPS > 0.5 ? METAL : SOLID; }

bool has_motion(uvec4 normal) { return (normal.z & MOTION_BIT) != 0u; }

// The sea writes depth and not the G-buffer. Until the transparent stage, only it has a lit alpha above 0.
bool is_sea(vec4 lit) { return lit.a > 0.0; }

Surface unpack_surface(uvec4 albedo, uvec4 normal) {
    vec3 direction = decode_direction(vec2(normal.xy) / DIRECTION_STEPS);
    float roughness = float(normal.z >> ROUGHNESS_SHIFT) / ROUGHNESS_STEPS;
    vec4 roots = vec4(albedo) / 255.0;
    uvec4 bits = (albedo & METALNESS_MASKS) << METALNESS_SHIFTS;
    float metalness = normal.w == METAL ? float(bits.x | bits.y | bits.z | bits.w) / METALNESS_STEPS : 0.0;
    return Surface(roots.rgb * roots.rgb, roots.a, direction, roughness, metalness, normal.w);
}

uint style_of(uvec4 normal, uint picture_style) {
    uint own = normal.z & STYLE_MASK;
    return own == STYLE_AS_ALL ? picture_style : own;
}

#endif
