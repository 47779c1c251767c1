// Two levels of detail share the pixels of a tree while one turns into the other.

// `share` is the interval of the noise that this level owns.
bool owns_pixel(vec2 share, float noise) { return noise >= share.x && noise < share.y; }
