#version 450
// Gathers all that the lens does into one small image, so that tone mapping pays for one sample.

#include "bloom/level.glsl"

layout(set = 1, binding = 1) readonly buffer Exposure { float stops; };

layout(location = 0) in vec2 uv;
layout(location = 0) out vec4 color;

// What the corners lose.
const float VIGNETTE = 0.2;

void main() {
    vec3 scattered = blurred(uv);
    float gain = exp2(stops * bloom.adaptation) * (1.0 - 2.0 * VIGNETTE * dot(uv - 0.5, uv - 0.5));
    // Dim light is left sharp: only what is bright has a glare that the eye notices.
    float share = bloom.strength * mix(0.15, 1.0, max(ramp(0.1, 0.7, luminance(scattered)), frame.darkness));
    color = vec4(scattered * share, 1.0 - share) * gain;
}
