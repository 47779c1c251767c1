#version 450
// Blends the clouds and their crepuscular rays over the picture. Each pixel takes only the part of the clouds' depth
// span that is in front of its own surface, so ridges stay sharp although the clouds have a low resolution.

#include "clouds/cirrus.glsl"
#include "common/rays.glsl"

layout(set = 1, binding = 0) uniform texture2D cloud_color;
layout(set = 1, binding = 1) uniform texture2D cloud_span;

layout(location = 0) out vec4 color;

const float BRIGHTEST_CLOUD = 1e3;
const float SKY_BEYOND_METRES = 1e7;
// The share of the light that the deepest shadow takes from the haze, and the share of the sky's blue that is left.
const float RAY_DEPTH = 0.75;
const float RAY_AMBIENT = 0.15;
// Rays need haze to show in: they fade in over these distances, and an opaque cloud hides this share of them.
const vec2 RAY_METRES = vec2(300.0, 9000.0);
const float RAY_HIDDEN_BY_CLOUD = 0.75;

void main() {
    // As `reproject.frag` writes it.
    vec4 span = textureLod(sampler2D(cloud_span, linear_clamp), uv, 0.0);
    vec2 metres = span.xy * 1e3 / max(span.z, 1e-4);
    float surface = length(pixel_position());
    float in_front = span.z > 1e-4 ? ease(metres.x, max(metres.y, metres.x + 1.0), surface) : 0.0;
    color = clamp(textureLod(sampler2D(cloud_color, linear_clamp), uv, 0.0), 0.0, BRIGHTEST_CLOUD) * in_front;
    color.a = min(color.a, 1.0);
    if (surface > SKY_BEYOND_METRES) {
        color += (1.0 - color.a) * cirrus_towards(normalize(to_near_plane), frame.altitude, frame.pixel_angle);
    }

    float shade = RAY_DEPTH * saturate(span.w * (2.0 - span.w)) * ramp(RAY_METRES, surface)
        * (1.0 - RAY_HIDDEN_BY_CLOUD * color.a);
    color = mix(color, vec4(RAY_AMBIENT * ambient_light(vec3(0.0, 1.0, 0.0)), 1.0), shade);
}
