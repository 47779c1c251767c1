#version 450
// Copies the finished picture to the window, stretched if their sizes differ.

layout(constant_id = 0) const bool TARGET_ENCODES_SRGB = false;

layout(set = 0, binding = 0) uniform sampler linear_clamp;
layout(set = 0, binding = 1) uniform texture2D picture;

layout(location = 0) in vec2 uv;
layout(location = 0) out vec4 color;

vec3 decode_srgb(vec3 encoded) {
    return mix(encoded / 12.92, pow((encoded + 0.055) / 1.055, vec3(2.4)), step(0.04045, encoded));
}

void main() {
    vec3 encoded = textureLod(sampler2D(picture, linear_clamp), uv, 0.0).rgb;
    color = vec4(TARGET_ENCODES_SRGB ? decode_srgb(encoded) : encoded, 1.0);
}
