// Reading the impostor atlas.
#include "trees/draw.glsl"

layout(set = 1, binding = 1) uniform texture2D atlas;

layout(location = 0) in vec2 on_card;
layout(location = 1) flat in vec2 cell;
layout(location = 2) flat in vec4 color_share;
layout(location = 3) flat in vec3 facing;

// `blend` picks between the two nearest views. Off the card, nothing covers.
vec4 impostor_texel(float blend) {
    const vec2 CELLS = vec2(IMPOSTOR_VIEWS, SPECIES_COUNT);
    vec2 uv = (on_card * vec2(0.5, -0.5) + 0.5 + vec2(floor(cell.x + blend), cell.y)) / CELLS;
    vec4 texel = texture(sampler2D(atlas, linear_clamp), uv, MIP_BIAS);
    return max(abs(on_card.x), abs(on_card.y)) < 1.0 ? texel : vec4(0.0);
}
