// What any shader may read of the reflections, as `effects.reflections`.
struct ReflectionUniforms {
    // Surfaces that are smoother than this are traced.
    float roughest;
    // Pixels along each side of a texel of the output.
    int pixel_step;
};
