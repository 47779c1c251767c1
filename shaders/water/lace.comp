#version 450
// Bakes the patterns of foam: rafts of bubbles with round holes of many sizes, which crowd into veins.

#include "common/math.glsl"
#include "common/tiling_noise.glsl"

layout(local_size_x = 8, local_size_y = 8) in;
// The foam's thickness, whose mean is about a half, and a net of bright lines.
layout(set = 0, binding = 0, rgba8) writeonly uniform image2D lace;

const ivec3 HOLE_CELLS = ivec3(9, 22, 51);
const vec3 HOLE_WEIGHTS = vec3(0.45, 0.42, 0.28);
const float THICKNESS_OFFSET = 0.02;
// Eddies stretch the holes: their cells, and how far they move them, in tiles.
const ivec2 EDDY_CELLS = ivec2(6, 19);
const vec2 EDDY_SHIFTS = vec2(0.06, 0.024);
const float NET_WIDTH = 0.28; // cells

// The distances, in cells, to the nearest scattered point and to the next (Worley, 1996).
vec2 nearest_two(vec2 uv, int cells) {
    vec2 at = fract(uv) * float(cells), nearest = vec2(2.0);
    for (int i = 0; i < 3 * 3; i++) {
        ivec2 neighbour = ivec2(i % 3, i / 3) - 1;
        vec2 point = random2(tiling_hash(ivec3(ivec2(at) + neighbour, 0), cells, uint(cells)));
        float away = distance(vec2(neighbour) + point, fract(at));
        nearest = vec2(min(nearest.x, away), clamp(away, nearest.x, nearest.y));
    }
    return nearest;
}

// 0 in the middle of a hole, and 1 on the wall between two.
float wall(vec2 nearest) { return square(nearest.x / nearest.y); }

vec2 eddy(vec2 uv, int cells) {
    return vec2(tiling_perlin(vec3(uv, 0.0), cells, 1u), tiling_perlin(vec3(uv, 0.0), cells, 2u));
}

void main() {
    vec2 uv = (vec2(gl_GlobalInvocationID.xy) + 0.5) / vec2(imageSize(lace));
    uv += EDDY_SHIFTS.x * eddy(uv, EDDY_CELLS.x) + EDDY_SHIFTS.y * eddy(uv, EDDY_CELLS.y);
    vec2 large = nearest_two(uv, HOLE_CELLS.x), middling = nearest_two(uv, HOLE_CELLS.y);
    vec3 walls = vec3(wall(large), wall(middling), wall(nearest_two(uv, HOLE_CELLS.z)));
    float net = square(ramp(NET_WIDTH, 0.0, middling.y - middling.x)) * (0.15 + 2.0 * square(middling.x));
    imageStore(lace, ivec2(gl_GlobalInvocationID.xy), vec4(dot(walls, HOLE_WEIGHTS) + THICKNESS_OFFSET, net, 0.0, 0.0));
}
