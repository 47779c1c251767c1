#version 450
// Resolves the cascades, contact shadows, the distant forest's shadow and the mountains' shadow into a mask.

#include "common/gbuffer.glsl"
#include "common/rays.glsl"
#include "shadows/contact.glsl"
#include "shadows/output.glsl"
#include "shadows/receiver.glsl"
#include "trees/output.glsl"

layout(constant_id = 0) const uint TAPS = 4u;
layout(constant_id = 1) const bool HAS_GROUND = true;
layout(constant_id = 2) const bool HAS_PLANTS = true;
layout(constant_id = 3) const uint CONTACT_STEPS = 0u;

layout(location = 0) out float light;

// The share of light that finds its way through other crowns.
const float DAPPLE = 0.1;
// The mean share of a crown that is not in its own shadow.
const float CROWN_SELF_VISIBILITY = 0.85;
// Distant ground is drawn coarser than the map that shadows it, and may lie below it. So it is lifted by this share of
// its distance.
const float MOUNTAIN_BIAS = 0.003;

void main() {
    vec3 position = pixel_position();
    Surface surface = unpack_surface(uvec4(0u), texelFetch(scene_normal, ivec2(gl_FragCoord.xy), 0));
    float noise = gradient_noise(gl_FragCoord.xy, frame.noise_index);
    bool is_crown = HAS_PLANTS && surface.kind == FOLIAGE;
    float contact = contact_visibility(position, surface.normal, noise, is_crown ? 0u : CONTACT_STEPS);
    if (is_crown) position = on_crown(position, surface.normal, noise);
    vec3 lifted = position + vec3(0.0, MOUNTAIN_BIAS * length(position), 0.0);

    light = cascade_visibility(position, surface.normal, noise, TAPS) * contact;
    float beyond = beyond_cascades(position);
    if (HAS_GROUND && beyond > 0.0 && has_trees()) {
        float canopy = canopy_visibility(position, length(position)) * (is_crown ? CROWN_SELF_VISIBILITY : 1.0);
        light *= mix(1.0, canopy, beyond);
    }
    if (is_crown) light = mix(light, 1.0, DAPPLE);
    if (HAS_GROUND) light *= mountain_visibility(lifted, noise);
}
