#version 450
// Forward shading for transparent materials, which cannot go into the G-buffer. Alpha is premultiplied.

#include "lights/output.glsl"
#include "objects/material.glsl"
#include "reflections/surroundings.glsl"

layout(location = 0) out vec4 color;

const uint PCF_TAPS = 2u;
// Clear glass still reflects, but below this alpha it fades out, so that a texture can cut holes in it.
const float CLEAREST_ALPHA = 0.05;

void main() {
    vec4 base = base_color();
    float coverage = coverage_of(base.a);
    float transmission = transmission_here();
    Surface surface = surface_of(base.rgb * coverage * (1.0 - transmission));
    vec3 emission = emission_of(base.rgb) * coverage;
    float metres = length(position);
    vec3 to_eye = -position / metres;

    float presence = IS_UNLIT ? 0.0 : ramp(0.0, CLEAREST_ALPHA, coverage);
    vec3 through = (1.0 - coverage) + coverage * transmission * base.rgb * draw.transmission.rgb;
    through *= 1.0 - presence * specular_share(surface, to_eye);
    // One alpha cannot tint what is behind, so a draw of its own multiplies that first.
    if (IS_FILTER) {
        color = vec4(min(through, 1.0), 1.0);
        return;
    }

    float noise = dither(gl_FragCoord.xy);
    Surroundings around = OPEN_SKY;
    around.mirrored.a = traced_share(surface.roughness) * presence;
    if (around.mirrored.a > 0.0) {
        vec3 direction = scattered_reflection(surface.normal, to_eye, surface.roughness, noise);
        around.mirrored.rgb = surroundings(position, surface.normal, direction, noise);
    }
    float sun = key_visibility(position, surface.normal, noise, PCF_TAPS);
    vec3 light = key_light(frame.altitude + position.y) * sun * direct_reflection(surface, to_eye, frame.key_direction)
        + environment_reflection(surface, to_eye, around) + lamplight(surface, position, gl_FragCoord.xy);
    vec4 air = air_between(gl_FragCoord.xy / frame.render_size, metres);
    color.rgb = min(light * presence + emission, MAX_LIGHT) * (1.0 - air.a) + air.rgb * max(1.0 - through, 0.0);
    color.a = TRANSMITS ? 0.0 : 1.0 - through.r;
}
