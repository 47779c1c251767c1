// What the sea's vertices and pixels share.
#include "common/ground.glsl"
#include "water/waves.glsl"

// For each cascade: the eye's uv in its tile, and the uv that a metre spans.
layout(set = 1, binding = 1) uniform WaveUniforms { vec4 tiles[WAVE_CASCADES]; } waves;

vec3 wave_uv(vec2 from_eye, uint cascade) {
    return vec3(waves.tiles[cascade].xy + from_eye * waves.tiles[cascade].z, cascade);
}

// Long waves die away in shallow water, which shelters coves.
vec3 shelter(float depth) {
    return mix(vec3(0.06, 0.16, 0.26), vec3(1.0),
               vec3(ease(2.0, 42.0, depth), ease(0.0, 36.0, depth), ease(0.0, 25.0, depth)));
}
