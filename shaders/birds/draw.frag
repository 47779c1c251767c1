#version 450

#include "common/moving_output.glsl"

layout(location = 0) in vec3 normal;
layout(location = 1) in vec3 color;
layout(location = 2) in vec3 moved;

void main() {
    // Wings are single sheets, paler underneath.
    vec3 albedo = gl_FrontFacing ? color : min(1.7 * color, 0.85);
    write_surface(Surface(albedo, 1.0, gl_FrontFacing ? normal : -normal, 0.85, SOLID), moved);
}
