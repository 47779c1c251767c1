#version 450
// How much of the key light reaches each pixel's surface.

#include "common/shadow.glsl"

layout(constant_id = 0) const uint TAPS = 4u;

layout(location = 0) in vec2 uv;
layout(location = 0) out float light;

void main() {
    ivec2 pixel = ivec2(gl_FragCoord.xy);
    vec3 position = position_at(uv, texelFetch(scene_depth, pixel, 0).r);
    vec3 normal = decode_direction(texelFetch(scene_normal, pixel, 0).xy);
    float noise = dither(gl_FragCoord.xy);
    // Distant ground is drawn coarser than the map that shadows it, and may lie below it.
    vec3 lifted = position + vec3(0.0, 0.003 * length(position), 0.0);
    light = cascade_light(position, normal, noise, TAPS) * mountain_light(lifted, noise);
}
