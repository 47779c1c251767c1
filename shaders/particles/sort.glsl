// One digit of a stable radix sort is three passes: count, scan and scatter. It needs no subgroup operations.
#include "particles/particle.glsl"

// One invocation for each value of a digit.
layout(local_size_x = DIGITS) in;

layout(set = 1, binding = 0) readonly buffer Unsorted { uint unsorted[]; };
layout(set = 1, binding = 1) writeonly buffer Sorted { uint sorted[]; };
// DIGITS numbers for each block: first how many of its keys have each digit, then where those go.
layout(set = 1, binding = 2) buffer Places { uint places[]; };

layout(push_constant) uniform SortPush {
    uint count;
    uint shift;
} sort;

uint digit_of(uint key) { return (key >> sort.shift) % DIGITS; }
