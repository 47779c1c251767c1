// Contact shadows: a short march towards the key light through the depth buffer. They are the only shadows of grass, and
// join to the ground what is too small for the cascades.
#include "common/frame.glsl"

// Metres: the length of the march, and the thickness that a surface is taken to have.
const float CONTACT_METRES = 0.45;
const float CONTACT_THICKNESS = 0.12;
// Depths over which they fade out.
const vec2 CONTACT_FADE = vec2(18.0, 36.0);
// The march starts this many pixels off its surface.
const float CONTACT_BIAS_PIXELS = 1.5;
// What a blade lets through, and the gaps that the screen cannot show.
const float CONTACT_LEAK = 0.2;

float contact_visibility(vec3 position, vec3 normal, float noise, uint steps) {
    // The length of the march follows the near plane, which is closer for a small model.
    float scale = min(10.0 * frame.near, 1.0), depth = dot(position, frame.ray_forward);
    float strength = ramp(CONTACT_FADE.y, CONTACT_FADE.x, depth / scale), pixel_metres = depth * frame.pixel_angle;
    vec4 from = project(CAMERA_VIEW, position + normal * CONTACT_BIAS_PIXELS * pixel_metres);
    vec4 along = frame.views[CAMERA_VIEW].clip_from_world * vec4(frame.key_direction * CONTACT_METRES * scale, 0.0);
    float hidden = 0.0;
    for (uint nth = 0u; nth < (strength > 0.0 ? steps : 0u); nth++) {
        float share = (float(nth) + noise) / float(steps);
        vec4 clip = from + along * share;
        vec2 uv = clip.xy / max(clip.w, frame.near) * 0.5 + 0.5;
        float behind = clip.w - depth_to_metres(texelFetch(scene_depth, scene_pixel_at(uv), 0).r);
        bool is_blocked = behind > pixel_metres && behind < CONTACT_THICKNESS * scale && is_on_screen(uv);
        // The far end fades, so that the shadows have no edge there.
        hidden = max(hidden, is_blocked ? 1.0 - square(square(share)) : 0.0);
    }
    return 1.0 - (1.0 - CONTACT_LEAK) * strength * hidden;
}
