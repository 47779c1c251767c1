// What the sea's vertices and pixels share.
#include "common/ground.glsl"
#include "water/waves.glsl"

// For each cascade: the eye's uv in its tile, the uv that a metre spans, and half a texel.
layout(set = 1, binding = 1) uniform WaveUniforms { vec4 tiles[WAVE_CASCADES]; } waves;

// `turn` is a whole complex number, so that the tile still repeats where the eye's uv wraps.
vec3 wave_uv(vec2 from_eye, uint cascade, vec2 turn) {
    vec4 tile = waves.tiles[cascade];
    return vec3(rotate(tile.xy + from_eye * tile.z, turn) + tile.w, cascade);
}

vec3 wave_uv(vec2 from_eye, uint cascade) { return wave_uv(from_eye, cascade, vec2(1.0, 0.0)); }

// Long waves die away in shallow water, which shelters coves.
vec3 shelter(float depth) {
    return mix(vec3(0.06, 0.16, 0.26), vec3(1.0),
               vec3(ease(2.0, 42.0, depth), ease(0.0, 36.0, depth), ease(0.0, 25.0, depth)));
}
