#version 450
// Draws a tree's mesh into each of its cells of the impostor atlas.

#include "common/impostor_bake.glsl"
#include "trees/draw.glsl"

layout(location = 0) in vec3 in_position;
layout(location = 1) in vec3 in_normal;
layout(location = 2) in vec3 in_uv_layer;
layout(location = 3) in float in_openness;

layout(location = 0) out vec4 normal_openness;
layout(location = 1) out vec3 uv_layer;
layout(location = 2) out vec2 on_quad;

void main() {
    // While baking, `list` is the model.
    ImpostorBounds bounds = tree_bounds(crown_radius_of(draw.list));
    BakedVertex baked = bake_vertex(draw.list, bounds, in_position - vec3(0.0, 0.5, 0.0), in_normal);
    on_quad = baked.position.xy;
    normal_openness = vec4(baked.normal, in_openness);
    uv_layer = in_uv_layer;
}
