// Tone mapping: from linear HDR light to sRGB.
#include "common/math.glsl"

// Takes out a little of the red that the atmosphere gives to sunlight.
const vec3 WHITE_BALANCE = vec3(0.97, 1.0, 1.0);
// A share of the response stays linear, which keeps deep shade from going black.
const float SHADOW_DETAIL = 0.14;
// The light that comes out half as bright as white.
const float HALF_WHITE = 0.31;
// Mixing the channels before the curve lets very bright colours go white, as film does.
const float CROSSTALK = 0.05;

// The tone curve: Naka and Rushton's response of a photoreceptor, 1966, with an exponent of 1.5.
vec3 respond(vec3 light) {
    light *= WHITE_BALANCE;
    vec3 relative = max(mix(light, vec3(luminance(light)), CROSSTALK), 1e-7) / HALF_WHITE;
    vec3 raised = relative * mix(sqrt(relative), vec3(1.0), SHADOW_DETAIL);
    return raised / (raised + 1.0);
}

// About the inverse of `respond`: the light that comes out as a colour. White itself would take no end of it.
vec3 light_that_shows(vec3 color) {
    const float WHITEST = 0.96;
    vec3 raised = clamp(color, 1e-6, WHITEST) / (1.0 - min(color, WHITEST));
    vec3 relative = pow(raised, vec3(2.0 / 3.0));
    for (int i = 0; i < 2; i++)
        relative *= pow(raised / (relative * mix(sqrt(relative), vec3(1.0), SHADOW_DETAIL)), vec3(0.75));
    vec3 light = (relative - CROSSTALK * luminance(relative)) / (1.0 - CROSSTALK);
    return max(light, 0.0) * HALF_WHITE / WHITE_BALANCE;
}

// The sRGB transfer function. Two square roots stand in for its power, to within a third of an eight-bit step.
vec3 encode_srgb(vec3 linear) {
    // The weights of x, its square root, its fourth root, and -1.
    const vec4 FIT = vec4(-0.045913, 0.808287, 0.318854, 0.081228);
    const float TOE_SLOPE = 12.92, TOE_END = 0.0031308;
    vec3 root = sqrt(linear);
    vec3 curve = FIT.x * linear + FIT.y * root + FIT.z * sqrt(root) - FIT.w;
    return mix(TOE_SLOPE * linear, curve, step(TOE_END, linear));
}

vec3 tone_mapped(vec3 light) { return encode_srgb(respond(light)); }
