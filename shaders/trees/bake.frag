#version 450
// An impostor's texel: the normal, about the card's own, openness, and coverage. One read serves a pixel.

#include "trees/draw.glsl"

layout(set = 1, binding = 1) uniform texture2DArray foliage;

layout(location = 0) in vec4 normal_openness;
layout(location = 1) in vec3 uv_layer;
layout(location = 2) in vec2 on_card;
layout(location = 0) out vec4 impostor;

void main() {
    vec4 texel = texture(sampler2DArray(foliage, linear_repeat), uv_layer, 2.0 * MIP_BIAS);
    if (texel.a < ALPHA_CUTOFF || abs(on_card.y) > 1.0) discard;
    float is_foliage = step(uv_layer.z + 0.5, float(DARK_BARK_LAYER));
    impostor = vec4(encode_direction(normal_openness.xzy), normal_openness.w * mix(0.3, 1.0, is_foliage), 1.0);
}
