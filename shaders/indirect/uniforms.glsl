// Where the probes are, as `effects.indirect`.
const uint MAX_PROBE_LEVELS = 5u; // Also in Rust

// A grid of probes around the eye. Each level has twice the spacing of the one before.
struct ProbeLevel {
    ivec3 eye_cell;
    float spacing;
    // From 0 to 1.
    vec3 eye_in_cell;
    float unused;
};

struct IndirectUniforms {
    ProbeLevel levels[MAX_PROBE_LEVELS];
    uint level_count;
    // Pixels along each side of a texel of the output.
    int pixel_step;
};
