// How the layer and the placed clouds scatter the key light. Multiple scattering is a sum of octaves, each less
// attenuated and less directional than the last: Wrenninge et al., "Oz: The Great and Volumetric", 2013.
#include "common/math.glsl"

// The first octave has a forward lobe and a backward one. Each lobe is a weight and a Henyey-Greenstein anisotropy.
const vec2 FORWARD_LOBE = vec2(0.55, 0.78);
const vec2 BACKWARD_LOBE = vec2(0.45, -0.15);
// The second has one lobe and an isotropic part, and meets only a share of the optical depth.
const vec2 SECOND_LOBE = vec2(0.35, 0.35);
const float SECOND_ISOTROPIC = 0.12;
const float SECOND_DEPTH_SHARE = 0.4;
// All the rest is diffusion, which falls off with the inverse of the optical depth.
const float DIFFUSION = 0.065;
const float DIFFUSION_FALLOFF = 0.2;

// A march stops at this transmittance.
const float OPAQUE = 0.02;

float phase_lobe(vec2 lobe, float cosine) { return lobe.x * phase_hg(cosine, lobe.y); }

// The phase functions of the first two octaves.
vec2 cloud_phases(float cosine) {
    return vec2(phase_lobe(FORWARD_LOBE, cosine) + phase_lobe(BACKWARD_LOBE, cosine),
                SECOND_ISOTROPIC + phase_lobe(SECOND_LOBE, cosine));
}

// Of the first two octaves, given the optical depth towards the key light.
float direct_scattering(vec2 phases, float optical_depth) {
    return phases.x * exp(-optical_depth) + phases.y * exp(-SECOND_DEPTH_SHARE * optical_depth);
}

float diffusion(float optical_depth) { return DIFFUSION / (1.0 + DIFFUSION_FALLOFF * optical_depth); }

// The share of the key light that a point scatters to the eye.
float cloud_scattering(vec2 phases, float optical_depth) {
    return direct_scattering(phases, optical_depth) + diffusion(optical_depth);
}

// A march's premultiplied colour. It is scaled so that stopping early does not let the sun shine through.
vec4 marched_color(vec3 light, float opacity) { return vec4(light, opacity) / max(1.0 - OPAQUE, opacity); }

// Puts the air between the eye and a cloud in front of it. Both are premultiplied.
vec4 behind_air(vec4 cloud, vec4 air) { return vec4(cloud.rgb * (1.0 - air.a) + air.rgb * cloud.a, cloud.a); }
