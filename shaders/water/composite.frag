#version 450
// Lays the underwater view over the part of the picture that is below the waterline.

#include "water/waterline.glsl"

layout(set = 1, binding = 0) uniform texture2D submerged;

layout(location = 0) in vec2 uv;
layout(location = 0) out vec4 color;

void main() {
    float cover = ease(MENISCUS, 0.5 * MENISCUS, lens_clearance(uv));
    color = vec4(texelFetch(submerged, ivec2(gl_FragCoord.xy), 0).rgb, 1.0) * cover;
}
