#version 450
// Deferred shading: lights every surface in the G-buffer, once, with the key light and the sky.

#include "clouds/output.glsl"
#include "common/rays.glsl"
#include "common/shading.glsl"
#include "indirect/output.glsl"
#include "occlusion/output.glsl"
#include "reflections/output.glsl"
#include "shadows/output.glsl"

layout(constant_id = 0) const bool HAS_METAL = false;
layout(constant_id = 1) const bool HAS_STYLES = false;
layout(constant_id = 2) const bool HAS_OCCLUSION = false;
layout(constant_id = 3) const bool HAS_CLOUDS = false;
layout(constant_id = 4) const bool HAS_PLANTS = false;
layout(constant_id = 5) const bool HAS_SURROUNDINGS = false;

layout(location = 0) out vec4 color;

// The alpha is negative where the pixel has a motion vector. At an edge, TAA follows the lowest alpha, so that a bird
// stays sharp in front of a swaying tree.
const float MOVING_PLANT_ALPHA = -1.0;
const float MOVING_SOLID_ALPHA = -2.0;

// How much SSAO dims the key light. It stands in for the shadows that are too small for the cascades.
const float OCCLUDED_SUN = 0.3;

// The log2 of the specular exponent, on the smoothest surface and on the roughest.
const vec2 PHONG_LOG_SHININESS = vec2(8.5, 4.5);
const float PHONG_SMOOTH_SPECULAR = 0.3;
const float PHONG_LEAST_SPECULAR = 0.005;

const float CEL_BANDS = 4.0;
const float CEL_SATURATION = 1.25;
// The albedo's brightness is rounded to steps of this many stops. The rounding is biased upwards, and then dimmed.
const float CEL_STEP_STOPS = 2.0;
const float CEL_STEP_BIAS = 0.25;
const float CEL_DIMMING_STOPS = 0.25;
const float CEL_MAX_ALBEDO = 0.9;
const float CEL_AMBIENT_GAIN = 1.1;

// Both styles have one ambient light for all normals. A short vector gives a blend of the sky and the mean.
const vec3 PHONG_AMBIENT_NORMAL = vec3(0.0, 0.3, 0.0);
const vec3 CEL_AMBIENT_NORMAL = vec3(0.0, 0.6, 0.0);

// Blinn, "Models of Light Reflection for Computer Synthesized Pictures", 1977. A later pass adds the emissive term.
vec3 blinn_phong(Surface surface, vec3 to_eye, vec3 key) {
    float n_dot_l = saturate(dot(surface.normal, frame.key_direction));
    float n_dot_h = max(dot(surface.normal, unit(to_eye + frame.key_direction)), 1e-4);
    float specular = pow(n_dot_h, exp2(mix_range(PHONG_LOG_SHININESS, surface.roughness)));
    float gloss = PHONG_SMOOTH_SPECULAR * square(1.0 - surface.roughness) + PHONG_LEAST_SPECULAR;
    vec3 ambient = vec3(luminance(ambient_light(PHONG_AMBIENT_NORMAL)));
    return surface.albedo * (ambient + key * n_dot_l / PI) + key * specular * sqrt(n_dot_l) * gloss;
}

// The albedo's brightness is quantised too, or its grain would hide the bands of light.
vec3 cel_paint(vec3 albedo) {
    float brightness = max(luminance(albedo), 1e-3);
    vec3 hue = max(mix(vec3(1.0), albedo / brightness, CEL_SATURATION), 0.0);
    float steps = roundEven(1.0 / CEL_STEP_STOPS * log2(brightness) + CEL_STEP_BIAS);
    return min(hue * exp2(CEL_STEP_STOPS * steps - CEL_DIMMING_STOPS), CEL_MAX_ALBEDO);
}

vec3 cel(Surface surface, vec3 key, float visibility) {
    float n_dot_l = saturate(dot(surface.normal, frame.key_direction));
    float band = min(floor(CEL_BANDS * sqrt(visibility * n_dot_l)), CEL_BANDS - 1.0);
    vec3 ambient = CEL_AMBIENT_GAIN * ambient_light(CEL_AMBIENT_NORMAL);
    return cel_paint(surface.albedo) * (ambient + key * band / (CEL_BANDS - 1.0) / PI);
}

float motion_alpha(Surface surface) {
    return surface.kind == FOLIAGE || surface.kind == BLADE ? MOVING_PLANT_ALPHA : MOVING_SOLID_ALPHA;
}

void main() {
    ivec2 pixel = ivec2(gl_FragCoord.xy);
    uvec4 normal = texelFetch(scene_normal, pixel, 0);
    Surface surface = unpack_surface(texelFetch(scene_albedo, pixel, 0), normal);
    // The compiler can then drop what no surface in this world needs.
    if (!HAS_METAL && !HAS_PLANTS) surface.kind = SOLID;
    if (!HAS_METAL) surface.metalness = 0.0;
    vec3 position = pixel_position();
    vec3 to_eye = -normalize(position);

    float visibility = masked_visibility(pixel) * (HAS_CLOUDS ? cloud_visibility(position) : 1.0);
    float ssao = HAS_OCCLUSION ? ambient_visibility(uv) : 1.0;
    vec3 unshadowed_key = key_light(frame.altitude + position.y);
    vec3 key = unshadowed_key * visibility;
    Surroundings around = OPEN_SKY;
    if (HAS_SURROUNDINGS) around = Surroundings(indirect_at(pixel), reflection_at(pixel));
    vec3 ambient = HAS_METAL ? environment_reflection(surface, to_eye, around) : ambient_reflection(surface, to_eye, around);
    vec3 direct = key * mix(1.0, ssao, OCCLUDED_SUN) * direct_reflection(surface, to_eye, frame.key_direction);
    color.rgb = direct + ambient * ssao;
    color.rgb = min(color.rgb, MAX_LIGHT);
    color.a = !has_motion(normal) ? 0.0 : motion_alpha(surface);

    if (!HAS_STYLES) return;
    uint style = style_of(normal, frame.style);
    if (style == STYLE_PHONG) color.rgb = blinn_phong(surface, to_eye, key);
    if (style == STYLE_CEL) color.rgb = cel(surface, unshadowed_key, visibility);
}
