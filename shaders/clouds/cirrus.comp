#version 450
// Bakes the cirrus: where it gathers in red, its long streaks in green, and in blue the fibres of a finer scale.

#include "common/tiling_plane.glsl"

layout(local_size_x = 8, local_size_y = 8) in;
layout(set = 0, binding = 0, rgba8) writeonly uniform image2D cirrus;

layout(push_constant) uniform WeatherPush { uint seed; } bake;

// Shear draws falling ice out into streaks, and eddies bend those: stretched noise, with domain warping.
const ivec2 EDDY_CELLS = ivec2(3, 3), PATCH_CELLS = ivec2(3, 5);
const ivec2 STREAK_CELLS = ivec2(3, 16), FIBRE_CELLS = ivec2(4, 17);
const float EDDY_GAIN = 0.36, PATCH_GAIN = 0.55, STREAK_GAIN = 0.7;
const float BEND = 0.11;
// Fits each noise between 0 and 1.
const float CONTRAST = 0.6;

void main() {
    vec2 uv = (vec2(gl_GlobalInvocationID.xy) + 0.5) / vec2(imageSize(cirrus));
    uint salt = hash(bake.seed);
    uv += BEND * plane_warp(uv, EDDY_CELLS, EDDY_GAIN, salt);
    vec3 noise = vec3(plane_fractal(uv, PATCH_CELLS, 4, PATCH_GAIN, salt + 16u),
                      plane_fractal(uv, STREAK_CELLS, 4, STREAK_GAIN, salt + 24u),
                      plane_fractal(uv, FIBRE_CELLS, 4, STREAK_GAIN, salt + 32u));
    imageStore(cirrus, ivec2(gl_GlobalInvocationID.xy), vec4(0.5 + CONTRAST * noise, 0.0));
}
