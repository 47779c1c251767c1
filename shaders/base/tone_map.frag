#version 450
// From linear light to the eight-bit sRGB picture.

#include "common/frame.glsl"
#include "common/tone.glsl"

layout(set = 1, binding = 0) uniform texture2D picture;

layout(location = 0) in vec2 uv;
layout(location = 0) out vec4 color;

void main() {
    vec3 light = textureLod(sampler2D(picture, linear_clamp), uv, 0.0).rgb;
    // A step of noise hides the bands in a smooth sky.
    color = vec4(tone_mapped(light) + (blue_noise_at(ivec2(gl_FragCoord.xy), 0u) - 0.5) / 255.0, 1.0);
}
