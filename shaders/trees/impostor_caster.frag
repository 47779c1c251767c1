#version 450
// Alpha-tests a tree's impostor in a shadow map.

#include "common/impostor_texel.glsl"

// In alpha, the share of the texels that the cross-fade with the mesh gives it.
layout(location = 3) flat in vec4 color_share;

void main() {
    if (impostor_texel(atlas_uv(vec2(0.5))).a < 0.5 || gradient_noise(gl_FragCoord.xy, 0u) >= color_share.a) discard;
}
