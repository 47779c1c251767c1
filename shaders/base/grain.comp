#version 450
// Bakes the fractal noise that gives ground, foam and smoke their fine detail.

#include "common/tiling_noise.glsl"

layout(local_size_x = 4, local_size_y = 4, local_size_z = 4) in;
layout(set = 0, binding = 0, rgba8) writeonly uniform image3D grain;

float fractal(vec3 p) {
    return 0.6 * tiling_perlin(p, 5, 1u) + 0.65 * tiling_perlin(p, 13, 2u) + 0.75 * tiling_perlin(p, 29, 3u);
}

void main() {
    const float STEP = 0.004;
    const float STEEPEST = 46.0;
    vec3 p = (vec3(gl_GlobalInvocationID) + 0.5) / vec3(imageSize(grain));
    float value = fractal(p);
    vec3 ahead = vec3(fractal(p + vec3(STEP, 0, 0)), fractal(p + vec3(0, STEP, 0)),
                      fractal(p + vec3(0, 0, STEP)));
    imageStore(grain, ivec3(gl_GlobalInvocationID),
               vec4((ahead - value) / (STEP * STEEPEST), value) * 0.5 + 0.5);
}
