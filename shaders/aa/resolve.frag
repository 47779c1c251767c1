#version 450
// Averages jittered frames at the output's size: Karis, "High-Quality Temporal Supersampling", 2014.

#include "common/history.glsl"

layout(constant_id = 0) const bool IS_SHARP = true;
// Whether the scene is drawn larger than the output.
layout(constant_id = 1) const bool IS_SUPERSAMPLED = false;

layout(set = 1, binding = 0) uniform texture2D history;

layout(push_constant) uniform AaPush {
    // This frame's share of the average; 1 after a cut.
    float share;
} aa;

layout(location = 0) in vec2 uv;
layout(location = 0) out vec4 color;

// The scene's alpha says how restless a pixel is: up to 1 for water and smoke, more for birds.
// This much of the history is dropped for each unit.
const float DISTRUST = 0.25;

// Averaging compressed colours keeps one glint from outweighing its neighbours.
vec3 compress(vec3 light) { return light / (1.0 + luminance(light)); }
vec3 expand(vec3 compressed) { return compressed / max(1.0 - luminance(compressed), 1e-3); }

// A bell that falls to 0 at `radius`.
float bell(vec2 offset, float radius) { return square(saturate(1.0 - dot(offset, offset) / square(radius))); }

void main() {
    const ivec2 CROSS[4] = ivec2[](ivec2(-1, 0), ivec2(1, 0), ivec2(0, -1), ivec2(0, 1));
    vec2 size = vec2(textureSize(history, 0)), at = (uv + frame.jitter) * frame.render_size;
    ivec2 last = ivec2(frame.render_size) - 1, pixel = clamp(ivec2(at), ivec2(0), last);
    vec2 miss = vec2(pixel) + 0.5 - at;

    vec4 nearest = texelFetch(scene_color, pixel, 0);
    vec4 low = nearest, high = low;
    vec4 blurred = vec4(low.rgb, 1.0) * bell(miss, 1.1);
    for (int i = 0; i < 4; i++) {
        vec4 neighbour = texelFetch(scene_color, clamp(pixel + CROSS[i], ivec2(0), last), 0);
        blurred += vec4(neighbour.rgb, 1.0) * bell(miss + vec2(CROSS[i]), 1.1);
        low = min(low, neighbour);
        high = max(high, neighbour);
    }
    // Restlessness is kept for a frame, so that the place a bird has left is not trusted either.
    color = vec4(blurred.rgb / max(blurred.a, 1e-4), high.a);
    if (IS_SUPERSAMPLED) color.rgb = nearest.rgb = filtered(scene_color, uv + frame.jitter).rgb;

    vec2 before = previous_uv(vec4(steady_ray(uv), texelFetch(scene_depth, pixel, 0).r / frame.near));
    if (aa.share == 1.0 || !is_on_screen(before)) return;
    vec4 remembered = IS_SHARP ? sharply_filtered(history, before, frame.noise_index)
                               : filtered(history, before);
    float restlessness = max(high.a, remembered.a);
    // While the camera holds still, a thin thing that this frame's samples missed is most likely still there.
    float stillness = ramp(0.3, 0.0, length((before - uv) * size)) * saturate(1.0 - restlessness);
    vec3 range = high.rgb - low.rgb, slack = 0.2 * range + stillness * (0.6 * range + 0.15 * high.rgb);
    vec3 earlier = clamp(remembered.rgb, low.rgb - slack, high.rgb + slack);

    // A sample counts for more the nearer it fell to this output pixel's middle; the weights average about 1.
    vec2 upscale = size / frame.render_size;
    float aim = IS_SUPERSAMPLED ? 1.0 : bell(miss * upscale, 0.85) * 1.5 * upscale.x * upscale.y;
    vec3 averaged = mix(compress(earlier), compress(nearest.rgb), saturate(aa.share * aim));
    color.rgb = mix(expand(averaged), color.rgb, max(min(DISTRUST * restlessness, 0.85), square(aa.share)));
}
