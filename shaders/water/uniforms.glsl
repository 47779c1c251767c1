// What any shader may read of the sea, as `effects.water`.
const uint MAX_WAKES = 8u; // Also in Rust

// Where a wake's map lies; see `wake_layout.glsl`.
struct WakeMap {
    // The hull's middle from the eye, and the cosine and sine of its heading.
    vec2 origin;
    vec2 heading;
    // The map's corner and size, in warped coordinates.
    vec2 start;
    vec2 span;
    // Metres from the hull at which texels have doubled in size.
    float scale;
    // Across the part of its layer that it uses.
    float texels;
    float strength;
    float unused;
};

struct WaterUniforms {
    WakeMap wakes[MAX_WAKES];
    uint is_drawn;
    uint wake_count;
    vec2 unused;
};
