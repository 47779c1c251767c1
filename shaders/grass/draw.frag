#version 450
// Writes a blade of grass, or its flower, into the G-buffer.

#include "common/moving_output.glsl"

layout(location = 0) in vec4 color;
layout(location = 1) in vec3 normal;
layout(location = 2) in vec2 moved;
layout(location = 3) in vec4 petals;

const float ROUGHNESS = 0.95;

void main() {
    vec3 albedo = petals.a > 0.0 ? petals.rgb : color.rgb;
    write_surface(Surface(albedo, color.a, normal, ROUGHNESS, 0.0, BLADE), vec3(moved.x, 0.0, moved.y));
}
