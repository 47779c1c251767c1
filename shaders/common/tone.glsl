// From linear light to sRGB.
#include "common/math.glsl"

// Takes a little of the air's red out of the sunlight.
const vec3 WHITE_BALANCE = vec3(0.97, 1.0, 1.0);
const float CONTRAST = 1.5;
// A share of the response stays linear, which keeps deep shade from going black.
const float SHADOW_DETAIL = 0.14;
// The light that comes out half as bright as white.
const float HALF_WHITE = 0.31;
// Mixing the channels before the curve lets very bright colours go white, as film does.
const float CROSSTALK = 0.05;

// Naka and Rushton's response of a photoreceptor, 1966.
vec3 respond(vec3 light) {
    light *= WHITE_BALANCE;
    vec3 relative = max(mix(light, vec3(luminance(light)), CROSSTALK), 1e-7) / HALF_WHITE;
    vec3 raised = mix(pow(relative, vec3(CONTRAST)), relative, SHADOW_DETAIL);
    return raised / (raised + 1.0);
}

vec3 encode_srgb(vec3 linear) {
    return mix(12.92 * linear, 1.055 * pow(linear, vec3(1.0 / 2.4)) - 0.055, step(0.0031308, linear));
}

vec3 tone_mapped(vec3 light) { return encode_srgb(respond(light)); }
