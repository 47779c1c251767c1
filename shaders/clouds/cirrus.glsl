// Cirrus: a thin sheet of ice far above the layer, which scatters light once and casts no shadow.
#include "clouds/output.glsl"
#include "sky/output.glsl"

layout(constant_id = 0) const uint CIRRUS_SCALES = 2u;

// As `cirrus.comp` has baked it.
layout(set = 1, binding = 3) uniform texture2D cirrus;

const float CIRRUS_ABOVE_BASE_METRES = 6500.0;

// From -1 to 1. `turn` rotates and scales the tile. Its parts are integers, so that it repeats with the layer.
vec3 cirrus_texel(vec2 uv, vec2 turn, float footprint) {
    float texels = footprint * length(turn) * float(textureSize(cirrus, 0).x) / CLOUD_PERIOD;
    return 2.0 * textureLod(sampler2D(cirrus, trilinear_repeat), rotate(uv, turn), log2(max(texels, 1.0))).rgb - 1.0;
}

// The optical depth straight through the sheet. `footprint` is the metres that a pixel spans on it.
float cirrus_depth(vec2 uv, float footprint) {
    const vec2 COARSE_TURN = vec2(1.0, 0.0), FINE_TURN = vec2(3.0, 1.0);
    // The noise above which there is cirrus, under a clear sky and under an overcast one.
    const vec2 THRESHOLD = vec2(0.0, -0.5);
    // Below this coverage it thins to nothing.
    const float FULL_COVERAGE = 0.15;
    const float STREAKS = 0.42, FIBRES = 0.12, DEPTH = 0.11, FIBRE_CONTRAST = 0.65;

    vec3 coarse = cirrus_texel(uv, COARSE_TURN, footprint);
    float fibres = CIRRUS_SCALES > 1u ? cirrus_texel(uv, FINE_TURN, footprint).b : 0.0;
    float ice = coarse.r + STREAKS * coarse.g + FIBRES * fibres - mix_range(THRESHOLD, effects.clouds.coverage);
    float depth = DEPTH * square(saturate(ice)) * (1.0 + FIBRE_CONTRAST * fibres);
    return depth * ramp(0.0, FULL_COVERAGE, effects.clouds.coverage);
}

// Premultiplied, as seen from `altitude` by a pixel that spans `angle`.
vec4 cirrus_towards(vec3 direction, float altitude, float angle) {
    // The Earth's curve keeps a ray from meeting the sheet at less than this sine.
    const float LEAST_SINE = 0.05;
    const vec2 HAZY_SINES = vec2(0.01, 0.25);
    // The sheet fades as the eye climbs to it.
    const float NEAR_METRES = 1500.0;
    const float FORWARD_SHARE = 0.35, ANISOTROPY = 0.7, ISOTROPIC = 0.17, AMBIENT_GAIN = 0.6;
    if (CIRRUS_SCALES == 0u) return vec4(0.0);

    float height = effects.clouds.base + CIRRUS_ABOVE_BASE_METRES;
    float sine = length(vec2(direction.y, LEAST_SINE));
    float metres = max(height - altitude, 0.0) / sine;
    vec2 uv = effects.clouds.eye_uv + direction.xz * metres / CLOUD_PERIOD;
    float depth = cirrus_depth(uv, metres * angle * inversesqrt(sine));
    float opacity = (1.0 - exp(-depth * inversesqrt(sine))) * ease(HAZY_SINES, direction.y)
        * ramp(0.0, NEAR_METRES, height - altitude);
    float phase = ISOTROPIC + FORWARD_SHARE * phase_hg(dot(direction, frame.key_direction), ANISOTROPY);
    vec3 light = key_light(height) * phase + AMBIENT_GAIN * ambient_light(vec3(0.0, 1.0, 0.0));
    return vec4(min(light, MAX_LIGHT), 1.0) * opacity;
}
