// Marine snow: specks that drift in the nearest few metres of water, one to each cell of a grid.
#include "common/frame.glsl"
#include "common/hash.glsl"

const float MOTE_CELL = 0.5; // metres
const int MOTE_CELLS = 7; // along a ray
const vec2 MOTE_RADII = vec2(0.0004, 0.0022); // metres
// The grid repeats after this many cells, and drifts through so many repeats while the clock goes round.
const int MOTE_PERIOD = 32;
const vec3 MOTE_DRIFT = vec3(2.0, -1.0, 1.0);

// The share of a pixel that they cover, out to `metres`.
float mote_cover(vec3 direction, float metres) {
    vec3 eye = frame.wrapped_eye / MOTE_CELL - MOTE_DRIFT * float(MOTE_PERIOD) * frame.time / TIME_PERIOD;
    vec3 within = fract(eye);
    float cover = 0.0;
    for (int i = 1; i <= MOTE_CELLS; i++) {
        vec3 cell = floor(within + direction * float(i));
        vec4 random = random4(hash((ivec3(floor(eye)) + ivec3(cell)) & (MOTE_PERIOD - 1), 0u));
        vec3 mote = (cell + mix(vec3(0.1), vec3(0.9), random.xyz) - within) * MOTE_CELL;
        float along = dot(mote, direction), radius = mix_range(MOTE_RADII, square(square(random.w)));
        // One that is smaller than a pixel is drawn wider and fainter.
        float drawn = max(radius, along * frame.pixel_angle);
        float speck = ramp(1.5 * drawn, 0.5 * drawn, distance(mote, direction * along)) * square(radius / drawn);
        cover += along < metres ? speck : 0.0;
    }
    return saturate(cover);
}
