// Two levels of detail share the pixels of a tree while one turns into the other.

// Jimenez's interleaved gradient noise (2014), which costs no texture read in a crowd of overdrawn cards.
float fade_noise(vec2 pixel) {
    return fract(52.9829189 * fract(dot(pixel, vec2(0.06711056, 0.00583715)))
                 + GOLDEN_STEP * float(frame.noise_index & 63u));
}

// `share` is the interval of the noise that this level owns.
bool owns_pixel(vec2 share, float noise) { return noise >= share.x && noise < share.y; }
