#version 450
// Draws a tree's mesh into one cell of the impostor atlas.

#include "trees/draw.glsl"

layout(location = 0) in vec3 in_position;
layout(location = 1) in vec3 in_normal;
layout(location = 2) in vec3 in_uv_layer;
layout(location = 3) in float in_openness;

layout(location = 0) out vec4 normal_openness;
layout(location = 1) out vec3 uv_layer;

void main() {
    // While baking, `list` counts the cells of the atlas.
    vec2 angle = circle(0.5 * PI * float(draw.list % IMPOSTOR_VIEWS) / float(IMPOSTOR_VIEWS - 1u));
    mat3 card = mat3(vec3(1.0, 0.0, 0.0), vec3(0.0, angle.x, -angle.y), vec3(0.0, angle.y, angle.x));
    vec3 on_card = (in_position - vec3(0.0, 0.5, 0.0)) * card;
    vec2 extent = card_extent(draw.crown_radii[draw.list / IMPOSTOR_VIEWS], angle);
    gl_Position = vec4(on_card.xy / extent * vec2(1.0, -1.0), 0.5 + 0.5 * on_card.z, 1.0);
    normal_openness = vec4(in_normal * card, in_openness);
    uv_layer = in_uv_layer;
}
