// An inverse FFT of one line in shared memory, on two complex numbers at once: Cooley and Tukey, 1965.
#include "water/waves.glsl"

layout(local_size_x = 32) in;
layout(constant_id = 0) const uint SIZE = 128u;

shared vec4 line[SIZE];

// Inputs go in at their bit-reversed places, so that outputs come out in order.
void put(uint index, vec4 value) { line[bitfieldReverse(index) >> (32 - findMSB(SIZE))] = value; }

void transform() {
    for (uint span = 1u; span < SIZE; span *= 2u) {
        barrier();
        for (uint i = gl_LocalInvocationIndex; i < SIZE / 2u; i += gl_WorkGroupSize.x) {
            uint within = i & (span - 1u), even = 2u * i - within;
            vec2 twiddle = circle(PI * float(within) / float(span));
            vec4 a = line[even], b = line[even + span];
            b = vec4(rotate(b.xy, twiddle), rotate(b.zw, twiddle));
            line[even] = a + b;
            line[even + span] = a - b;
        }
    }
    barrier();
}
