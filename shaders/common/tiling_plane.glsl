// Noises that repeat over the unit square, for baking into textures. Unequal numbers of cells stretch them.
#ifndef TILING_PLANE_GLSL
#define TILING_PLANE_GLSL

#include "common/hash.glsl"

// The hash of a cell that is at most one tile outside the square.
uint plane_hash(ivec2 cell, ivec2 cells, uint salt) { return hash((cell + cells) % cells, hash(salt)); }

// Perlin's gradient noise, mostly within -0.5..0.5.
float plane_noise(vec2 uv, ivec2 cells, uint salt) {
    const float STEEPEST = 1.3;
    vec2 at = fract(uv) * vec2(cells);
    vec2 f = fract(at);
    vec2 fade = f * f * (3.0 - 2.0 * f);
    float sum = 0.0;
    for (int i = 0; i < 4; i++) {
        ivec2 corner = ivec2(i & 1, i >> 1);
        vec2 weight = mix(1.0 - fade, fade, vec2(corner));
        vec2 gradient = (2.0 * random2(plane_hash(ivec2(at) + corner, cells, salt)) - 1.0) * STEEPEST;
        sum += weight.x * weight.y * dot(gradient, f - vec2(corner));
    }
    return sum;
}

// Each octave has twice the cells of the last, and `gain` times its weight.
float plane_fractal(vec2 uv, ivec2 cells, int octaves, float gain, uint salt) {
    float sum = 0.0, weight = 1.0;
    for (int octave = 0; octave < octaves; octave++, weight *= gain) {
        // The shift keeps the octaves' lattices from sharing their zeros.
        sum += weight * plane_noise(uv + random2(hash(salt + uint(octave))), cells << octave, salt + uint(octave));
    }
    return sum;
}

// A fractal offset, for domain warping.
vec2 plane_warp(vec2 uv, ivec2 cells, float gain, uint salt) {
    const int OCTAVES = 4;
    return vec2(plane_fractal(uv, cells, OCTAVES, gain, salt), plane_fractal(uv, cells, OCTAVES, gain, salt + 8u));
}

// The offset, in cells, from the scattered point in one of the nine cells around `uv`, and that point's hash.
vec2 from_point(vec2 uv, int nth, ivec2 cells, uint salt, out uint bits) {
    vec2 at = fract(uv) * vec2(cells);
    ivec2 cell = ivec2(at) + ivec2(nth % 3, nth / 3) - 1;
    bits = plane_hash(cell, cells, salt);
    return at - vec2(cell) - random2(bits);
}

struct VoronoiCell {
    // From its point, in cells.
    vec2 offset;
    // How much farther the second nearest point is, which is 0 on a border.
    float inset;
    uint bits;
    // The same on both sides of the nearest border.
    uint border_bits;
};

// `angularity` runs from Euclidean distance at 0 to Manhattan distance at 1.
VoronoiCell voronoi_cell(vec2 uv, ivec2 cells, float angularity, uint salt) {
    vec2 nearest = vec2(9.0), own_offset = vec2(0.0);
    uvec2 owners = uvec2(0u);
    for (int i = 0; i < 9; i++) {
        uint bits;
        vec2 offset = from_point(uv, i, cells, salt, bits);
        float reach = mix(length(offset), abs(offset.x) + abs(offset.y), angularity);
        if (reach < nearest.y) nearest.y = reach, owners.y = bits;
        if (reach < nearest.x) nearest = nearest.yx, owners = owners.yx, own_offset = offset;
    }
    return VoronoiCell(own_offset, nearest.y - nearest.x, hash(owners.x), hash(owners.x ^ owners.y));
}

#endif
