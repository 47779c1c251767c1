#version 450
// The terrain's material, as a full-screen pass over its depth: writes rock, snow, meadow and beach into the G-buffer.

#include "common/land_surface.glsl"
#include "common/rays.glsl"
#include "common/surface_output.glsl"
#include "grass/output.glsl"
#include "terrain/tiles.glsl"
#include "undergrowth/output.glsl"

layout(constant_id = 0) const bool HAS_MAP = false;
layout(constant_id = 1) const uint DETAIL_SCALES = 2u;
layout(constant_id = 2) const uint CRAG_SCALES = 2u;
layout(constant_id = 3) const uint PARALLAX_STEPS = 8u;

layout(set = 1, binding = 0) uniform texture2D map;
layout(set = 1, binding = 1) uniform texture2DArray tiles;

// `footprint` is the share of the tile that a pixel spans.
vec4 tile_at(uint tile, vec2 uv, float footprint) {
    const float SHARPENING_MIPS = 0.8;
    float mip = log2(max(footprint * float(TILE_TEXELS), 1.0)) - SHARPENING_MIPS;
    return textureLod(sampler2DArray(tiles, trilinear_repeat), vec3(uv, tile), mip) * 2.0 - 1.0;
}

#include "terrain/crags.glsl"
#include "terrain/detail.glsl"

// The share of a clipmap level after which it blends into the next.
const float LEVEL_BLEND_START = 0.65;

// The draped map. Its colours are as a screen shows them, which is brighter than any ground reflects.
const float MAP_ALBEDO = 0.42;
const float MAP_GRAIN = 0.2;
const float MAP_ROUGHNESS = 0.9;
const float MAP_RELIEF = 0.15;

// The ground between blades of grass is dead thatch in their shade, and from near by turf is smooth.
const vec3 THATCH_TINT = vec3(0.56, 0.53, 0.62);
const float SWARD_OCCLUSION = 0.5;
const float TURF_SMOOTHING = 0.55;
const vec2 TURF_FADE_FOOTPRINTS = vec2(0.03, 0.3);

GroundSurface surface_at(vec3 position) {
    // The clipmap's levels are squares, so this distance uses the detail in their corners too.
    float level = ground_level(vec2(max(abs(position.x), abs(position.z)), 0.0));
    int fine = int(level);
    int coarse = min(fine + 1, int(GROUND_LEVELS) - 1);
    vec4 texel = mix(ground_surface_texel(position.xz, fine), ground_surface_texel(position.xz, coarse),
                     ease(LEVEL_BLEND_START, 1.0, fract(level)));
    return unpack_ground_surface(texel);
}

// The map's albedo, and its coverage in alpha. The mip goes by `footprint` and not by derivatives, because
// neighbouring pixels may show different hills.
vec4 map_at(vec3 position, float footprint) {
    vec2 at = (vec2(frame.eye_whole.xz) - frame.land.drape.xy + frame.eye_part.xz + position.xz) / frame.land.drape.zw;
    vec2 size = vec2(textureSize(map, 0));
    vec2 from_edge = min(at, 1.0 - at) * size;
    float mip = log2(max(footprint * size.x / frame.land.drape.z, 1e-3));
    vec4 texel = textureLod(sampler2D(map, trilinear_repeat), clamp(at, 0.5 / size, 1.0 - 0.5 / size), mip);
    return vec4(texel.rgb * MAP_ALBEDO, texel.a * saturate(min(from_edge.x, from_edge.y)));
}

void add_map(inout LandSurface land, vec3 position, vec3 normal) {
    vec4 mapped = map_at(position, land.footprint);
    vec3 albedo = mapped.rgb * (1.0 + MAP_GRAIN * land.grain.w);
    Cover drawn = Cover(albedo, MAP_ROUGHNESS, MAP_RELIEF, 0.0, vec2(0.0), 0.0, 0.0, 1.0);
    land.cover = mix_cover(land.cover, drawn, mapped.a);
    // A map shows the real crags, and invented ones would fight them.
    land.normal = normalize(mix(land.normal, normal, mapped.a));
}

void add_sward(inout LandSurface land, vec3 position) {
    float sward = land.cover.turf * square(blade_contrast(length(position)));
    land.cover.albedo *= mix(vec3(1.0), THATCH_TINT, sward);
    land.occlusion *= 1.0 - SWARD_OCCLUSION * sward;
    float nearness = ramp(TURF_FADE_FOOTPRINTS.y, TURF_FADE_FOOTPRINTS.x, land.footprint);
    land.cover.relief *= 1.0 - TURF_SMOOTHING * land.cover.turf * nearness;
}

// Further out, the ground is painted as the crowns of the trees instead.
void add_understorey(inout LandSurface land, vec3 position) {
    const float BY_GRAIN = 0.8;
    float metres = length(position), is_inland = step(HIGHEST_BEACH_METRES, frame.altitude + position.y);
    float nearness = ramp(CANOPY_METRES.x, 0.5 * CANOPY_METRES.x, metres);
    float share = land.cover.litter * is_inland * nearness * painted_understorey(metres);
    land.cover.albedo = mix(land.cover.albedo, UNDERSTOREY_ALBEDO * (1.0 + BY_GRAIN * land.grain.w), share);
}

// At a grazing angle the eye sees only the sides of wet stones that face it, which mirror far less than a level film
// would. The tiles' mips have lost those sides.
void face_wet_stones(inout LandSurface land, vec3 position) {
    const vec2 WET_ROUGHNESS = vec2(0.7, 0.3), BLURRED_FOOTPRINTS = vec2(0.0, 0.04);
    const float LEAN = 0.45;
    float lean = LEAN * ramp(WET_ROUGHNESS, land.cover.roughness) * ramp(BLURRED_FOOTPRINTS, land.footprint);
    land.normal = normalize(land.normal - lean * normalize(position));
}

void main() {
    vec3 position = pixel_position();
    GroundSurface ground = surface_at(position);
    LandGrain grain = land_grain(position, ground.normal);
    Crags crags = CRAG_SCALES > 0u ? crags_at(position, ground, grain) : plain_crags(position, ground, grain);
    LandSurface land = land_surface(position, ground, grain, crags);
    if (HAS_MAP) add_map(land, position, ground.normal);
    if (DETAIL_SCALES > 0u) add_detail(land, position, ground.normal);
    add_sward(land, position);
    if (!HAS_MAP) add_understorey(land, position);
    face_wet_stones(land, position);
    write_surface(surface_of(land));
}
