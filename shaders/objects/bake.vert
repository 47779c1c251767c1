#version 450
// Draws a mesh once for each cell of its impostor atlas.

#include "common/impostor_bake.glsl"
#include "objects/draw.glsl"

layout(location = 0) in vec3 in_position;
layout(location = 1) in vec3 in_normal;
layout(location = 2) in vec2 in_uv;
layout(location = 3) in vec4 in_color;

#define VARYING out
#include "objects/varyings.glsl"

void main() {
    ImpostorBounds bounds = ImpostorBounds(draw.impostor_radius, draw.impostor_half_height);
    BakedVertex baked = bake_vertex(0u, bounds, in_position - draw.impostor_center, in_normal);
    position = baked.position;
    normal = baked.normal;
    uv = in_uv * draw.repeat;
    tint = draw.color * vec4(in_color.rgb * in_color.rgb, in_color.a);
}
