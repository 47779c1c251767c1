// Combines the outputs of the effects that shape the light, so that most shaders need not name those effects.
#ifndef LIGHTING_GLSL
#define LIGHTING_GLSL

#include "clouds/output.glsl"
#include "fog/output.glsl"
#include "shadows/output.glsl"
#include "sky/output.glsl"

// The share of the key light that mountains and clouds let through. The mountains' shadow is read `lift` metres up.
float distant_visibility(vec3 position, float lift, float noise) {
    return mountain_visibility(position + vec3(0.0, lift, 0.0), noise) * cloud_visibility(position);
}

// The same with the cascades, for what is not in the G-buffer.
float key_visibility(vec3 position, vec3 normal, float noise, uint taps) {
    return cascade_visibility(position, normal, noise, taps) * distant_visibility(position, 0.0, noise);
}

// The sky with its clouds, coarsely, for reflections.
vec3 cloudy_sky_radiance(vec3 direction) { return behind_clouds(sky_radiance(direction), direction); }

// The same, with plain ground below the horizon.
vec3 open_sky(vec3 direction) {
    const float GROUND_BRIGHTNESS = 0.6;
    const vec2 HORIZON_SINES = vec2(-0.08, 0.02);
    vec3 ground = GROUND_BRIGHTNESS * ambient_light(vec3(0.0, -1.0, 0.0));
    return mix(ground, cloudy_sky_radiance(direction), ramp(HORIZON_SINES, direction.y));
}

// Aerial perspective and fog together, for what is drawn after they have been blended over the picture.
vec4 air_between(vec2 uv, float metres) {
    vec4 fog = fog_between(uv, metres);
    return aerial_perspective(uv, metres) * (1.0 - fog.a) + fog;
}

#endif
