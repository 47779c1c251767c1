#version 450
// Sorts each slot of a large blended batch from back to front. Culling lists instances in whatever order its atomics
// ran, which would flicker. This is a merge sort: in each step, an instance finds its place among sixteen sorted runs
// by a binary search in each.

#include "objects/culling.glsl"

layout(local_size_x = 64) in;

layout(set = 1, binding = 5) buffer Listed { uint listed[]; };
// The bits of a distance, and an instance. Steps go from one half of it to the other.
layout(set = 1, binding = 6) buffer Keys { uvec2 keys[]; };

bool is_before(uvec2 a, uvec2 b) { return a.x > b.x || (a.x == b.x && a.y < b.y); }

uint count_before(uvec2 key, uint first, uint length) {
    uint count = 0u;
    for (int bit = findMSB(length); bit >= 0; bit--) {
        uint more = count | 1u << bit;
        if (more <= length && is_before(keys[first + more - 1u], key)) count = more;
    }
    return count;
}

void main() {
    uint index = cull.first_sorted + gl_GlobalInvocationID.x;
    if (gl_GlobalInvocationID.x >= cull.sorted_count || choices[index] == UNSEEN) return;
    ObjectBatch batch = batches[instances[index].batch];
    if (batch.is_sorted == 0u) return;
    ObjectSlot slot = slots[batch.first_slot + (choices[index] >> PLACE_BITS)];
    uint place = choices[index] % (1u << PLACE_BITS);
    uint from = slot.start - cull.first_sorted + (~cull.sort_step & 1u) * cull.sorted_count;
    uint to = slot.start - cull.first_sorted + (cull.sort_step & 1u) * cull.sorted_count;
    if (cull.sort_step == 0u) {
        keys[to + place] = uvec2(floatBitsToUint(length(box_of(index, batch).center)), index);
        return;
    }

    uint run = 1u << (SORT_WAY_BITS * (cull.sort_step - 1u));
    uint first = place - place % (run << SORT_WAY_BITS), end = min(first + (run << SORT_WAY_BITS), slot.count);
    uvec2 key = keys[from + place];
    uint sorted = first;
    for (uint start = first; start < end; start += run) sorted += count_before(key, from + start, min(run, end - start));
    keys[to + sorted] = key;
    listed[slot.start + sorted] = key.y;
}
