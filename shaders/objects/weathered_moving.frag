#version 450
// Writes a moving, weathered object's material into the G-buffer, with its motion vector.

#include "common/moving_output.glsl"
#include "objects/weathering.glsl"

layout(location = 4) in vec3 moved;

void main() { write_surface(weathered(surface_of(base_color().rgb)), moved, draw.style); }
