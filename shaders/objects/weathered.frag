#version 450
// Writes a weathered object's material into the G-buffer.

#include "common/surface_output.glsl"
#include "objects/weathering.glsl"

void main() { write_surface(weathered(surface_of(base_color().rgb)), draw.style); }
