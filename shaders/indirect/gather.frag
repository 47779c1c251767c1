#version 450
// Finds the indirect light at each surface, at three scales: the land's horizon, the forest's canopy, and the probes
// among the objects. After Majercik et al., "Dynamic Diffuse Global Illumination with Ray-Traced Irradiance Fields", 2019.

#include "common/coarse.glsl"
#include "common/gbuffer.glsl"
#include "common/land_sketch.glsl"
#include "common/lighting.glsl"
#include "common/woodland.glsl"
#include "indirect/land.glsl"
#include "indirect/probes.glsl"

layout(constant_id = 0) const bool HAS_GROUND = true;
layout(constant_id = 1) const bool HAS_PROBES = true;

layout(set = 1, binding = 0) readonly buffer Probes { Probe probes[]; };
layout(set = 1, binding = 1) uniform texture2DArray horizons;

layout(location = 0) out vec4 light;

// What stands in for the bounces after the first, where no sky is seen.
const float LEAST_VISIBILITY = 0.025;
// A point that every probe refuses lies in a nook, which gets this share of their light.
const float NOOK_LIGHT = 0.7;
// In cells: how far behind a plane a point may be, since the traced objects are coarse.
const float PLANE_SLACK = 0.05;
// The probes fade out over this share of the last level's range.
const vec2 PROBE_FADE = vec2(0.45, 0.75);

// The canopy's height in a full stand, its optical depth for the sky's light, and what it scatters of the daylight.
const float CANOPY_METRES = 26.0;
const float CANOPY_OPTICAL_DEPTH = 1.45;
const vec3 CANOPY_GLOW = vec3(0.05, 0.058, 0.022);
// The level of the ground map whose forest cover is as blurred as the sky's light is.
const int CANOPY_LEVEL = 3;

// As `light` has it: what is added, and what is left. `outer` is what arrives at `inner` from outside.
vec4 nested(vec4 inner, vec4 outer) { return vec4(inner.rgb + inner.a * outer.rgb, inner.a * outer.a); }

vec4 from_land(vec3 position, vec3 normal, vec3 key, float noise) {
    const float FIRST_RADIUS = 0.33 * HORIZON_FIRST_WIDTH;
    float radii = max(abs(position.x), abs(position.z)) * (1.0 + LEVEL_DITHER * noise) / FIRST_RADIUS;
    int level = radii < 1.0 ? 0 : radii < 4.0 ? 1 : 2;
    float width = horizon_width(level);
    vec4 land = textureLod(sampler2DArray(horizons, linear_repeat), vec3((horizon_eye(width) + position.xz) / width, level), 0.0);
    // The ambient light has plain land below the horizon. This puts the real one in its place.
    float downwards = 0.5 - 0.5 * normal.y;
    vec3 plain = downwards * land.a * ambient_light(vec3(0.0, -1.0, 0.0));
    vec4 found = vec4(key * land.rgb * (1.0 - land.a * (1.0 - downwards)) - plain, land.a);
    return mix(found, vec4(0.0, 0.0, 0.0, 1.0), ramp(12.0, 16.0, radii));
}

// Beer's law, through the crowns above the point.
vec4 from_canopy(vec3 position, vec3 key) {
    int level = max(int(ground_level(position.xz)), CANOPY_LEVEL);
    float forest = unpack_ground_surface(ground_surface_texel(position.xz, level)).forest;
    float altitude = frame.altitude + position.y, size = stand_size(altitude, forest);
    float under = saturate(1.0 - (altitude - ground_height(position.xz, level)) / (CANOPY_METRES * size));
    // Where the trees have thinned out, the ground is painted as their crowns.
    float drawn = ramp(effects.trees.range, 0.5 * effects.trees.range - 1e-3, length(position));
    float open = exp(-CANOPY_OPTICAL_DEPTH * forest * size * under * drawn);
    vec3 daylight = key * saturate(frame.key_direction.y) / PI + ambient_light(vec3(0.0, 1.0, 0.0));
    return vec4((1.0 - open) * CANOPY_GLOW * daylight, open);
}

// Whether nothing lies between a probe and a point that is `offset` cells from it.
float is_in_sight(uint slot, vec3 offset, vec2 jitter) {
    uvec2 texel = uvec2(clamp(encode_direction(offset) * float(PROBE_SIDE) + jitter, 0.0, float(PROBE_SIDE) - 0.5));
    vec4 plane = unpackSnorm4x8(probes[slot].planes[texel.y * PROBE_SIDE + texel.x]);
    return ramp(-PLANE_SLACK, PLANE_SLACK, plane.w * FARTHEST_PLANE + dot(plane.xyz, offset));
}

vec4 ambient_cube(uint slot, vec3 normal) {
    vec4 sum = vec4(0.0);
    for (uint axis = 0u; axis < 3u; axis++) {
        vec4 roots = unpackUnorm4x8(probes[slot].sides[2u * axis + uint(normal[axis] > 0.0)]);
        sum += square(normal[axis]) * roots * roots;
    }
    return sum;
}

vec4 from_probes(vec3 position, vec3 normal, vec3 key, float noise) {
    const vec4 OPEN = vec4(0.0, 0.0, 0.0, 1.0);
    // Even the farthest corner counts for something, in case it is the only one in sight.
    const float LEAST_WEIGHT = 0.01, NOOK_WEIGHT = 1e-4, OPEN_WEIGHT = 1e-15;
    ProbeCell cell = probe_cell(position, normal, noise);
    vec2 jitter = 0.5 * fract(noise * vec2(7.0, 13.0)) - 0.25;
    vec4 sum = OPEN_WEIGHT * OPEN;
    float total = OPEN_WEIGHT;
    uint corners = cell.level < effects.indirect.level_count ? 8u : 0u;
    for (uint nth = 0u; nth < corners; nth++) {
        ivec3 corner = cell.corner + cube_corner(nth);
        uint slot = probe_slot(cell.level, corner);
        if (probes[slot].key >> EPOCH_BITS != probe_name(cell.level, corner)) continue;
        vec3 offset = cell.within - vec3(cube_corner(nth)), nearness = max(1.0 - abs(offset), LEAST_WEIGHT);
        float weight = nearness.x * nearness.y * nearness.z, seen = is_in_sight(slot, offset, jitter);
        // A probe behind the surface itself may be inside a wall, where its planes tell nothing.
        weight *= max(ramp(0.0, 2.0 * PLANE_SLACK, SURFACE_BIAS - dot(offset, normal)), NOOK_WEIGHT);
        sum += weight * (seen + NOOK_WEIGHT * NOOK_LIGHT) * ambient_cube(slot, normal);
        total += weight * (seen + NOOK_WEIGHT);
    }
    sum /= total;
    float fade = ramp(PROBE_FADE, probe_distance(position) / float(1u << (effects.indirect.level_count - 1u)));
    return mix(vec4(sum.rgb * key / PI, clamp(sum.a, LEAST_VISIBILITY, 1.0)), OPEN, fade);
}

void main() {
    // Mountains' shadows are read this far up.
    const float LIFT_METRES = 3.0;
    ivec2 pixel = coarse_pixel(ivec2(gl_FragCoord.xy), effects.indirect.pixel_step);
    light = vec4(0.0, 0.0, 0.0, 1.0);
    if (texelFetch(scene_depth, pixel, 0).r == 0.0) return;
    vec3 position = position_of_pixel(pixel);
    vec3 normal = unpack_surface(uvec4(0u), texelFetch(scene_normal, pixel, 0)).normal;
    float noise = dither(gl_FragCoord.xy);
    vec3 key = key_light(frame.altitude + position.y) * cloud_visibility(position);

    if (HAS_GROUND && has_land()) light = from_land(position, normal, key, noise);
    if (HAS_GROUND) {
        key *= mountain_visibility(position + vec3(0.0, LIFT_METRES, 0.0), noise);
        vec4 canopy = from_canopy(position, key);
        light = nested(canopy, light);
        key *= canopy.a;
    }
    if (HAS_PROBES) light = nested(from_probes(position, normal, key, noise), light);
}
