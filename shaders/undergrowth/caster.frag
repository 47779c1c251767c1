#version 450
// Alpha-tests the undergrowth's foliage in a shadow map.

#include "undergrowth/draw.glsl"

layout(location = 1) in vec3 uv_layer;
layout(location = 3) flat in vec2 share;

// A shadow map cannot hold finer leaves than this mip's.
const float CASTER_MIP = 4.0;

void main() {
    float coverage = textureLod(sampler2DArray(skins, nearest_repeat), uv_layer, CASTER_MIP).a;
    if (coverage < LEAF_CUTOFF || !owns_pixel(share, gradient_noise(gl_FragCoord.xy, 0u))) discard;
}
