#version 450
// Averages jittered frames at the output's size: Karis, "High-Quality Temporal Supersampling", 2014.

#include "common/frame.glsl"

layout(constant_id = 0) const bool IS_SHARP = true;

layout(set = 1, binding = 0) uniform texture2D history;

layout(push_constant) uniform AaPush {
    // This frame's share of the average; 1 after a cut.
    float share;
} aa;

layout(location = 0) in vec2 uv;
layout(location = 0) out vec4 color;

// Averaging compressed colours keeps one glint from outweighing its neighbours.
vec3 compress(vec3 light) { return light / (1.0 + luminance(light)); }
vec3 expand(vec3 compressed) { return compressed / max(1.0 - luminance(compressed), 1e-3); }

vec3 history_texel(vec2 at) { return textureLod(sampler2D(history, linear_clamp), at, 0.0).rgb; }

// Bilinear filtering blurs in proportion to f(1 - f). Two diagonal taps estimate the curvature to take back.
vec3 sharp_history(vec2 at, vec2 size) {
    vec2 f = fract(at * size - 0.5);
    vec2 reach = sqrt(f * (1.0 - f)) * 2.0 / size * vec2(1.0, (frame.noise_index & 1u) == 0u ? 1.0 : -1.0);
    vec3 middle = history_texel(at), curvature = 2.0 * middle - history_texel(at + reach) - history_texel(at - reach);
    return max(middle + 0.16 * curvature, 0.7 * middle);
}

// A bell that falls to 0 at `radius`.
float bell(vec2 offset, float radius) { return square(saturate(1.0 - dot(offset, offset) / square(radius))); }

void main() {
    const ivec2 CROSS[4] = ivec2[](ivec2(-1, 0), ivec2(1, 0), ivec2(0, -1), ivec2(0, 1));
    vec2 size = vec2(textureSize(history, 0)), at = (uv + frame.jitter) * frame.render_size;
    ivec2 last = ivec2(frame.render_size) - 1, pixel = clamp(ivec2(at), ivec2(0), last);
    vec2 miss = vec2(pixel) + 0.5 - at;

    vec4 nearest = texelFetch(scene_color, pixel, 0);
    vec3 low = nearest.rgb, high = low;
    vec4 blurred = vec4(low, 1.0) * bell(miss, 1.1);
    for (int i = 0; i < 4; i++) {
        vec3 neighbour = texelFetch(scene_color, clamp(pixel + CROSS[i], ivec2(0), last), 0).rgb;
        blurred += vec4(neighbour, 1.0) * bell(miss + vec2(CROSS[i]), 1.1);
        low = min(low, neighbour);
        high = max(high, neighbour);
    }
    color = blurred / max(blurred.a, 1e-4);

    vec2 before = previous_uv(vec4(steady_ray(uv), texelFetch(scene_depth, pixel, 0).r / frame.near));
    if (aa.share == 1.0 || !is_on_screen(before)) return;
    vec3 slack = 0.2 * (high - low);
    vec3 earlier = clamp(IS_SHARP ? sharp_history(before, size) : history_texel(before), low - slack, high + slack);

    // A sample counts for more the nearer it fell to this output pixel's middle; the weights average about 1.
    vec2 upscale = max(size / frame.render_size, 1.0);
    float aim = bell(miss * upscale, 0.85) * 1.5 * upscale.x * upscale.y;
    vec3 averaged = mix(compress(earlier), compress(nearest.rgb), saturate(aa.share * aim));
    color.rgb = mix(expand(averaged), color.rgb, max(0.5 * nearest.a, square(aa.share)));
}
