#version 450
// Keeps what stands above the water before the surface hides it, to be seen through Snell's window. Alpha is 0 for the
// sky.

#include "common/frame.glsl"

layout(location = 0) in vec2 uv;
layout(location = 0) out vec4 color;

void main() {
    ivec2 pixel = scene_pixel_at(uv);
    vec3 seen = position_at(uv, texelFetch(scene_depth, pixel, 0).r);
    bool is_overhead = length(seen) < VIEW_RANGE && frame.altitude + seen.y > 0.0;
    color = is_overhead ? vec4(texelFetch(scene_color, pixel, 0).rgb, 1.0) : vec4(0.0);
}
