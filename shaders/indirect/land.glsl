// The land's map: a clipmap of what each place sees of the sky, and of the land around it.
#include "common/frame.glsl"

const uint HORIZON_LEVELS = 3u; // Also in Rust
const float HORIZON_FIRST_WIDTH = 2048.0;

float horizon_width(int level) { return HORIZON_FIRST_WIDTH * float(1 << (2 * level)); }

// The eye's position within a level, which wraps around.
vec2 horizon_eye(float width) { return vec2(frame.eye_whole.xz & (int(width) - 1)) + frame.eye_part.xz; }
