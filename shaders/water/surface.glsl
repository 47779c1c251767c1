// Where the sea's vertex and fragment shaders read the wave cascades, and how strongly.
#ifndef WATER_SURFACE_GLSL
#define WATER_SURFACE_GLSL

#include "common/ground.glsl"
#include "water/waves.glsl"

// For each cascade: the eye's uv in its tile, the uv that a metre spans, and half a texel.
layout(set = 1, binding = 1) uniform WaveUniforms { vec4 tiles[WAVE_CASCADES]; } waves;

// `turn` is a complex factor that rotates and scales. Its parts are integers, so that
// the tile still repeats where the eye's uv wraps.
vec3 wave_uv(vec2 from_eye, uint cascade, vec2 turn) {
    vec4 tile = waves.tiles[cascade];
    return vec3(rotate(tile.xy + from_eye * tile.z, turn) + tile.w, cascade);
}

vec3 wave_uv(vec2 from_eye, uint cascade) { return wave_uv(from_eye, cascade, vec2(1.0, 0.0)); }

// Each cascade's weight. Long waves die away in shallow water, which shelters coves.
vec3 shelter(float depth) {
    const vec3 SHALLOW_WEIGHTS = vec3(0.06, 0.16, 0.26);
    // The depths, in metres, between which each cascade grows to its full height.
    const vec3 SHALLOW = vec3(2.0, 0.0, 0.0);
    const vec3 DEEP = vec3(42.0, 36.0, 25.0);
    vec3 grown = vec3(ease(SHALLOW.x, DEEP.x, depth), ease(SHALLOW.y, DEEP.y, depth), ease(SHALLOW.z, DEEP.z, depth));
    return mix(SHALLOW_WEIGHTS, vec3(1.0), grown);
}

#endif
