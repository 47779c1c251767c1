#version 450
// Fills some rows of the land's map by horizon mapping: Max, "Horizon mapping: shadows for bump-mapped surfaces", 1988.
// A texel has the mean radiance of the land in sight for each unit of the key light, and the share of the sky that the
// land leaves free, beyond what its own slope hides.

#include "common/land_sketch.glsl"
#include "indirect/land.glsl"
#include "shadows/output.glsl"

layout(local_size_x = 32) in;

layout(set = 1, binding = 0, rgba16f) writeonly uniform image2DArray horizons;

layout(push_constant) uniform HorizonPush {
    uint first_row;
    uint row_stride;
} rows;

const uint BEARINGS = 6u;
const uint STEPS = 6u;
const float FARTHEST_METRES = 4000.0;
// How much the ground at one's feet counts, beside a sky that is wholly hidden.
const float NEAR_WEIGHT = 0.35;
// The sky's light on the land, as a share of a high sun's.
const float SKYLIGHT = 0.15;
// Mountains' shadows are read this many texels up, since the map is coarse.
const float SHADOW_LIFT = 0.5;

vec3 radiance_at(vec2 place, float altitude, float texel) {
    GroundSurface ground = ground_surface_at(place);
    if (altitude == 0.0) ground.normal = vec3(0.0, 1.0, 0.0);
    vec3 lifted = vec3(place.x, altitude + SHADOW_LIFT * texel - frame.altitude, place.y);
    float sun = saturate(dot(ground.normal, frame.key_direction)) * mountain_visibility(lifted, 0.0);
    return sketched_albedo(ground, altitude) * (sun + SKYLIGHT) / PI;
}

void main() {
    int size = imageSize(horizons).x, level = int(gl_GlobalInvocationID.z);
    ivec2 slot = ivec2(gl_GlobalInvocationID.x, gl_GlobalInvocationID.y * rows.row_stride + rows.first_row);
    float width = horizon_width(level), texel = width / float(size);
    // Of all the places that share this slot, the one nearest the eye.
    vec2 here = (fract(((vec2(slot) + 0.5) * texel - horizon_eye(width)) / width + 0.5) - 0.5) * width;
    float altitude = surface_altitude(here);
    vec3 normal = altitude == 0.0 ? vec3(0.0, 1.0, 0.0) : ground_surface_at(here).normal;

    vec4 land = NEAR_WEIGHT * vec4(radiance_at(here, altitude, texel), 1.0);
    float growth = pow(FARTHEST_METRES / texel, 1.0 / float(STEPS - 1u));
    for (uint bearing = 0u; bearing < BEARINGS; bearing++) {
        vec2 way = circle(float(bearing) / float(BEARINGS));
        float metres = texel, highest = 0.0;
        vec3 blocker = vec3(here, altitude);
        for (uint nth = 0u; nth < STEPS; nth++, metres *= growth) {
            float there = surface_altitude(here + way * metres);
            float rise = dot(normal, unit(vec3(way.x * metres, there - altitude, way.y * metres)));
            if (rise > highest) blocker = vec3(here + way * metres, there);
            highest = max(highest, rise);
        }
        // A horizon at an angle hides the square of its sine.
        land += square(highest) / float(BEARINGS) * vec4(radiance_at(blocker.xy, blocker.z, texel), 1.0);
    }
    imageStore(horizons, ivec3(slot, level), vec4(land.rgb / land.a, 1.0 + NEAR_WEIGHT - land.a));
}
