#version 450
// Alpha-tests a tree's mesh in a shadow map.

#include "trees/draw.glsl"

layout(location = 0) in vec3 uv_layer;
layout(location = 1) flat in float impostor_share;

// The coarsest there is: a shadow map cannot hold needles.
const float CASTER_MIP = 3.0;

void main() {
    float coverage = textureLod(sampler2DArray(foliage, nearest_repeat), uv_layer, CASTER_MIP).a;
    if (coverage < ALPHA_CUTOFF || gradient_noise(gl_FragCoord.xy, 0u) < impostor_share) discard;
}
