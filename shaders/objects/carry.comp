#version 450
// Moves the instances of moving objects, so that the CPU's work does not grow with their number.

#include "objects/instance.glsl"

layout(local_size_x = 64) in;

struct ObjectRider {
    // Within its carrier.
    vec4 rows[3];
    uint instance;
    uint carrier;
    uvec2 unused;
};

layout(set = 1, binding = 0) buffer Instances { ObjectInstance instances[]; };
layout(set = 1, binding = 1) readonly buffer Riders { ObjectRider riders[]; };
layout(set = 1, binding = 2) readonly buffer Carriers { ObjectInstance carriers[]; };

layout(push_constant) uniform ObjectCarryPush { uint count; } carry;

void main() {
    if (gl_GlobalInvocationID.x >= carry.count) return;
    ObjectRider rider = riders[gl_GlobalInvocationID.x];
    ObjectInstance carrier = carriers[rider.carrier];
    mat4 within = mat4(rider.rows[0], rider.rows[1], rider.rows[2], vec4(0.0, 0.0, 0.0, 1.0));
    for (int row = 0; row < 3; row++) instances[rider.instance].rows[row] = within * carrier.rows[row];
    instances[rider.instance].whole = carrier.whole;
}
