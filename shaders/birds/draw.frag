#version 450
// Writes a bird into the G-buffer.

#include "common/moving_output.glsl"

layout(location = 0) in vec3 normal;
layout(location = 1) in vec3 color;
layout(location = 2) in vec3 moved;

// Wings are single sheets, paler underneath.
const float UNDERSIDE_GAIN = 1.7;
const float PALEST_ALBEDO = 0.85;
const float ROUGHNESS = 0.85;

void main() {
    vec3 albedo = gl_FrontFacing ? color : min(UNDERSIDE_GAIN * color, PALEST_ALBEDO);
    write_surface(Surface(albedo, 1.0, gl_FrontFacing ? normal : -normal, ROUGHNESS, 0.0, SOLID), moved);
}
