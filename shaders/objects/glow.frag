#version 450
// Adds a surface's emission to the lit picture, or an unlit surface's colour.

#include "objects/material.glsl"

layout(location = 0) out vec4 color;

void main() { color = vec4(emission_of(base_color().rgb), 0.0); }
