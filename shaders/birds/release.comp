#version 450
// Scatters each flock around its lure, after a seek.

#include "birds/flight.glsl"

void main() {
    uint index = gl_GlobalInvocationID.x, flock = 0u;
    if (index >= tick.count) return;
    while (index >= flocks[flock].end) flock++;

    uint bits = hash(index + hash(frame.land.seed));
    vec3 scatter = decode_direction(random2(bits)) * sqrt(random1(hash(bits))) * vec3(1.0, 0.5, 1.0);
    vec3 middle = lure(flock, tick.time);
    vec3 velocity = CRUISE * unit(lure(flock, tick.time + 1.0) - middle);
    birds[index] = Bird(confined(flock, middle + scatter * flocks[flock].spread), 0.0, velocity, flock);
}
