#version 450
// Screen-space ambient occlusion (SSAO): how much of the sky nearby surfaces hide, from depth samples on a spiral.
// After McGuire et al., "The Alchemy Screen-Space Ambient Obscurance Algorithm", 2011.

#include "common/frame.glsl"
#include "common/gbuffer.glsl"

layout(constant_id = 0) const uint TAPS = 6u;

layout(location = 0) in vec2 uv;
layout(location = 0) out float openness;

// The radius grows with distance, so that far houses and trees get contact shadows as near stones do.
const float RADIUS_METRES = 1.5;
const float RADIUS_GROWTH = 0.014;
// As a share of the picture's height. Wider, the samples would miss the cache.
const float WIDEST = 0.12;
// An occluder counts for nothing from this many radii away.
const float FALLOFF_RADII = 1.8;
// The sine of the angle under which a neighbour is taken for the same, bumpy surface.
const float BIAS = 0.17;
const float STRENGTH = 2.3;
// Leaves bring an occlusion of their own.
const float PLANT_STRENGTH = 0.45 * STRENGTH;
const float LEAST_OPENNESS = 0.15;
// The spiral starts this share of a step from its centre.
const float FIRST_STEP = 0.2;
// Makes a second random number of the first, so that a tap's distance does not follow its angle.
const float NOISE_SCRAMBLE = 7.0;

vec3 position_of(ivec2 pixel) {
    return position_at((vec2(pixel) + 0.5) / frame.render_size, texelFetch(scene_depth, pixel, 0).r);
}

// How much a point at `offset` from a surface occludes it.
float occlusion_by(vec3 offset, vec3 normal, float radius) {
    float squared_distance = dot(offset, offset);
    float elevation_sine = dot(offset, normal) * inversesqrt(squared_distance + 1e-3 * square(radius));
    return saturate(elevation_sine - BIAS) * saturate(1.0 - squared_distance / square(FALLOFF_RADII * radius));
}

void main() {
    ivec2 pixel = scene_pixel_at(uv);
    vec3 position = position_of(pixel);
    float depth = dot(position, frame.ray_forward);
    openness = 1.0;
    if (depth * frame.air > VIEW_RANGE) return;
    Surface surface = unpack_surface(uvec4(0u), texelFetch(scene_normal, pixel, 0));

    float picture_metres = depth * frame.pixel_angle * frame.render_size.y;
    float radius = min(RADIUS_METRES / frame.air + RADIUS_GROWTH * depth, WIDEST * picture_metres);
    vec2 uv_radius = radius / (depth * frame.pixel_angle * frame.render_size);
    float noise = dither(gl_FragCoord.xy);
    vec2 spoke = circle(noise);
    float occlusion = 0.0;
    for (uint tap = 0u; tap < TAPS; tap++) {
        float share = (float(tap) + fract(noise * NOISE_SCRAMBLE) + FIRST_STEP) / float(TAPS);
        vec3 offset = position_of(scene_pixel_at(uv + spoke * uv_radius * share)) - position;
        occlusion += occlusion_by(offset, surface.normal, radius);
        spoke = rotate(spoke, GOLDEN_TURN);
    }
    float strength = surface.kind == FOLIAGE || surface.kind == BLADE ? PLANT_STRENGTH : STRENGTH;
    openness = max(1.0 - strength * occlusion / float(TAPS), LEAST_OPENNESS);
}
