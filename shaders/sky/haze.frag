#version 450
// Blends the air over everything that has been drawn.

#include "common/lighting.glsl"

layout(location = 0) in vec2 uv;
layout(location = 0) out vec4 color;

void main() {
    vec3 position = position_at(uv, texelFetch(scene_depth, ivec2(gl_FragCoord.xy), 0).r);
    color = haze_between(uv, length(position));
}
