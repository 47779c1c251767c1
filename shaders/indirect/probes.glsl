// The light probes' grids, and what each probe holds.
//
// A probe has an ambient cube: the light from each of six sides. It holds shares of the sky's light and of the key
// light, and not the light itself, so that it is never behind a cloud's shadow or the colour of the day. It also has the
// plane of what each of its rays has hit, so that a point behind a wall can refuse it.
#include "common/frame.glsl"
#include "common/hash.glsl"

// A level wraps around, so a probe keeps its slot while the eye moves.
const uint PROBES_ACROSS = 32u; // Also in Rust
const uint PROBES_HIGH = 16u; // Also in Rust
// Directions along each side of a probe's octahedral map.
const uint PROBE_SIDE = 8u;
const uint PROBE_RAYS = 64u;
// The cells from the eye within which a level is used, across and in height.
const vec2 LEVEL_CELLS = vec2(14.0, 6.0);
// A level gives way to the next over this share of its range.
const float LEVEL_DITHER = 0.3;
// In cells: how far a point is moved off its surface, and the farthest that a plane may be.
const float SURFACE_BIAS = 0.12;
const float FARTHEST_PLANE = 2.0;

struct Probe {
    // Which cell it was traced for, above `EPOCH_BITS` bits that say under which sun.
    uint key;
    // The last frame that wanted it traced.
    uint claim;
    // -x, +x, -y, +y, -z, +z. Each has the square roots of the bounce times pi, and of the sky's visibility.
    uint sides[6];
    // Each has a normal, and the probe's distance from the plane as a share of `FARTHEST_PLANE`.
    uint planes[PROBE_RAYS];
};

const uint EPOCH_BITS = 8u;
// These stand for no plane. Nothing is behind the first; everything is behind the last, and all but behind the second.
const uint NO_PLANE = 0x7f000000u;
const uint ENCLOSED = 0xfd000000u;
const uint BURIED = 0x81000000u;

struct ProbeCell {
    uint level;
    // From the eye's cell.
    ivec3 corner;
    // From 0 to 1.
    vec3 within;
};

// From 0 to 1 over the first level, and doubling with each.
float probe_distance(vec3 position) {
    vec2 reach = LEVEL_CELLS * effects.indirect.levels[0].spacing;
    return max(length(position.xz) / reach.x, abs(position.y) / reach.y);
}

// Its level may be beyond the last.
ProbeCell probe_cell(vec3 position, vec3 normal, float noise) {
    uint level = uint(ceil(log2(max(probe_distance(position) * (1.0 + LEVEL_DITHER * noise), 1.0))));
    ProbeLevel grid = effects.indirect.levels[min(level, MAX_PROBE_LEVELS - 1u)];
    vec3 at = grid.eye_in_cell + position / grid.spacing + SURFACE_BIAS * normal;
    return ProbeCell(level, ivec3(floor(at)), at - floor(at));
}

ivec3 cube_corner(uint nth) { return ivec3(nth & 1u, nth >> 1 & 1u, nth >> 2); }

uint probe_slot(uint level, ivec3 corner) {
    uvec3 at = uvec3(effects.indirect.levels[level].eye_cell + corner) % uvec3(PROBES_ACROSS, PROBES_HIGH, PROBES_ACROSS);
    return ((level * PROBES_HIGH + at.y) * PROBES_ACROSS + at.z) * PROBES_ACROSS + at.x;
}

// Never 0, which is what a slot holds at first.
uint probe_name(uint level, ivec3 corner) { return hash(effects.indirect.levels[level].eye_cell + corner, 0u) >> EPOCH_BITS | 1u; }
