#version 450
// Blends the air over everything that has been drawn.

#include "common/lighting.glsl"
#include "common/rays.glsl"

layout(location = 0) out vec4 color;

void main() { color = haze_between(uv, length(seen_position())); }
