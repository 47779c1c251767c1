// Reading the impostor atlas.
#include "trees/draw.glsl"

layout(set = 1, binding = 1) uniform texture2D atlas;

layout(location = 0) in vec2 on_card;
layout(location = 1) flat in vec4 cell_mip_species;
layout(location = 2) flat in vec4 color_share;
layout(location = 3) flat in vec3 facing;

// `blend` picks between the nearest bearings and elevations. Off the card, nothing covers.
vec4 impostor_texel(vec2 blend) {
    vec2 cell = floor(cell_mip_species.xy + blend);
    cell.x = cell.x < float(IMPOSTOR_BEARINGS) ? cell.x : 0.0;
    vec2 uv = atlas_uv(first_cell(uint(cell_mip_species.w)) + cell, on_card);
    vec4 texel = textureLod(sampler2D(atlas, nearest_repeat), uv, cell_mip_species.z);
    return max(abs(on_card.x), abs(on_card.y)) < 1.0 ? texel : vec4(0.0);
}
