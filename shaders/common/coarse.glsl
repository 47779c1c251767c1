// Images that have one texel for each square of pixels, and are made for the first pixel of that square.
#ifndef COARSE_GLSL
#define COARSE_GLSL

#include "common/frame.glsl"

// The texel that serves a pixel: that of its own square, or of the one beyond if that is at a more similar depth.
// Filtering would put a halo around everything.
ivec2 coarse_texel(ivec2 pixel, int side) {
    if (side <= 1) return pixel * side;
    ivec2 own = pixel / side, beyond = min(pixel + side - 1, ivec2(frame.render_size) - 1) / side;
    float depth = texelFetch(scene_depth, pixel, 0).r;
    float own_error = abs(texelFetch(scene_depth, own * side, 0).r - depth);
    return own_error <= abs(texelFetch(scene_depth, beyond * side, 0).r - depth) ? own : beyond;
}

vec3 position_of_pixel(ivec2 pixel) {
    return position_at((vec2(pixel) + 0.5) / frame.render_size, texelFetch(scene_depth, pixel, 0).r);
}

#endif
