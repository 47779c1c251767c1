#version 450
// Lights every surface in the G-buffer, once.

#include "common/gbuffer.glsl"
#include "common/lighting.glsl"
#include "common/shadow.glsl"

layout(location = 0) in vec2 uv;
// Alpha is how restless the pixel is, for anti-aliasing.
layout(location = 0) out vec4 color;

const float DIELECTRIC_REFLECTANCE = 0.04;
const float BRIGHTEST_GLOW = 0.75;
const float MOVING_RESTLESSNESS = 3.5;
const vec3 LEAF_TINT = vec3(1.15, 1.25, 0.5);

void main() {
    ivec2 pixel = ivec2(gl_FragCoord.xy);
    Surface surface = unpack_surface(texelFetch(scene_albedo, pixel, 0), texelFetch(scene_normal, pixel, 0));
    vec3 position = position_at(uv, texelFetch(scene_depth, pixel, 0).r);
    vec3 to_eye = -normalize(position), to_light = frame.key_direction;

    vec3 key = key_light(frame.altitude + position.y) * texelFetch(scene_sunlight, pixel, 0).r
        * cloud_light(position);
    float facing = dot(surface.normal, to_light);
    // Grass and scree stand up into a low light, and so stay brighter than a smooth surface would.
    float caught = mix(saturate(facing), sqrt(saturate(facing)), 0.55 * ramp(0.8, 1.0, surface.roughness));
    vec3 reflected = surface.albedo * caught / PI;
    float gloss = 1.0 - surface.roughness;
    if (surface.kind == FOLIAGE) {
        // A crown is no surface: light wraps round it, dims inside it, and shines through towards the eye.
        float through = 0.12 + 0.55 * square(square(saturate(dot(-to_eye, to_light))));
        reflected = surface.albedo * (ramp(-0.35, 1.0, facing) + LEAF_TINT * through) / PI;
        reflected *= mix(surface.occlusion, 1.0, 0.3);
        surface.occlusion = mix(surface.occlusion, 1.0, 0.35);
    }
    float alpha = max(square(surface.roughness), 0.02);
    reflected += highlight(surface.normal, to_eye, to_light, alpha, DIELECTRIC_REFLECTANCE)
        * saturate(4.0 * gloss);

    float mirror = fresnel(DIELECTRIC_REFLECTANCE, dot(surface.normal, to_eye)) * square(gloss);
    vec3 ambient = surface.albedo * ambient_light(surface.normal)
        + mirror * ambient_light(reflect(-to_eye, surface.normal));
    color = vec4(key * reflected + ambient * surface.occlusion,
                 surface.kind == MOVING ? MOVING_RESTLESSNESS : 0.0);
    if (surface.kind == GLOWING) color.rgb = surface.albedo * surface.occlusion * BRIGHTEST_GLOW;
}
