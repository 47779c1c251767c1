#version 450
// Blends the fog over everything that has been drawn, the sky included.

#include "common/lighting.glsl"

layout(location = 0) in vec2 uv;
layout(location = 0) out vec4 color;

void main() { color = fog_between(uv, length(position_at(uv, texelFetch(scene_depth, ivec2(gl_FragCoord.xy), 0).r))); }
