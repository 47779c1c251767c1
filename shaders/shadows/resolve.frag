#version 450
// How much of the key light reaches each pixel's surface.

#include "common/gbuffer.glsl"
#include "common/ground.glsl"
#include "common/rays.glsl"
#include "common/shadow.glsl"
#include "common/woodland.glsl"

layout(constant_id = 0) const uint TAPS = 4u;
layout(constant_id = 1) const bool HAS_MOUNTAINS = true;
layout(constant_id = 2) const bool HAS_PLANTS = true;

layout(location = 0) out float light;

// Metres.
const float CROWN_DEPTH = 1.6;
// The share of light that finds its way through other crowns.
const float DAPPLE = 0.1;
// What a crown leaves lit of itself, on average.
const float OWN_SHADE = 0.85;

// Metres: the height of a forest's tallest crowns, and of what is seen of it from afar.
const float CANOPY_HEIGHT = 30.0;
const float CANOPY_SEEN = 15.0;
// Optical depth of a full forest for a light that is 45 degrees up, from its top to the ground.
const float CANOPY_DEPTH = 0.65;

// Beyond the cascades, the shade that trees cast on average: deeper under the treetops, and under a grazing light.
float canopy_light(vec3 position, float metres) {
    int level = int(ground_level(position.xz));
    GroundSurface ground = unpack_ground_surface(ground_surface_texel(position.xz, level));
    float altitude = frame.altitude + position.y, height = altitude - ground_height(position.xz, level);
    float size = stand_size(altitude, ground.forest);
    // Where the trees have thinned out, the ground is painted as their crowns.
    height = max(height, CANOPY_SEEN * size * ramp(0.5 * frame.tree_range, frame.tree_range, metres));
    float under = saturate(1.0 - height / (CANOPY_HEIGHT * size));
    float slant = length(frame.key_direction.xz) * ground.normal.y / max(dot(ground.normal, frame.key_direction), 0.03);
    return exp(-CANOPY_DEPTH * ground.forest * square(size) * (slant + 0.4) * under * square(under));
}

void main() {
    vec3 position = seen_position();
    Surface surface = unpack_surface(vec4(0.0), texelFetch(scene_normal, ivec2(gl_FragCoord.xy), 0));
    float grain = gradient_noise(gl_FragCoord.xy, frame.noise_index);
    bool is_crown = HAS_PLANTS && surface.kind == FOLIAGE;
    // An impostor is flat where its crown is round, and would be cut in two by a straight shadow.
    if (is_crown) {
        position += (surface.normal + frame.key_direction * 2.0 * grain) * CROWN_DEPTH
            * ramp(10.0, 70.0, length(position));
    }
    // Distant ground is drawn coarser than the map that shadows it, and may lie below it.
    vec3 lifted = position + vec3(0.0, 0.003 * length(position), 0.0);
    light = cascade_light(position, surface.normal, grain, TAPS);
    float beyond = beyond_cascades(position);
    if (HAS_MOUNTAINS && beyond > 0.0 && frame.tree_range > 0.0)
        light *= mix(1.0, canopy_light(position, length(position)) * (is_crown ? OWN_SHADE : 1.0), beyond);
    if (is_crown) light = mix(light, 1.0, DAPPLE);
    if (HAS_MOUNTAINS) light *= mountain_light(lifted, grain);
}
