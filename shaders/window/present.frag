#version 450
// Copies the finished picture to the window, stretched if their sizes differ.

#include "window/encoding.glsl"

layout(set = 0, binding = 0) uniform sampler linear_clamp;
layout(set = 0, binding = 1) uniform texture2D picture;

layout(location = 0) in vec2 uv;
layout(location = 0) out vec4 color;

void main() {
    color = vec4(for_target(textureLod(sampler2D(picture, linear_clamp), uv, 0.0).rgb), 1.0);
}
