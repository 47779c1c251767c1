// Foam: whitecaps where the waves compress the surface, and wash over rocks.
#include "common/frame.glsl"

layout(constant_id = 2) const uint LACE_SCALES = 3u;
// See `lace.comp`.
layout(set = 1, binding = 9) uniform texture2D lace;

const float FOAM_ALBEDO = 0.58;

// The compression over which a crest turns white, and the same for the trail that it leaves.
const vec2 WHITECAP_COMPRESSION = vec2(0.2, 0.46);
const vec2 TRAIL_COMPRESSION = vec2(0.16, 0.44);
const float TRAIL_FOAM = 0.7;

// Wash comes in bands that follow the contours of a rock.
const float WASH_DEPTH = 0.45; // metres
const float WASH_HERTZ = 0.22;
const float WASH_TURNS_PER_METRE = 1.75; // of depth
const vec2 WASH_FOAM = vec2(0.45, 0.18); // the mean, and the swing

// The lace is read at three scales, by complex factors as for `wave_uv`: patches, veins, and bubbles.
const float LACE_METRES = 64.0;
const vec2 PATCH_TURN = vec2(1.0, 0.0), VEIN_TURN = vec2(8.0, 3.0), BUBBLE_TURN = vec2(-23.0, 37.0);
const vec3 LACE_WEIGHTS = vec3(0.4, 0.75, 0.5);
// Foam begins at an amount, and grows opaque at a rate for each unit more. Far off it begins sooner and grows more
// slowly, for the veins and holes that mips lose.
const vec2 FOAM_ONSET = vec2(0.5, 0.28);
const vec2 FOAM_DENSITY = vec2(2.6, 1.4);
const vec2 BLURRING_FOOTPRINTS = vec2(0.05, 1.5); // metres
const vec2 THINNEST_FOAM = vec2(0.05, 0.35); // the amounts over which its veins turn white
const float THICKEST_FOAM = 0.98;
const float HOLE_OPACITY = 0.05; // from bubbles under the surface
// Foam gathers where the finest cascade and the capillary waves compress the surface.
const vec2 GATHERING_WEIGHTS = vec2(3.0, 4.5);
const float GATHERING = 0.25;

// `compression` is now and a moment ago.
float whitecap_foam(vec2 compression) {
    return max(ramp(WHITECAP_COMPRESSION, compression.x), TRAIL_FOAM * ramp(TRAIL_COMPRESSION, compression.y));
}

// `thickness` is by the depth buffer, which has the rocks and piles that the ground map lacks.
float wash_foam(float thickness) {
    float surge = sine(cycle(WASH_HERTZ) + WASH_TURNS_PER_METRE * thickness);
    return ramp(WASH_DEPTH, 0.0, thickness) * (WASH_FOAM.x + WASH_FOAM.y * surge);
}

vec2 lace_at(vec2 from_eye, vec2 turn, float footprint) {
    // A footprint is a pixel's longer side.
    const float MIP_BIAS = -1.5;
    vec2 uv = rotate(fract(frame.wrapped_eye.xz / LACE_METRES) + from_eye / LACE_METRES, turn);
    float texels = footprint * length(turn) / LACE_METRES * float(textureSize(lace, 0).x);
    return textureLod(sampler2D(lace, trilinear_repeat), uv, log2(max(texels, 1.0)) + MIP_BIAS).xy;
}

// Thick foam is a sheet. As it thins, holes open in it until only veins are left.
float foam_cover(vec2 at_rest, float amount, vec2 fine_compression, float footprint) {
    if (amount <= 0.0) return 0.0;
    vec3 thickness = vec3(0.5, lace_at(at_rest, VEIN_TURN, footprint).x, 0.5);
    if (LACE_SCALES > 1u) thickness.z = lace_at(at_rest, BUBBLE_TURN, footprint).x;
    if (LACE_SCALES > 2u) thickness.x = lace_at(at_rest, PATCH_TURN, footprint).x;
    float gathered = min(amount, THICKEST_FOAM) * (1.0 + GATHERING * dot(GATHERING_WEIGHTS, fine_compression));
    float blur = ramp(BLURRING_FOOTPRINTS, footprint);
    float layers = max(gathered + dot(thickness - 0.5, LACE_WEIGHTS) - mix_range(FOAM_ONSET, blur), 0.0);
    float sheet = 1.0 - exp(-mix_range(FOAM_DENSITY, blur) * layers * (0.6 + layers));
    return saturate(sheet * ramp(THINNEST_FOAM, amount) + HOLE_OPACITY * amount);
}
