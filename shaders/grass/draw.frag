#version 450

#include "common/moving_output.glsl"

layout(location = 0) in vec4 color;
layout(location = 1) in vec3 normal;
layout(location = 2) in vec2 moved;
layout(location = 3) in vec4 petals;

void main() {
    write_surface(Surface(petals.a > 0.0 ? petals.rgb : color.rgb, color.a, normal, 0.95, BLADE),
        vec3(moved.x, 0.0, moved.y));
}
