// The slopes of the waves at a pixel.
#include "water/surface.glsl"

layout(set = 1, binding = 3) uniform texture2DArray slopes;

const float MIP_BIAS = -1.3; // or a grazing view blurs ripples across the screen as much as into it
const vec2 CAPILLARY_TURN = vec2(4.0, 2.0); // a complex factor, as for `wave_uv`
const float CAPILLARY_WEIGHT = 1.3;

// Each is a texel of `slopes`: the slope in xy, and in zw the compression now and a moment ago.
struct Ripples {
    vec4 total;
    vec4 finest;
    vec4 capillary;
};

// The mip level is computed here, because a device may clamp a bias to 2.
vec4 slopes_at(vec2 at_rest, uint cascade, vec2 turn, float pixel_metres) {
    float texels = pixel_metres * waves.tiles[cascade].z * length(turn) * float(textureSize(slopes, 0).x);
    float mip = log2(max(texels, 1.0)) + MIP_BIAS;
    return textureLod(sampler2DArray(slopes, trilinear_repeat), wave_uv(at_rest, cascade, turn), mip);
}

Ripples sum_cascades(vec2 at_rest, vec3 weights, float pixel_metres) {
    vec4 total = vec4(0.0);
    vec4 finest;
    for (uint cascade = 0u; cascade < WAVE_CASCADES; cascade++) {
        finest = slopes_at(at_rest, cascade, vec2(1.0, 0.0), pixel_metres);
        total += weights[cascade] * finest;
    }
    // The finest tile again, rotated and smaller, stands in for the capillary waves that break light into glints.
    vec4 capillary = slopes_at(at_rest, WAVE_CASCADES - 1u, CAPILLARY_TURN, pixel_metres);
    vec2 turn_back = normalize(CAPILLARY_TURN * vec2(1.0, -1.0));
    total.xy += CAPILLARY_WEIGHT * square(weights.z) * rotate(capillary.xy, turn_back);
    return Ripples(total, finest, capillary);
}
