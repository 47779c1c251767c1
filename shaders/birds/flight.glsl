// What the passes that simulate birds share.
#include "birds/bird.glsl"

layout(local_size_x = 64) in;

layout(set = 1, binding = 0) readonly buffer Flocks { Flock flocks[]; };
layout(set = 1, binding = 1) readonly buffer Floors { float floors[]; };
layout(set = 1, binding = 2) buffer Birds { Bird birds[]; };
// The birds as they were before this step, so that the order of invocations does not matter.
layout(set = 1, binding = 3) buffer Earlier { Bird earlier[]; };
layout(set = 1, binding = 4) buffer Grid { uint grid[]; };

layout(push_constant) uniform FlightPush {
    uint count;
    // The grid's cells are hashed into a table whose size is this plus one, a power of two.
    uint cell_mask;
    // Modulo TIME_PERIOD.
    float time;
    float seconds;
} tick;

const uint NO_BIRD = 0xffffffffu;
// Metres a second.
const float CRUISE = 11.0;
// In wingspans. A cell is twice as wide, so eight cells hold everything in sight.
const float SIGHT = 3.5;

// Where the flock's middle is drawn to: a wandering loop that closes after TIME_PERIOD.
vec3 lure(uint index, float time) {
    float range = flocks[index].range;
    float laps = max(round(1.35 * CRUISE * TIME_PERIOD / (TAU * range)), 1.0);
    vec3 turns = vec3(laps, 2.0 * laps + 1.0, laps + 1.0) * (time / TIME_PERIOD) + vec3(0.0, 0.1, 0.25)
        + 0.37 * float(index);
    return range * vec3(0.85, 0.07, 0.6) * sin(TAU * fract(turns));
}

float floor_at(uint index, vec2 position) {
    vec2 at = clamp(position / flocks[index].bound * 0.5 + 0.5, 0.0, 0.9999) * float(FLOOR_NODES - 1u);
    uint node = (index * FLOOR_NODES + uint(at.y)) * FLOOR_NODES + uint(at.x);
    vec2 rows = mix(vec2(floors[node], floors[node + FLOOR_NODES]),
                    vec2(floors[node + 1u], floors[node + FLOOR_NODES + 1u]), fract(at.x));
    return mix(rows.x, rows.y, fract(at.y));
}

// Steering keeps birds in bounds and off the ground; this guarantees it.
vec3 confined(uint index, vec3 position) {
    vec2 across = clamp(position.xz, -flocks[index].bound, flocks[index].bound);
    return vec3(across.x, max(position.y, floor_at(index, across)), across.y);
}

vec3 in_cells(Bird bird) { return bird.position / (2.0 * SIGHT * flocks[bird.flock].wingspan); }

uint first_slot(ivec3 cell, uint flock) { return (hash(cell, flock) & tick.cell_mask) * CELL_SLOTS; }
