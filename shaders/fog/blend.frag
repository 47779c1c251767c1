#version 450
// Blends the fog over everything that has been drawn, the sky included.

#include "common/lighting.glsl"
#include "common/rays.glsl"

layout(location = 0) out vec4 color;

void main() { color = fog_between(uv, length(seen_position())); }
