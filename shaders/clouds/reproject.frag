#version 450
// Carries last frame's clouds to this frame, and mixes in the texels that were marched.

#include "clouds/layer.glsl"
#include "common/history.glsl"

layout(set = 1, binding = 2) uniform texture2D fresh_color;
layout(set = 1, binding = 3) uniform texture2D fresh_span;
layout(set = 1, binding = 4) uniform texture2D earlier_color;
layout(set = 1, binding = 5) uniform texture2D earlier_span;

layout(location = 0) in vec2 uv;
layout(location = 0) out vec4 color;
layout(location = 1) out vec4 span;

// The least that a newly marched texel counts for.
const float LEAST_SHARE = 0.22;

void main() {
    ivec2 texel = ivec2(gl_FragCoord.xy);
    vec2 fresh_size = vec2(textureSize(fresh_color, 0));
    // Exactly on a fresh texel for the one in four that was marched, and between them for the rest.
    vec2 fresh_uv = (0.5 * vec2(texel - clouds.turn) + 0.5) / fresh_size;
    color = filtered(fresh_color, fresh_uv);
    span = filtered(fresh_span, fresh_uv);

    float kilometres = span.z > 0.01 ? 0.5 * (span.x + span.y) / span.z : 20.0;
    vec2 before = previous_uv(vec4(normalize(steady_ray(uv)) * max(kilometres, 0.02) * 1e3, 1.0));
    if (clouds.age == 0u || !is_on_screen(before)) return;

    // What is far from everything marched nearby is stale.
    vec4 low = color, high = color;
    for (int i = 0; i < 4; i++) {
        vec4 nearby = filtered(fresh_color, fresh_uv + (vec2(i & 1, i >> 1) * 2.0 - 1.0) / fresh_size);
        low = min(low, nearby);
        high = max(high, nearby);
    }
    vec4 earlier = clamp(sharply_filtered(earlier_color, before, clouds.age), low - 0.5 * (high - low),
                         high + 0.5 * (high - low));

    float share = max(1.0 / (float(clouds.age / 4u) + 1.5), LEAST_SHARE)
        * ((texel & 1) == clouds.turn ? 1.0 : 0.06);
    color = mix(earlier, color, share);
    span = mix(filtered(earlier_span, before), span, max(share, 0.2));
}
