#version 450
// Each invocation moves one run of consecutive keys, in order, which is what makes the sort stable.

#include "particles/sort.glsl"

const uint RUN = SORT_BLOCK / DIGITS;

// By digit and run. This is the 16 KiB that every device has.
shared uint table[DIGITS * DIGITS];

// The exclusive or spreads both a row and a column over all memory banks.
uint entry(uint digit, uint run) { return digit * DIGITS + (run ^ digit); }

void main() {
    uint lane = gl_LocalInvocationIndex, block = gl_WorkGroupID.x;
    uint first = block * SORT_BLOCK + lane * RUN, end = min(first + RUN, sort.count);
    for (uint digit = 0u; digit < DIGITS; digit++) table[entry(digit, lane)] = 0u;
    for (uint i = first; i < end; i++) table[entry(digit_of(unsorted[i]), lane)]++;
    barrier();

    // For this part an invocation stands for a digit.
    uint place = places[block * DIGITS + lane];
    for (uint run = 0u; run < DIGITS; run++) {
        uint count = table[entry(lane, run)];
        table[entry(lane, run)] = place;
        place += count;
    }
    barrier();

    for (uint i = first; i < end; i++) {
        uint key = unsorted[i];
        sorted[table[entry(digit_of(key), lane)]++] = key;
    }
}
