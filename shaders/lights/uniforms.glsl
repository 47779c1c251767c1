// What any shader may read of the lamps, as `effects.lights`.
const uint MAX_SHADOWED_LAMPS = 8u; // Also in Rust

struct LampShadow {
    uint lamp;
    // From 0 to 1. It fades as the lamp is about to lose its row of the atlas.
    float strength;
    vec2 unused;
};

struct LightUniforms {
    LampShadow shadows[MAX_SHADOWED_LAMPS];
    // A cluster has a bit for each lamp, so none can overflow. Its first word says which groups of words are not 0.
    // Both are 0 while no lamp is lit.
    uint words_a_group;
    uint words_a_cluster;
};
