#version 450
// Step 2: with the counts known, lays a batch's slots one after the other in the list, so that no room is wasted.

#include "objects/culling.glsl"

layout(local_size_x = 64) in;

void main() {
    uint index = gl_GlobalInvocationID.x, lane = gl_GlobalInvocationID.y;
    if (index >= uint(batches.length())) return;
    uint first_slot = lane * cull.slot_count + batches[index].first_slot;
    uint start = lane * cull.instance_count + batches[index].first_instance;
    for (uint slot = first_slot; slot < first_slot + batches[index].slot_count; slot++) {
        slots[slot].start = start;
        start += slots[slot].count;
    }
}
