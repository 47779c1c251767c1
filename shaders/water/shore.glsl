// The swash: wavelets that follow the contours of the bed inshore, break, run up the beach and drain away.
// The mesh lies at the top of their run, and each pixel finds whether the water has reached it.
#ifndef SHORE_GLSL
#define SHORE_GLSL

#include "common/ground.glsl"
#include "water/waves.glsl"

// Metres above sea level that the swash reaches, in a calm and in a wind of so many metres a second.
const vec2 RUN_UP = vec2(0.04, 0.13);
const float RUN_UP_WIND = 9.0;
const vec2 SHORE_DEPTHS = vec2(1.3, 0.15); // over which the swash takes over from the waves
const float LAP_HERTZ = 0.19;
const float LAPS_PER_ROOT_METRE = 2.6; // of depth: waves in shallow water slow down with its root
const float UPRUSH = 0.3; // the share of a lap in which the water rises
// Noise delays the laps along the shore, and scallops their edge.
const float DELAY_METRES = 128.0;
const float DELAY_LAPS = 0.55;
const float SCALLOP_METRES = 16.0;
const float SCALLOP_LAPS = 0.09;
const float LAP_SLOPE = 0.16;
// Foam: on a wavelet that has broken, along the water's edge, and spent between them.
const vec2 BREAKING_DEPTHS = vec2(0.45, 0.1);
const float BORE_FOAM = 0.4;
const float EDGE_FOAM = 0.78;
const float EDGE_FOAM_DEPTH = 0.035;
const float SPENT_FOAM = 0.37;

float run_up() { return mix_range(RUN_UP, saturate(length(frame.wind) / RUN_UP_WIND)); }

float shore_share(float depth) { return ease(SHORE_DEPTHS, depth); }

struct Swash {
    // Metres of water over the bed; negative where it has drained.
    float depth;
    vec2 slope;
    float foam;
};

// What varies slowly enough to be found per vertex: the delay, the scallops, and the way down the bed.
vec4 shore_site(vec2 from_eye) {
    vec3 tilted = tilted_place(from_eye);
    float drift = frame.time / TIME_PERIOD;
    vec3 bed_normal = unpack_ground_surface(ground_surface_texel(from_eye, int(ground_level(from_eye)))).normal;
    return vec4(grain_at(tilted / DELAY_METRES + drift).w, grain_at(tilted / SCALLOP_METRES + drift).w,
                unit(bed_normal * vec3(1.0, 0.0, 1.0)).xz);
}

Swash swash_at(vec4 site, float bed_height) {
    float delay = site.x, scallop = site.y;
    float still_depth = max(-bed_height, 0.0);
    float lap = fract(cycle(LAP_HERTZ) + DELAY_LAPS * delay + SCALLOP_LAPS * scallop
        + LAPS_PER_ROOT_METRE * sqrt(still_depth + RUN_UP.y));
    float risen = ease(0.0, UPRUSH, lap) * ease(1.0, UPRUSH, lap);
    float depth = run_up() * risen * (0.75 + 0.25 * scallop) - bed_height;

    float vigour = run_up() / RUN_UP.y;
    float front = ease(0.0, 0.06, lap) * square(square(1.0 - lap));
    float bore = ramp(BREAKING_DEPTHS, still_depth) * (BORE_FOAM * front + SPENT_FOAM) * (1.0 + delay);
    float edge = EDGE_FOAM * ramp(EDGE_FOAM_DEPTH, 0.0, depth) * mix(1.0, 0.5, ramp(UPRUSH, 1.0, lap));
    float slope = -LAP_SLOPE * vigour * shore_share(still_depth) * (sine(lap) + 0.5 * sine(2.0 * lap));
    return Swash(depth, slope * site.zw, sqrt(vigour) * max(bore, edge));
}

#endif
