#version 450
// Auto-exposure: takes the centre-weighted log-average luminance of the coarsest level, and moves the exposure part
// of the way towards its target.

#include "bloom/level.glsl"

layout(local_size_x = 1) in;
layout(set = 1, binding = 1) buffer Exposure { float stops; };

// The brightness that is aimed at. A night must still look like one.
const float DAY_KEY = 0.13;
const float NIGHT_KEY = 0.032;
// The sines of the sun's elevation over which night turns to day.
const vec2 DAWN_SINES = vec2(-0.13, 0.12);
// The exposure corrects only this share of the error, and only within these stops.
const float CORRECTION = 0.55;
const vec2 NIGHT_STOPS = vec2(-0.6, 1.1);
const vec2 DAY_STOPS = vec2(-0.6, 2.2);

void main() {
    const ivec2 SPOTS = ivec2(8, 6);
    vec2 sum = vec2(0.0);
    for (int i = 0; i < SPOTS.x * SPOTS.y; i++) {
        vec2 at = (vec2(i % SPOTS.x, i / SPOTS.x) + 0.5) / vec2(SPOTS);
        float light = luminance(textureLod(sampler2D(picture, linear_clamp), at, 0.0).rgb);
        sum += vec2(log2(light + 1e-3), 1.0) * (1.0 - length(at - 0.5));
    }
    float day = ramp(DAWN_SINES, frame.sun_direction.y), key = mix(log2(NIGHT_KEY), log2(DAY_KEY), day);
    vec2 limits = mix(NIGHT_STOPS, DAY_STOPS, day);
    float wanted = clamp(CORRECTION * (key - sum.x / sum.y), limits.x, limits.y);
    stops = bloom.share < 1.0 ? mix(stops, wanted, bloom.share) : wanted;
}
