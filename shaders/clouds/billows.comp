#version 450
// Bakes fractal cellular noise: the lumps of a cloud in red, and the curls on its edges in green.

#include "common/tiling_noise.glsl"

layout(local_size_x = 4, local_size_y = 4, local_size_z = 4) in;
layout(set = 0, binding = 0, rgba8) writeonly uniform image3D billows;

void main() {
    vec3 p = (vec3(gl_GlobalInvocationID) + 0.5) / vec3(imageSize(billows));
    vec3 cells = vec3(tiling_worley(p, 4, 1u), tiling_worley(p, 9, 2u), tiling_worley(p, 18, 3u));
    // Squaring rounds the top of each lump and keeps the creases between them sharp.
    cells *= cells;
    float lumps = 1.0 - 1.55 * dot(cells, vec3(0.58, 0.29, 0.13));
    float curls = 1.0 - 1.55 * dot(cells, vec3(0.45, 0.35, 0.2));
    imageStore(billows, ivec3(gl_GlobalInvocationID), vec4(lumps, curls, 0.0, 0.0));
}
