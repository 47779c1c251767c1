#version 450
// Step 2: with the counts known, lists a batch's instances slot after slot, so that no room is wasted.

#include "objects/culling.glsl"

layout(local_size_x = 64) in;

layout(set = 1, binding = 4) writeonly buffer Listed { uint listed[]; };

void main() {
    uint index = gl_GlobalInvocationID.x, lane = gl_GlobalInvocationID.y;
    if (index >= cull.instance_count) return;
    uint choice = choices[lane * cull.instance_count + index];
    if (choice == UNSEEN) return;

    uint batch = instances[index].batch, nth = choice >> PLACE_BITS, place = choice % (1u << PLACE_BITS);
    uint first_slot = lane * cull.slot_count + batches[batch].first_slot;
    uint start = lane * cull.instance_count + batches[batch].first_instance;
    for (uint i = 0u; i < nth; i++) start += slots[first_slot + i].count;
    listed[start + place] = index;
    if (place == 0u) slots[first_slot + nth].start = start;
}
