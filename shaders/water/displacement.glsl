// How far the waves, the wakes and the swash move a vertex of the sea.
#include "water/shore.glsl"
#include "water/surface.glsl"
#include "water/wake_maps.glsl"

layout(set = 1, binding = 2) uniform texture2DArray displacements;

// Metres between vertices at which each cascade, and a wake, no longer moves them.
const vec3 COARSEST_SPACING = vec3(14.0, 4.5, 1.2);
const float COARSEST_WAKE_SPACING = 6.0;

vec3 displacement(vec2 from_eye, float spacing) {
    float depth = -ground_height(from_eye);
    vec3 weights = shelter(depth) * clamp(2.0 - 2.0 * spacing / COARSEST_SPACING, 0.0, 1.0);
    vec3 total = vec3(0.0, wakes_at(from_eye).height * saturate(2.0 - 2.0 * spacing / COARSEST_WAKE_SPACING), 0.0);
    for (uint cascade = 0u; cascade < WAVE_CASCADES; cascade++) {
        total += weights[cascade]
            * textureLod(sampler2DArray(displacements, linear_repeat), wave_uv(from_eye, cascade), 0.0).xzy;
    }
    return mix(total, vec3(0.0, run_up(), 0.0), shore_share(depth));
}
