#version 450
// Bakes a texel of a tree's impostor. Each tree has a colour of its own, so the atlas needs no albedo.

#include "trees/draw.glsl"

layout(location = 0) in vec4 normal_openness;
layout(location = 1) in vec3 uv_layer;
layout(location = 2) in vec2 on_quad;
layout(location = 0) out vec4 impostor;

// The atlas gives bark the leaves' colour, so it is darkened by its occlusion instead.
const float BARK_OCCLUSION = 0.3;

void main() {
    vec4 texel = texture(sampler2DArray(foliage, linear_repeat), uv_layer, 2.0 * MIP_BIAS);
    if (texel.a < ALPHA_CUTOFF || abs(on_quad.y) > 1.0) discard;
    uint layer = uint(uv_layer.z + 0.5);
    float openness = spray_openness(normal_openness.w, layer, gl_FrontFacing);
    impostor = pack_impostor(normal_openness.xyz, layer < DEAD_LAYER ? openness : BARK_OCCLUSION * openness);
}
