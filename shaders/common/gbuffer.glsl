// The G-buffer: eight bytes a pixel, beside depth.
#ifndef GBUFFER_GLSL
#define GBUFFER_GLSL

#include "common/math.glsl"

const uint SOLID = 0u;
// Light also comes through from behind.
const uint FOLIAGE = 1u;
// `albedo` is the colour of its reflection.
const uint METAL = 2u;
// Moves too fast for anti-aliasing to trust earlier frames.
const uint MOVING = 3u;

struct Surface {
    vec3 albedo;
    // The share of the sky's light that arrives.
    float occlusion;
    vec3 normal;
    float roughness;
    uint kind;
};

// A square root spends the eight bits where the eye needs them, as sRGB would.
void pack_surface(Surface surface, out vec4 albedo, out vec4 normal) {
    albedo = vec4(sqrt(max(surface.albedo, 0.0)), surface.occlusion);
    normal = vec4(encode_direction(surface.normal), surface.roughness, float(surface.kind) / 3.0);
}

Surface unpack_surface(vec4 albedo, vec4 normal) {
    return Surface(albedo.rgb * albedo.rgb, albedo.a, decode_direction(normal.xy), normal.z,
                   uint(normal.w * 3.0 + 0.5));
}

#endif
