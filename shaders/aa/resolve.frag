#version 450
// Averages jittered frames at the output's size: Karis, "High-Quality Temporal Supersampling", 2014.

#include "common/frame.glsl"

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

// Bilinear filtering blurs in proportion to f(1 - f); two diagonal taps estimate the curvature to take back.
vec3 sharp_history(vec2 at, vec2 size) {
    vec2 f = fract(at * size - 0.5), blur = f * (1.0 - f);
    vec2 reach = sqrt(blur) * 2.0 / size * vec2(1.0, (frame.noise_index & 1u) == 0u ? 1.0 : -1.0);
    vec3 middle = compress(history_texel(at));
    return max(middle + 0.16 * (2.0 * middle - compress(history_texel(at + reach)) - compress(history_texel(at - reach))), 0.0);
}

void main() {
    const ivec2 CROSS[4] = ivec2[](ivec2(-1, 0), ivec2(1, 0), ivec2(0, -1), ivec2(0, 1));
    vec2 size = vec2(textureSize(history, 0)), at = (uv + frame.jitter) * frame.render_size;
    ivec2 last = ivec2(frame.render_size) - 1, pixel = clamp(ivec2(at), ivec2(0), last);
    vec2 miss = vec2(pixel) + 0.5 - at;

    vec4 nearest = texelFetch(scene_color, pixel, 0);
    vec3 sharp = compress(nearest.rgb), low = sharp, high = sharp;
    vec4 smooth_sum = vec4(sharp, 1.0) * exp2(-3.3 * dot(miss, miss));
    for (int i = 0; i < 4; i++) {
        vec3 neighbour = compress(texelFetch(scene_color, clamp(pixel + CROSS[i], ivec2(0), last), 0).rgb);
        vec2 offset = miss + vec2(CROSS[i]);
        smooth_sum += vec4(neighbour, 1.0) * exp2(-3.3 * dot(offset, offset));
        low = min(low, neighbour);
        high = max(high, neighbour);
    }

    vec2 before = previous_uv(vec4(steady_ray(uv), texelFetch(scene_depth, pixel, 0).r / frame.near));
    vec3 slack = 0.2 * (high - low);
    vec3 earlier = clamp(sharp_history(before, size), low - slack, high + slack);

    // A sample counts for more the nearer it fell to this output pixel's middle; the weights average about 1.
    vec2 upscale = max(size / frame.render_size, 1.0), output_miss = miss * upscale;
    float aim = exp2(-4.0 * dot(output_miss, output_miss)) * 1.7 * upscale.x * upscale.y;
    float distrust = is_on_screen(before) ? max(0.5 * nearest.a, square(aa.share)) : 1.0;
    vec3 averaged = mix(earlier, sharp, saturate(aa.share * aim));
    color = vec4(expand(aa.share < 1.0 ? mix(averaged, smooth_sum.rgb / smooth_sum.a, distrust) : smooth_sum.rgb / smooth_sum.a), 1.0);
}
