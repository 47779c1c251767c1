#version 450
// Puts each bird at its station, after a seek.

#include "birds/flight.glsl"

void main() {
    uint index = gl_GlobalInvocationID.x, flock = 0u;
    if (index >= tick.count) return;
    while (index >= flocks[flock].end) flock++;

    vec3 velocity = station(index, flock, tick.time + 0.5) - station(index, flock, tick.time - 0.5);
    vec3 position = confined(flock, station(index, flock, tick.time));
    birds[index] = Bird(position, 0.0, velocity, flock);
}
