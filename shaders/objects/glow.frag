#version 450
// Adds a surface's own light to what the lighting pass has left there.

#include "objects/material.glsl"

layout(location = 0) out vec4 color;

void main() { color = vec4(draw.emissive * read_map(emissive_map).rgb, 0.0); }
