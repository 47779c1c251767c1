// Images that have one texel for each square of pixels, and are made for one pixel of that square.
#ifndef COARSE_GLSL
#define COARSE_GLSL

#include "common/frame.glsl"

// Under TAA each pixel of the square has its turn, or a slanting edge would have the same saw teeth in every frame.
ivec2 coarse_offset(int side) {
    uint turn = frame.noise_index, width = uint(max(side, 1));
    return ivec2(uvec2(turn, turn + turn / width) % width);
}

// The pixel that a texel is made for.
ivec2 coarse_pixel(ivec2 texel, int side) { return min(texel * side + coarse_offset(side), ivec2(frame.render_size) - 1); }

// The texel that serves a pixel: of those made before it and beyond it, the one at the more similar depth.
// Filtering would put a halo around everything.
ivec2 coarse_texel(ivec2 pixel, int side) {
    if (side <= 1) return pixel * side;
    ivec2 shifted = max(pixel - coarse_offset(side), 0);
    ivec2 before = shifted / side, beyond = min(shifted + side - 1, ivec2(frame.render_size) - 1) / side;
    float depth = texelFetch(scene_depth, pixel, 0).r;
    float error_before = abs(texelFetch(scene_depth, coarse_pixel(before, side), 0).r - depth);
    return error_before <= abs(texelFetch(scene_depth, coarse_pixel(beyond, side), 0).r - depth) ? before : beyond;
}

vec3 position_of_pixel(ivec2 pixel) {
    return position_at((vec2(pixel) + 0.5) / frame.render_size, texelFetch(scene_depth, pixel, 0).r);
}

#endif
