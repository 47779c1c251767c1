#version 450
// Updates the transforms of moving instances, so that the CPU's work does not grow with their number. Each is a rider,
// fixed within a carrier whose transform the CPU uploads, or to one of the joints of that carrier's animation.

#include "objects/instance.glsl"

layout(local_size_x = 64) in;

struct ObjectRider {
    // Within its carrier.
    Affine transform;
    uint instance;
    uint carrier;
    // Among `matrices` and `figures`, or else `NOTHING`.
    uint joint;
    uint figure;
};

layout(set = 1, binding = 0) buffer Instances { ObjectInstance instances[]; };
layout(set = 1, binding = 1) readonly buffer Riders { ObjectRider riders[]; };
layout(set = 1, binding = 2) readonly buffer Carriers { ObjectInstance carriers[]; };
layout(set = 1, binding = 3) writeonly buffer Motions { ObjectMotion motions[]; };
layout(set = 1, binding = 4) readonly buffer Matrices { Affine matrices[]; };
layout(set = 1, binding = 5) readonly buffer Figures { PosedFigure figures[]; };

layout(push_constant) uniform ObjectCarryPush {
    uint count;
    uint motion_count;
} carry;

void main() {
    if (gl_GlobalInvocationID.x >= carry.count) return;
    ObjectRider rider = riders[gl_GlobalInvocationID.x];
    ObjectInstance carrier = carriers[rider.carrier];
    if (rider.joint != NOTHING) rider.transform = compose(rider.transform, matrices[rider.joint]);
    if (rider.figure != NOTHING) motions[rider.instance].figure = figures[rider.figure];
    Affine placed = compose(Affine(carrier.rows), rider.transform);
    ObjectInstance before = instances[rider.instance];
    for (int row = 0; row < 3; row++) {
        vec4 now = placed.rows[row];
        vec4 whole_moved = vec4(0.0, 0.0, 0.0, carrier.whole[row] - before.whole[row]);
        instances[rider.instance].rows[row] = now;
        if (rider.instance < carry.motion_count) {
            motions[rider.instance].change.rows[row] = now - before.rows[row] + whole_moved;
        }
    }
    instances[rider.instance].whole = carrier.whole;
}
