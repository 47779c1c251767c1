#version 450
// Fills a wake's map: the Kelvin waves and the trail of foam from the hull's track, and the bow wave and wash from its
// outline. All places are in the hull's axes.

#include "water/kelvin.glsl"
#include "water/wake_layout.glsl"
#include "water/waves.glsl"

layout(local_size_x = 64) in;

struct TrackPoint {
    vec2 bow;
    vec2 bow_velocity;
    vec2 stern;
    vec2 stern_velocity;
    float beam;
    float draught;
    float age;
    // How much of the track it stands for.
    float seconds;
};

struct Track {
    vec2 outline[OUTLINE_POINTS];
    // The youngest first.
    TrackPoint points[TRACK_POINTS];
};

layout(set = 1, binding = 0) readonly buffer Tracks { Track tracks[]; };
layout(set = 1, binding = 1, rgba16f) writeonly uniform image2DArray maps;

// One dispatch fills every map.
#define LAYER gl_WorkGroupID.z

// What reaches this workgroup's tile: sources of waves, and points of the track that lay foam, a bit for each.
shared uint reaching[3];
shared Source sources[2u * TRACK_POINTS];

// Waves. A hull's section is a share of its beam times its draught, which counts up to a share of the beam.
const float BOW_SECTION = 0.5, STERN_SECTION = -0.3;
const vec2 DRAUGHT_BEAMS = vec2(0.15, 0.3);
const float SOURCE_BEAMS = 0.09;
const float TEXELS_PER_WAVE = 2.6;
const float STEEPEST = 0.55;
const float HIGHEST_BEAMS = 0.16;
const vec2 BREAKING_CRESTS = vec2(0.12, 0.6); // height times wavenumber
const vec2 BREAKING_BEAMS = vec2(11.0, 2.0); // from the hull

// The bow wave's height is a share of the stagnation head, v² / 2g, and its width a share of the beam.
const float BOW_HEAD = 0.3;
const float BOW_WAVE_BEAMS = 0.28;
const vec2 FOAMING_SPEEDS = vec2(0.3, 5.5); // metres a second

// Foam lies in a band behind the stern, and in two that the bow throws aside. Widths are in beams.
const float CHURN_WIDTH = 0.36;
const float CHURN_SPREAD = 0.07; // per root of a second
const float CHURN_SECONDS = 6.0;
const float SLICK_FOAM = 0.32; // what is left after that, until the wake's end
const float SHOULDER_OFFSET = 0.85;
const float SHOULDER_SECONDS = 9.0;
const float SHOULDER_WIDTH = 0.14;
// Eddies bend the trail and tear it into patches.
const float EDDY_METRES = 64.0;
const float EDDY_SWAY = 0.45; // beams
const float PATCHINESS = 0.6;
const float BOIL_SLOPE = 0.22;
// How far from a point its foam may lie: in its own lengths of track, in beams, and in beams per root of a second.
const vec3 FOAM_REACH = vec3(2.0, 1.5, 0.35);

// The wash along a hull: its amount at rest, and its width in metres at rest and at speed.
const float RESTING_WASH = 0.6;
const vec2 WASH_METRES = vec2(0.45, 0.9);

float life_left(float age) { return ease(WAKE_SECONDS, 0.4 * WAKE_SECONDS, age); }

float foaming(vec2 velocity, float draught) {
    return draught > 0.0 ? ease(FOAMING_SPEEDS, length(velocity)) : 0.0;
}

// There are two for each point of the track: the bow, and then the stern.
Source source_of(uint index) {
    TrackPoint point = tracks[LAYER].points[index / 2u];
    vec2 draughts = DRAUGHT_BEAMS * point.beam;
    float area = point.beam * sign(point.draught) * clamp(point.draught, draughts.x, draughts.y) * life_left(point.age);
    bool is_bow = index % 2u == 0u;
    return Source(is_bow ? point.bow : point.stern, is_bow ? point.bow_velocity : point.stern_velocity,
                  area * (is_bow ? BOW_SECTION : STERN_SECTION), SOURCE_BEAMS * point.beam, point.age, point.seconds);
}

// The share of a band of foam that one point of the track lays at `offset`. The band lies `aside` from the track.
float band(vec2 offset, vec2 velocity, float seconds, float aside, float width) {
    float speed = length(velocity) + 1e-4;
    vec2 own = rotate(offset, velocity * vec2(1.0, -1.0) / speed);
    float along = inversesqrt(square(WINDOW_WIDTH * speed * seconds) + square(0.5 * width));
    float across = square((abs(own.y) - aside) / width);
    return speed * seconds * along / sqrt(TAU) * exp(-0.5 * (square(own.x * along) + across * sqrt(across)));
}

float foam_from(TrackPoint point, vec2 place, vec2 eddy, float texel) {
    float root = sqrt(point.age), spread = CHURN_SPREAD * root;
    place += eddy * point.beam * EDDY_SWAY * root / sqrt(CHURN_SECONDS);
    float churn = band(place - point.stern, point.stern_velocity, point.seconds, 0.0,
                       max(point.beam * (CHURN_WIDTH + spread), texel));
    float aside = point.beam * (SHOULDER_OFFSET * point.age / (point.age + 1.0) + spread);
    float shoulders = band(place - point.bow, point.bow_velocity, point.seconds, aside,
                           max(point.beam * (SHOULDER_WIDTH + 0.5 * spread), texel));
    return foaming(point.stern_velocity, point.draught) * life_left(point.age)
        * (churn * (SLICK_FOAM + exp(-point.age / CHURN_SECONDS)) + shoulders * exp(-point.age / SHOULDER_SECONDS));
}

// From the nearest point of the outline.
vec2 from_outline(vec2 place) {
    vec2 nearest = vec2(VIEW_RANGE);
    vec2 start = tracks[LAYER].outline[OUTLINE_POINTS - 1u];
    for (uint i = 0u; i < OUTLINE_POINTS; i++) {
        vec2 edge = tracks[LAYER].outline[i] - start;
        vec2 offset = place - start - edge * saturate(dot(place - start, edge) / (dot(edge, edge) + 1e-9));
        if (dot(offset, offset) < dot(nearest, nearest)) nearest = offset;
        start += edge;
    }
    return nearest;
}

// The water that piles up against the bow, and the wash all round the hull.
vec4 at_hull(vec2 place, float texel) {
    TrackPoint now = tracks[LAYER].points[0];
    float reach = max(length(now.bow), length(now.stern)) + 2.0 * (now.beam + texel);
    if (now.draught == 0.0 || length(place) > reach) return vec4(0.0);
    vec2 offset = from_outline(place);
    float width = max(BOW_WAVE_BEAMS * now.beam, texel);
    float head = min(BOW_HEAD * dot(now.bow_velocity, now.bow_velocity) / (2.0 * GRAVITY), HIGHEST_BEAMS * now.beam);
    float pile = exp(-dot(offset, offset) / square(width) - square(distance(place, now.bow) / now.beam));
    vec2 slope = -2.0 * head * pile * (offset / square(width) + (place - now.bow) / square(now.beam));

    float way = foaming(now.bow_velocity, now.draught);
    float wash_metres = mix_range(WASH_METRES, way) * min(0.5 * now.beam, 1.0);
    float wash = mix(RESTING_WASH, 1.0, way) * exp(-dot(offset, offset) / (square(wash_metres) + square(texel)))
        * wash_metres / max(wash_metres, texel);
    return vec4(head * pile, slope, max(wash, way * sqrt(pile)));
}

// Linear theory knows no limit to height or steepness. Real crests break there, and turn white.
vec4 broken(vec4 waves, float beam, float from_hull) {
    float highest = HIGHEST_BEAMS * beam + 1e-4, steepness = length(waves.yz);
    float height = waves.x * inversesqrt(1.0 + square(waves.x / highest));
    float foam = ramp(BREAKING_CRESTS, waves.w * ramp(BREAKING_BEAMS * beam + vec2(1e-3, 0.0), from_hull));
    return vec4(height, waves.yz * inversesqrt(1.0 + square(steepness / STEEPEST)), foam);
}

// Each invocation tests one source against the disc round the tile.
void cull_track(WakeMap map, uvec2 texel) {
    vec2 corner = vec2(texel / WAKE_TILE * WAKE_TILE);
    vec2 low = unwarp(map.start + corner / map.texels * map.span, map.scale);
    vec2 high = unwarp(map.start + (corner + float(WAKE_TILE)) / map.texels * map.span, map.scale);
    vec2 center = 0.5 * (low + high);
    float radius = distance(center, high);

    uint index = gl_LocalInvocationIndex;
    Source source = source_of(index);
    sources[index] = source;
    if (index < 3u) reaching[index] = 0u;
    barrier();
    if (rings_reach(source, center, radius)) atomicOr(reaching[index % 2u], 1u << index / 2u);
    float beam = source.size / SOURCE_BEAMS;
    float reach = dot(FOAM_REACH, vec3(length(source.velocity) * source.seconds, beam, beam * sqrt(source.age)));
    if (distance(center, source.place) < 1.5 * radius + reach) atomicOr(reaching[2], 1u << index / 2u);
    barrier();
}

vec4 kelvin_waves(vec2 place, vec2 shortest) {
    vec4 waves = vec4(0.0);
    for (uint end = 0u; end < 2u; end++) {
        for (uint left = reaching[end]; left != 0u; left &= left - 1u)
            waves += ring_waves(sources[2u * uint(findLSB(left)) + end], place, shortest);
    }
    return waves;
}

float foam_trail(vec2 place, vec2 eddy, float texel) {
    float foam = 0.0;
    for (uint left = reaching[2]; left != 0u; left &= left - 1u)
        foam += foam_from(tracks[LAYER].points[findLSB(left)], place, eddy, texel);
    return foam;
}

uvec2 own_texel(uint texels) {
    uint tiles = (texels + WAKE_TILE - 1u) / WAKE_TILE, tile = gl_WorkGroupID.x, within = gl_LocalInvocationIndex;
    return WAKE_TILE * uvec2(tile % tiles, tile / tiles) + uvec2(within % WAKE_TILE, within / WAKE_TILE);
}

void main() {
    // The outermost share of the map, over which it fades.
    const float RIM = 0.03;
    WakeMap map = effects.water.wakes[LAYER];
    uvec2 texel = own_texel(uint(map.texels));
    if (float(texel.y / WAKE_TILE * WAKE_TILE) >= map.texels) return;
    cull_track(map, texel);
    vec2 uv = (vec2(texel) + 0.5) / map.texels;
    if (max(uv.x, uv.y) > 1.0) return;
    vec2 place = unwarp(map.start + uv * map.span, map.scale);
    vec2 sides = (abs(place) + map.scale) * map.span / map.texels;
    float metres = sqrt(sides.x * sides.y);

    vec3 tilted = tilted_place(map.origin + rotate(place, map.heading));
    vec4 eddy = grain_at(tilted / EDDY_METRES + frame.time / TIME_PERIOD);
    vec2 sway = rotate(eddy.xy, map.heading * vec2(1.0, -1.0));

    vec4 waves = kelvin_waves(place, TEXELS_PER_WAVE * sides);
    float trail = foam_trail(place, sway, metres);
    vec4 sea = broken(waves, tracks[LAYER].points[0].beam, length(place)), hull = at_hull(place, metres);
    float foam = max(max(trail, sea.w), hull.w);
    foam *= 1.0 + PATCHINESS * eddy.w * saturate(1.2 - foam);
    vec2 slope = rotate(sea.yz + hull.yz, map.heading) + BOIL_SLOPE * saturate(trail) * eddy.xz;
    float fade = ramp(0.0, RIM, min(min(uv.x, uv.y), 1.0 - max(uv.x, uv.y))) * map.strength;
    imageStore(maps, ivec3(texel, LAYER), fade * vec4(sea.x + hull.x, slope, foam));
}
