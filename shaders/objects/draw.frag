#version 450

#include "common/frame.glsl"
#include "common/surface_output.glsl"
#include "objects/material.glsl"

layout(set = 2, binding = 0) uniform sampler material_sampler;
layout(set = 2, binding = 1) uniform texture2D base_color;

layout(location = 0) in vec3 position;
layout(location = 1) in vec3 normal;
layout(location = 2) in vec2 uv;

void main() {
    vec3 albedo = draw.color * texture(sampler2D(base_color, material_sampler), uv).rgb;
    // Files disagree about winding, so both sides are drawn, and the normal is turned to the side in view.
    vec3 face = cross(dFdy(position), dFdx(position));
    Surface surface = Surface(albedo, 1.0, dot(normal, face) < 0.0 ? -normal : normal, draw.roughness, SOLID);

    // Lamps are lit as the day ends.
    float strength = max(draw.emissive.r, max(draw.emissive.g, draw.emissive.b));
    if (strength * frame.darkness > 0.02) {
        surface = Surface(draw.emissive / strength, saturate(strength * frame.darkness), surface.normal, 1.0,
                          GLOWING);
    }
    write_surface(surface);
}
