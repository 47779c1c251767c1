#version 450

#include "common/frame.glsl"

layout(set = 1, binding = 0) uniform texture2D source;
layout(location = 0) out vec4 color;

void main() { color = texelFetch(source, ivec2(gl_FragCoord.xy), 0); }
