#version 450
// Bakes fractal Worley noise: the lumps of a cloud in red, and the curls on its edges in green. Blue and alpha
// hold smooth noise, the swirl, which bends outlines and tears the finest curls.

#include "common/tiling_noise.glsl"

layout(local_size_x = 4, local_size_y = 4, local_size_z = 4) in;
layout(set = 0, binding = 0, rgba8) writeonly uniform image3D billows;

// Of the three octaves.
const ivec3 CELLS = ivec3(4, 9, 18);
const vec3 LUMP_WEIGHTS = vec3(0.58, 0.29, 0.13);
const vec3 CURL_WEIGHTS = vec3(0.45, 0.35, 0.2);
const float CONTRAST = 1.55;
const int SWIRL_CELLS = 7;

void main() {
    vec3 p = (vec3(gl_GlobalInvocationID) + 0.5) / vec3(imageSize(billows));
    vec3 octaves = vec3(tiling_worley(p, CELLS.x, 1u), tiling_worley(p, CELLS.y, 2u), tiling_worley(p, CELLS.z, 3u));
    // Squaring rounds the top of each lump and keeps the creases between them sharp.
    octaves *= octaves;
    float lumps = 1.0 - CONTRAST * dot(octaves, LUMP_WEIGHTS);
    float curls = 1.0 - CONTRAST * dot(octaves, CURL_WEIGHTS);
    vec2 swirl = vec2(tiling_perlin(p, SWIRL_CELLS, 4u), tiling_perlin(p, SWIRL_CELLS, 5u));
    imageStore(billows, ivec3(gl_GlobalInvocationID), vec4(lumps, curls, 0.5 + 0.7 * swirl));
}
