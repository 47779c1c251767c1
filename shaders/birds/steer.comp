#version 450
// One step of flight: Reynolds, "Flocks, Herds, and Schools", 1987, in a field of eddies.

#include "birds/flight.glsl"

// Metres a second squared.
const float STRONGEST_TURN = 15.0;
const float EDDY_METRES = 1500.0;
// Metres a second.
const float EDDY_SPEED = 9.0;
// A bird steers to meet its station this many seconds from now.
const float FORESIGHT = 0.9;

// Keep apart, fly alike, stay together.
vec3 flocking(uint index, Bird bird) {
    float sight = SIGHT * flocks[bird.flock].wingspan;
    ivec3 first_cell = ivec3(floor(in_cells(bird) - 0.5));
    vec3 apart = vec3(0.0), alike = vec3(0.0), together = vec3(0.0);
    float company = 0.2;
    for (int i = 0; i < 8; i++) {
        uint slots = first_slot(first_cell + ivec3(i & 1, (i >> 1) & 1, i >> 2), bird.flock);
        for (uint slot = 0u; slot < CELL_SLOTS; slot++) {
            uint other = grid[slots + slot];
            if (other == NO_BIRD || other == index) continue;
            Bird neighbour = earlier[other];
            vec3 offset = neighbour.position - bird.position;
            float nearness = saturate(1.0 - length(offset) / sight) * float(neighbour.flock == bird.flock);
            apart -= unit(offset) * square(nearness);
            alike += (neighbour.velocity - bird.velocity) * nearness;
            together += offset * nearness;
            company += nearness;
        }
    }
    return 22.0 * apart + (1.6 * alike + 0.5 * together) / company;
}

// The cross product of two gradients has no sinks to gather birds in: DeWolf, "Divergence-free noise", 2005.
vec3 eddies(vec3 position) {
    vec3 at = position / EDDY_METRES + vec3(0.0, 2.0 * tick.time / TIME_PERIOD, 0.0);
    return cross(grain_at(at).xyz, grain_at(at + 0.43).xyz) * vec3(1.0, 0.4, 1.0);
}

void main() {
    uint index = gl_GlobalInvocationID.x;
    if (index >= tick.count) return;
    Bird bird = earlier[index];

    vec3 place = station(index, bird.flock, tick.time), soon = station(index, bird.flock, tick.time + FORESIGHT);
    // It climbs early for high ground, and no further than it must.
    vec2 ahead = place.xz + 2.0 * (soon.xz - place.xz) / FORESIGHT;
    float lowest = max(floor_at(bird.flock, place.xz), floor_at(bird.flock, ahead)) + 1.5;
    soon.y = max(soon.y, lowest);
    vec3 wish = (soon - bird.position) / FORESIGHT + EDDY_SPEED * eddies(place);
    vec3 push = 2.0 * (wish - bird.velocity) / FORESIGHT + flocking(index, bird);
    push = unit(push) * min(length(push), STRONGEST_TURN);

    vec3 velocity = bird.velocity + push * tick.seconds;
    velocity = unit(velocity) * clamp(length(velocity), 0.4 * CRUISE, 1.7 * CRUISE);
    // A bird tilts its lift to supply the sideways push.
    float bank = atan(dot(push, unit(vec3(-velocity.z, 0.0, velocity.x))) / GRAVITY);
    bank = mix(bird.bank, 1.3 * bank, min(3.0 * tick.seconds, 1.0));
    // By the mean velocity, so that the long steps after a seek fly the same way as short ones.
    vec3 position = bird.position + 0.5 * (bird.velocity + velocity) * tick.seconds;
    birds[index] = Bird(confined(bird.flock, position), bank, velocity, bird.flock);
}
