// What the sky gives other effects: the key light and the ambient light, its own colour, and aerial perspective.
// While it is off, the light is plain white and grey, and the air is clear.
#ifndef SKY_OUTPUT_GLSL
#define SKY_OUTPUT_GLSL

#include "common/frame.glsl"
#include "common/sky_dome.glsl"

const uint KEY_ALTITUDES = 3u;
// Metres between the altitudes at which the key light's colour is known.
const float KEY_ALTITUDE_STEP = 1500.0;

struct SkyLight {
    // The key light after it has crossed the atmosphere, from sea level up.
    vec4 key[KEY_ALTITUDES];
    // First-order spherical harmonics: a white surface reflects dot(vec4(normal, 1), ambient[channel]) of the sky.
    vec4 ambient[3];
};

layout(set = 0, binding = 16) uniform SkyLightUniforms { SkyLight sky_light; };
layout(set = 0, binding = 17) uniform texture2D sky_view_lut;
layout(set = 0, binding = 18) uniform texture3D aerial_perspective_lut;

// Unshadowed, at a height above sea level.
vec3 key_light(float altitude) {
    float steps = altitude / KEY_ALTITUDE_STEP;
    vec3 low = mix(sky_light.key[0].rgb, sky_light.key[1].rgb, saturate(steps));
    return mix(low, sky_light.key[2].rgb, saturate(steps - 1.0));
}

vec3 ambient_light(vec3 normal) {
    vec4 n = vec4(normal, 1.0);
    return max(vec3(dot(n, sky_light.ambient[0]), dot(n, sky_light.ambient[1]), dot(n, sky_light.ambient[2])),
               0.0);
}

// The clear sky. Below the horizon it is the horizon's colour.
vec3 sky_radiance(vec3 direction) {
    return textureLod(sampler2D(sky_view_lut, linear_clamp), dome_uv(direction), 0.0).rgb;
}

// The air's in-scattering between the eye and a point, and in alpha its opacity (1 - transmittance).
// Slices of the LUT lie at the squares of their fraction of the range.
vec4 aerial_perspective(vec2 uv, float metres) {
    float slices = float(textureSize(aerial_perspective_lut, 0).z);
    float slice = sqrt(max(metres - frame.near, 0.0) * frame.air / VIEW_RANGE) * slices;
    vec3 uvw = vec3(uv, (slice - 0.5) / slices);
    vec4 haze = textureLod(sampler3D(aerial_perspective_lut, linear_clamp), uvw, 0.0);
    return haze * square(saturate(slice));
}

#endif
