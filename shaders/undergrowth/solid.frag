#version 450
// Writes stones and dead wood into the G-buffer: mossy on top in the forest, and wet by the sea.

#include "common/surface_output.glsl"
#include "undergrowth/draw.glsl"

layout(location = 0) in vec4 normal_openness;
layout(location = 1) in vec3 uv_layer;
layout(location = 2) flat in vec4 traits;
layout(location = 3) flat in vec2 turn;
layout(location = 4) in vec3 position;

// Greywacke and slate, with some that are rusty and a few of granite.
const vec3 SLATE = vec3(0.062, 0.066, 0.072), GREYWACKE = vec3(0.155, 0.15, 0.138);
const vec3 RUSTY_STONE = vec3(0.19, 0.14, 0.095), GRANITE = vec3(0.28, 0.265, 0.24);
const vec3 DEAD_BARK = vec3(0.095, 0.072, 0.054), ROTTEN_WOOD = vec3(0.19, 0.115, 0.06);
const vec3 BLEACHED_WOOD = vec3(0.29, 0.275, 0.255);
// Metres over which the two scales of grain repeat.
const float FINE_GRAIN = 0.5, COARSE_GRAIN = 4.0;
// Metres above the sea, up to which nothing but stones and bare wood is found.
const float SHORE_METRES = 1.4;

// It fades out as its texels fall under a pixel.
vec4 grain_of(float period) {
    const vec2 FADE_TEXELS = vec2(4.0, 1.0);
    float texels = length(position) * frame.picture_angle * float(GRAIN_SIZE) / period;
    return grain_at((frame.tilted_eye + mat3(frame.tilt) * position) / period) * ramp(FADE_TEXELS, texels);
}

vec3 roughened(vec3 normal, vec3 tilted_slope) {
    vec3 slope = tilted_slope * mat3(frame.tilt);
    return unit(normal - slope + normal * dot(slope, normal));
}

Surface stone(vec4 fine, vec4 coarse) {
    const float RUSTY_SHARE = 0.13, GRANITE_SHARE = 0.05, SPECKLE = 0.9, MOTTLE = 0.9;
    const vec2 WORN_BUMPS = vec2(0.22, 0.25), CRAGGY_BUMPS = vec2(0.55, 1.1);
    vec2 random = fract(uv_layer.xy + traits.xy);
    vec3 albedo = mix(SLATE, GREYWACKE, random.x);
    albedo = random.y < GRANITE_SHARE ? GRANITE : random.y > 1.0 - RUSTY_SHARE ? mix(albedo, RUSTY_STONE, 0.5) : albedo;
    vec2 bumps = draw.kind > KIND_ROCK ? WORN_BUMPS : CRAGGY_BUMPS;
    vec3 normal = roughened(unit(normal_openness.xyz), bumps.x * fine.xyz + bumps.y * coarse.xyz);
    return Surface(albedo * (1.0 + SPECKLE * fine.w + MOTTLE * coarse.w), normal_openness.w, normal, 0.78, 0.0, SOLID);
}

Surface wood(vec4 texel, vec4 coarse, bool is_ashore) {
    const float MOTTLE = 0.7, BLEACHED_SMOOTHING = 0.1;
    texel = is_ashore ? mix(texel, vec4(0.5), BLEACHED_SMOOTHING) : texel;
    vec3 albedo = is_ashore ? BLEACHED_WOOD : uv_layer.z < float(SKIN_BARK) + 0.5 ? DEAD_BARK : ROTTEN_WOOD;
    vec3 axis = draw.kind == KIND_STUMP ? vec3(0.0, 1.0, 0.0) : vec3(turn.x, 0.0, turn.y);
    albedo *= bark_brightness(texel) * (1.0 + MOTTLE * coarse.w);
    return Surface(albedo, normal_openness.w, bark_normal(texel, normal_openness.xyz, axis), 0.9, 0.0, SOLID);
}

// Moss covers what faces up, and more of some things than of others.
void add_moss(inout Surface surface, vec4 fine, vec4 coarse) {
    const vec2 MOSSY = vec2(0.55, 0.75), TUFTS = vec2(1.1, 0.7);
    const float BY_COARSE = 1.1, BY_FINE = 0.4, BY_AGE = 0.6;
    float mossiness = normal_openness.y + BY_COARSE * coarse.w + BY_FINE * fine.w + BY_AGE * (traits.y - 0.4);
    float moss = draw.kind == KIND_HUMMOCK ? 1.0 : ease(MOSSY, mossiness);
    vec3 tufted = roughened(unit(normal_openness.xyz), TUFTS.x * fine.xyz + TUFTS.y * coarse.xyz);
    surface.albedo = mix(surface.albedo, moss_albedo(fine.w + 0.7 * coarse.w + 0.6 * (normal_openness.w - 1.0)), moss);
    surface.normal = mix(surface.normal, tufted, moss);
    surface.roughness = mix(surface.roughness, 1.0, moss);
}

// The same band as the terrain's.
void add_wetness(inout Surface surface, float altitude) {
    const vec2 WET_METRES = vec2(0.6, 0.44);
    const float WET_BRIGHTNESS = 0.42, WET_ROUGHNESS = 0.22;
    float wet = ease(WET_METRES, altitude);
    surface.albedo *= mix(1.0, WET_BRIGHTNESS, wet);
    surface.roughness = mix(surface.roughness, WET_ROUGHNESS, wet);
}

void main() {
    const float WET_METRES_BY_GRAIN = 0.15;
    vec4 texel = texture(sampler2DArray(skins, linear_repeat), uv_layer);
    vec4 fine = grain_of(FINE_GRAIN), coarse = grain_of(COARSE_GRAIN);
    float altitude = frame.altitude + position.y;
    bool is_ashore = draw.kind >= KIND_DRIFTWOOD || (draw.kind == KIND_STICKS && altitude < SHORE_METRES);
    Surface surface = uv_layer.z < 0.0 ? stone(fine, coarse) : wood(texel, coarse, is_ashore);
    if (!is_ashore && draw.kind != KIND_STICKS && altitude < frame.land.tree_line) add_moss(surface, fine, coarse);
    if (frame.land.has_sea != 0u) add_wetness(surface, altitude + WET_METRES_BY_GRAIN * coarse.w);
    write_surface(surface);
}
