// What any shader may read of the undergrowth, as `effects.undergrowth`.
struct UndergrowthUniforms {
    // Metres from the eye within which ferns and low shrubs are drawn.
    float fern_range;
};
