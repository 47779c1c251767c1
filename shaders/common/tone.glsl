// From linear light to sRGB.
#include "common/math.glsl"

// Takes a little of the air's red out of the sunlight.
const vec3 WHITE_BALANCE = vec3(0.97, 1.0, 1.0);
// A share of the response stays linear, which keeps deep shade from going black.
const float SHADOW_DETAIL = 0.14;
// The light that comes out half as bright as white.
const float HALF_WHITE = 0.31;
// Mixing the channels before the curve lets very bright colours go white, as film does.
const float CROSSTALK = 0.05;

// Naka and Rushton's response of a photoreceptor, 1966, with an exponent of 1.5.
vec3 respond(vec3 light) {
    light *= WHITE_BALANCE;
    vec3 relative = max(mix(light, vec3(luminance(light)), CROSSTALK), 1e-7) / HALF_WHITE;
    vec3 raised = relative * mix(sqrt(relative), vec3(1.0), SHADOW_DETAIL);
    return raised / (raised + 1.0);
}

// Two roots stand in for the power. The fit is within a third of an eight-bit step.
vec3 encode_srgb(vec3 linear) {
    vec3 root = sqrt(linear);
    vec3 curve = -0.045913 * linear + 0.808287 * root + 0.318854 * sqrt(root) - 0.081228;
    return mix(12.92 * linear, curve, step(0.0031308, linear));
}

vec3 tone_mapped(vec3 light) { return encode_srgb(respond(light)); }
