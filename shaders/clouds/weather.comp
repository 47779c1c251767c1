#version 450
// Bakes where clouds gather, in red, and how tall they may grow, in green.

#include "common/tiling_noise.glsl"

layout(local_size_x = 8, local_size_y = 8) in;
layout(set = 0, binding = 0, rgba16f) writeonly uniform image2D weather;

layout(push_constant) uniform WeatherPush { uint seed; } bake;

void main() {
    vec3 p = vec3((vec2(gl_GlobalInvocationID.xy) + 0.5) / vec2(imageSize(weather)), 0.31);
    uint salt = hash(bake.seed);
    float fronts = tiling_perlin(p, 4, salt);
    float cells = 0.5 * tiling_perlin(p, 11, salt + 1u) + 0.42 * tiling_perlin(p, 23, salt + 2u)
        + 0.22 * tiling_perlin(p, 47, salt + 3u);
    imageStore(weather, ivec2(gl_GlobalInvocationID.xy),
               vec4(0.5 + 0.3 * fronts + cells, 0.7 + 0.6 * tiling_perlin(p, 7, salt + 4u), 0.0, 0.0));
}
