#version 450
// Shafts of light under water: the mean of the key light's share along each ray, which caustics and shadows vary.

#include "water/medium.glsl"

layout(constant_id = 0) const uint STEPS = 16u;

layout(location = 0) in vec2 uv;
layout(location = 0) out float sun;

const float FARTHEST = 16.0; // metres
// Only the broad pattern of the caustics shows, with its contrast raised to make up for the blur.
const float BLUR_METRES = 0.2;
const float BLUR_PER_METRE = 0.04;
const float CONTRAST = 3.2;
// Light that has been scattered before fills in this share of a shadow.
const float SCATTERED_SHARE = 0.2;

void main() {
    vec3 seen = position_at(uv, texelFetch(scene_depth, scene_pixel_at(uv), 0).r);
    vec3 direction = normalize(seen);
    float to_surface = max(-frame.altitude, 0.0) / max(direction.y, 1e-4);
    float metres = min(min(length(seen), FARTHEST), direction.y > 0.0 ? to_surface : FARTHEST);
    float noise = dither(gl_FragCoord.xy);

    vec2 sum = vec2(1e-6);
    for (uint i = 0u; i < STEPS; i++) {
        // Steps lengthen with distance, as shafts blur.
        float share = (float(i) + noise) / float(STEPS);
        float along = metres * share * (0.3 + 0.7 * share);
        vec3 position = direction * along, entry = light_entry(position);
        float focus = caustic_light(entry, -frame.altitude - position.y, BLUR_METRES + BLUR_PER_METRE * along);
        float light = max(1.0 + CONTRAST * (focus - 1.0), 0.0) * cascade_visibility(entry, UP, noise, 1u);
        sum += vec2(mix(light, 1.0, SCATTERED_SHARE), 1.0) * (0.3 + 1.4 * share) * beam_transmittance(along).g;
    }
    sun = sum.x / sum.y * distant_visibility(light_entry(0.5 * metres * direction), 0.0, noise);
}
