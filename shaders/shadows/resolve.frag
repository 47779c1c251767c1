#version 450
// How much of the key light reaches each pixel's surface.

#include "common/gbuffer.glsl"
#include "common/shadow.glsl"

layout(constant_id = 0) const uint TAPS = 4u;
layout(constant_id = 1) const bool HAS_MOUNTAINS = true;
layout(constant_id = 2) const bool HAS_PLANTS = true;

layout(location = 0) in vec2 uv;
layout(location = 0) out float light;

// Metres.
const float CROWN_DEPTH = 1.6;
// The share of light that finds its way through other crowns.
const float DAPPLE = 0.1;

void main() {
    ivec2 pixel = ivec2(gl_FragCoord.xy);
    vec3 position = position_at(uv, texelFetch(scene_depth, pixel, 0).r);
    Surface surface = unpack_surface(vec4(0.0), texelFetch(scene_normal, pixel, 0));
    float noise = gradient_noise(gl_FragCoord.xy, frame.noise_index);
    bool is_crown = HAS_PLANTS && surface.kind == FOLIAGE;
    // An impostor is flat where its crown is round, and would be cut in two by a straight shadow.
    if (is_crown) {
        position += (surface.normal + frame.key_direction * 2.0 * noise) * CROWN_DEPTH
            * ramp(10.0, 70.0, length(position));
    }
    // Distant ground is drawn coarser than the map that shadows it, and may lie below it.
    vec3 lifted = position + vec3(0.0, 0.003 * length(position), 0.0);
    light = cascade_light(position, surface.normal, noise, TAPS);
    // Far crowns get the shade that their neighbours cast on average, or the forest would brighten at a line.
    float unshaded = mix(0.55, 0.95, saturate(frame.key_direction.y));
    if (is_crown) light = mix(light, 1.0, DAPPLE) * mix(1.0, unshaded, beyond_cascades(position));
    if (HAS_MOUNTAINS) light *= mountain_light(lifted, noise);
}
