// A ship's waves, as the sum of the rings that spread from each point of its track (Kelvin, "On Ship Waves", 1887).
// A ring of age t has the phase g t² / 4r at a distance r: Cauchy and Poisson's solution, as in Lamb, "Hydrodynamics",
// 1932, section 255. The wedge, its cusps, and its bends in a turn all come from the rings' interference.
#include "common/math.glsl"

// Each point stands for a Gaussian window of the track, this many of its own intervals wide. Neighbours sum to 1.
const float WINDOW_WIDTH = 0.6;
// Only rings whose crests keep pace with the hull add up. The rest cancel, and are faded out over this mismatch.
const vec2 PACE_MISMATCH = vec2(0.6, 0.1);

// The bow pushes water out, and the stern draws it in.
struct Source {
    vec2 place;
    vec2 velocity;
    // Square metres of the hull's section, negative at the stern.
    float section;
    // Metres. It makes no waves that are much shorter.
    float size;
    float age;
    float seconds;
};

// Whether its rings may matter anywhere in a disc. Each pace is found on a circle that passes through the source.
bool rings_reach(Source source, vec2 center, float radius) {
    vec2 quarter = 0.25 * source.age * source.velocity;
    vec2 outer = quarter / (1.0 - PACE_MISMATCH.x), inner = quarter / (1.0 + PACE_MISMATCH.x);
    return source.section != 0.0 && distance(center, source.place + outer) < length(outer) + radius
        && distance(center, source.place + inner) > length(inner) - radius;
}

// The height, the slope, and the height times the wavenumber, which says how sharp a crest is. Waves fade out as they
// shorten to `shortest`, in metres along each axis.
vec4 ring_waves(Source source, vec2 place, vec2 shortest) {
    // Keeps the rings finite at their centre, in sizes of the source.
    const float CORE = 2.0;
    // The mesh has a vertex every metre, so shorter waves only tilt its normals.
    const vec2 MESH_WAVENUMBERS = vec2(2.6, 1.2);

    vec2 offset = place - source.place;
    float inverse = inversesqrt(dot(offset, offset) + 1e-4);
    vec2 outward = offset * inverse;
    float frequency = 0.5 * GRAVITY * source.age * inverse;
    float wavenumber = square(frequency) / GRAVITY;
    float receding = dot(outward, source.velocity);
    float pace = 0.5 * source.age * receding * inverse;
    float weight = ease(PACE_MISMATCH, abs(pace - 1.0)) * ease(1.0, 0.5, wavenumber * length(outward * shortest) / TAU);
    if (weight == 0.0) return vec4(0.0);

    // With the phase taken to second order in age, the window's integral has a closed form.
    float sigma = WINDOW_WIDTH * source.seconds, speed = length(source.velocity);
    float rate = sigma * frequency * (1.0 - pace);
    float chirp = square(sigma) * inverse
        * (0.5 * GRAVITY * square(1.0 - 2.0 * pace) - wavenumber * (square(speed) - square(receding)));
    float narrowing = inversesqrt(1.0 + square(chirp));
    float damping = 0.5 * square(rate * narrowing);
    float phase = 0.5 * frequency * source.age - damping * chirp;
    vec2 wave = rotate(circle(phase / TAU), normalize(vec2(1.0 + narrowing, chirp * narrowing)));

    float volume = source.section * speed * source.seconds;
    wave *= weight * volume * wavenumber * sqrt(0.5 * narrowing) / PI * exp(-damping - wavenumber * source.size)
        * inverse / (1.0 + CORE * source.size * inverse);
    return vec4(wave.x * ramp(MESH_WAVENUMBERS, wavenumber), wavenumber * vec3(outward * wave.y, wave.x));
}
