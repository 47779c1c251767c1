// Light scattered along a view ray, from the two finished tables.
#include "sky/atmosphere.glsl"

layout(set = 1, binding = 0) uniform texture2D transmittance;
layout(set = 1, binding = 1) uniform texture2D multiple_scattering;

// The night sky's own light for each unit of Rayleigh scattering, already exposed, so that no night is black.
const vec3 AIRGLOW = vec3(0.026, 0.022, 0.019);
// Ozone takes the orange out of twilight, which three wavelengths miss: they would make it purple, not blue.
const vec3 TWILIGHT_TINT = vec3(0.42, 0.95, 1.15);
// Three wavelengths and a black-and-white ground leave the sky darker than photographs show it.
const float SKY_GAIN = 1.25;

struct Path {
    vec3 light;
    vec3 transmittance;
};

float eye_altitude() { return clamp(frame.altitude * 1e-3, 0.002, AIR_DEPTH - 1.0); }

// What one light scatters towards the eye in a kilometre. `shade` dims only the direct light.
vec3 scattered(Medium medium, float altitude, vec3 zenith, vec3 direction, vec3 to_light, float shade) {
    float up = dot(zenith, to_light), cosine = dot(direction, to_light);
    vec3 once = medium.rayleigh * 3.0 / (16.0 * PI) * (1.0 + square(cosine))
        + medium.mie * phase_hg(cosine, MIE_ANISOTROPY);
    return once * light_through_air(transmittance, altitude, up) * shade
        + (medium.rayleigh + medium.mie) * read_table(multiple_scattering, altitude, up) / TABLE_GAIN;
}

// Adds the stretch of the ray between two distances.
void extend(inout Path path, vec3 direction, float from, float to, float shade) {
    float middle = 0.5 * (from + to), altitude = altitude_along(eye_altitude(), direction.y, middle);
    vec3 zenith = normalize(direction * middle + vec3(0.0, GROUND_RADIUS, 0.0));
    Medium medium = medium_at(altitude);
    vec3 sun = frame.exposure * mix(vec3(1.0), TWILIGHT_TINT, ease(0.02, -0.07, frame.sun_direction.y));
    vec3 source = sun * scattered(medium, altitude, zenith, direction, frame.sun_direction, shade)
        + AIRGLOW * medium.rayleigh * square(frame.darkness);
    if (frame.darkness > 0.0) {
        source += frame.moon_illuminance
            * scattered(medium, altitude, zenith, direction, frame.moon_direction, shade);
    }
    vec3 passed = exp(-medium.extinction * (to - from));
    path.light += SKY_GAIN * path.transmittance * source * (1.0 - passed) / max(medium.extinction, 1e-9);
    path.transmittance *= passed;
}
