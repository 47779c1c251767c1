// The land in a few flat colours, for light that bounces off it or is mirrored, where its full material would be wasted.
#ifndef LAND_SKETCH_GLSL
#define LAND_SKETCH_GLSL

#include "common/ground.glsl"

const vec3 SKETCHED_SEA = vec3(0.012, 0.03, 0.04);
const vec3 SKETCHED_SHORE = vec3(0.14, 0.125, 0.105);
const vec3 SKETCHED_MEADOW = vec3(0.085, 0.11, 0.035);
const vec3 SKETCHED_FOREST = vec3(0.025, 0.045, 0.02);
const vec3 SKETCHED_ROCK = vec3(0.095, 0.088, 0.08);
const vec3 SKETCHED_SNOW = vec3(0.55, 0.57, 0.6);

bool has_land() { return effects.terrain.is_drawn == 1u; }

// The altitude of the land or of the sea, whichever is higher.
float surface_altitude(vec2 from_eye) {
    return max(has_land() ? ground_height(from_eye) : NO_GROUND, frame.land.has_sea == 1u ? 0.0 : NO_GROUND);
}

GroundSurface ground_surface_at(vec2 from_eye) {
    return unpack_ground_surface(ground_surface_texel(from_eye, int(ground_level(from_eye))));
}

vec3 sketched_albedo(GroundSurface ground, float altitude) {
    const vec2 SHORE_METRES = vec2(0.6, 1.4), ROCK_NORMAL_Y = vec2(0.8, 0.65), SNOW_LINES = vec2(0.9, 1.6);
    if (frame.land.has_sea == 1u && altitude <= 0.0) return SKETCHED_SEA;
    vec3 albedo = mix(SKETCHED_SHORE, SKETCHED_MEADOW, frame.land.has_sea == 1u ? ramp(SHORE_METRES, altitude) : 1.0);
    albedo = mix(mix(albedo, SKETCHED_ROCK, ramp(ROCK_NORMAL_Y, ground.normal.y)), SKETCHED_FOREST, ground.forest);
    float snow = ramp(SNOW_LINES, altitude / max(frame.land.snow_line, 1.0)) * square(ground.normal.y);
    return mix(albedo, SKETCHED_SNOW, snow);
}

#endif
