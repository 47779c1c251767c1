#version 450
// Temporal reprojection of the clouds: moves their history to this frame, and blends in the texels that were marched.

#include "clouds/layer.glsl"
#include "common/history.glsl"

layout(set = 1, binding = 2) uniform texture2D fresh_color;
layout(set = 1, binding = 3) uniform texture2D fresh_span;
layout(set = 1, binding = 4) uniform texture2D earlier_color;
layout(set = 1, binding = 5) uniform texture2D earlier_span;

layout(location = 0) in vec2 uv;
layout(location = 0) out vec4 color;
// The depth span as `march.comp` writes it, and in w how much the clouds shadow the haze.
layout(location = 1) out vec4 span;

// A marched texel's weight is 1 / (the times it has been marched + this), but never less than the least.
const float INITIAL_SAMPLES = 1.5;
const float LEAST_WEIGHT = 0.22;
// The three texels in four that are only interpolated get this share of that.
const float INTERPOLATED_SHARE = 0.06;
const float LEAST_SPAN_WEIGHT = 0.2;
// A texel with less opacity than this has no distance of its own, and is reprojected as if it were far away.
const float LEAST_OPACITY = 0.01;
const float CLEAR_SKY_KILOMETRES = 20.0;
const float NEAREST_KILOMETRES = 0.02;

const int RAY_TAPS = 6;
// The first tap's place, and the length that all cover, as shares of the way from the key light to the pixel.
const float RAY_START = 0.06;
const float RAY_LENGTH = 0.8;
// Rays fade in with the cosine of the angle to the key light, because haze is too dim to show them far from it.
const vec2 RAY_COSINES = vec2(0.62, 0.97);
// They fade in as that light rises, and as it nears the screen, because clouds that are off screen are unknown.
const vec2 RAY_ELEVATION_SINES = vec2(-0.02, 0.03);
const vec2 RAY_LIGHT_NDC = vec2(1.7, 1.0);
// Under a high sun the eye looks through little haze, and they weaken to this.
const vec2 HIGH_SUN_SINES = vec2(0.15, 0.45);
const float HIGH_SUN_STRENGTH = 0.25;

// Crepuscular rays, by a radial blur of the clouds' opacity towards the sun: Mitchell, "Volumetric Light Scattering as
// a Post-Process", 2007. Averaging over frames makes up for the few taps.
float ray_shade(vec3 ray) {
    vec4 from = frame.previous_clip_from_world * vec4(frame.key_direction, 0.0);
    vec4 to = frame.previous_clip_from_world * vec4(ray, 0.0);
    float light_ndc = max(abs(from.x), abs(from.y)) / max(from.w, 1e-3);
    float strength = ramp(RAY_COSINES, dot(ray, frame.key_direction)) * ramp(RAY_ELEVATION_SINES, frame.key_direction.y)
        * ramp(RAY_LIGHT_NDC, light_ndc) * mix(1.0, HIGH_SUN_STRENGTH, ramp(HIGH_SUN_SINES, frame.key_direction.y));
    if (strength == 0.0) return 0.0;

    float noise = gradient_noise(gl_FragCoord.xy, clouds.age);
    float hidden = 0.0;
    for (int tap = 0; tap < RAY_TAPS; tap++) {
        // Most haze is near the eye, and is shaded by what is near the sun.
        vec4 clip = mix(from, to, RAY_START + RAY_LENGTH * square((float(tap) + noise) / float(RAY_TAPS)));
        hidden += saturate(sample_bilinear(earlier_color, clip.xy / clip.w * 0.5 + 0.5).a);
    }
    return strength * min(2.0 * hidden / float(RAY_TAPS), 1.0);
}

// A neighbourhood clamp, widened by half: history that is far from everything marched nearby is stale.
vec4 clamp_history(vec4 history, vec4 fresh, vec2 fresh_uv, vec2 fresh_size) {
    vec4 low = fresh, high = fresh;
    for (int i = 0; i < 4; i++) {
        vec4 nearby = sample_bilinear(fresh_color, fresh_uv + diagonal_offset(i) / fresh_size);
        low = min(low, nearby);
        high = max(high, nearby);
    }
    return clamp(history, low - 0.5 * (high - low), high + 0.5 * (high - low));
}

void main() {
    ivec2 texel = ivec2(gl_FragCoord.xy);
    vec2 fresh_size = vec2(textureSize(fresh_color, 0));
    // Exactly on a fresh texel for the one in four that was marched, and between them for the rest.
    vec2 fresh_uv = (0.5 * vec2(texel - clouds.turn) + 0.5) / fresh_size;
    color = sample_bilinear(fresh_color, fresh_uv);
    span = sample_bilinear(fresh_span, fresh_uv);

    float kilometres = span.z > LEAST_OPACITY ? 0.5 * (span.x + span.y) / span.z : CLEAR_SKY_KILOMETRES;
    vec3 ray = normalize(unjittered_ray(uv));
    vec2 history_uv = previous_uv(vec4(ray * max(kilometres, NEAREST_KILOMETRES) * 1e3, 1.0));
    if (clouds.age == 0u) return;
    span.w = ray_shade(ray);
    if (!is_on_screen(history_uv)) return;

    vec4 history = clamp_history(sample_sharpened(earlier_color, history_uv, clouds.age), color, fresh_uv, fresh_size);
    float weight = max(1.0 / (float(clouds.age / 4u) + INITIAL_SAMPLES), LEAST_WEIGHT);
    weight *= (texel & 1) == clouds.turn ? 1.0 : INTERPOLATED_SHARE;
    color = mix(history, color, weight);
    span = mix(sample_bilinear(earlier_span, history_uv), span, max(weight, LEAST_SPAN_WEIGHT));
}
