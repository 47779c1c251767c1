#version 450
// Six vertices make the rectangle around a lamp's halo or beam.

#include "lights/glow.glsl"

layout(location = 0) out vec2 uv;
layout(location = 1) flat out uint index;

void main() {
    index = uint(gl_VertexIndex) / 6u;
    LitLamp lamp = lit_lamps[index];
    vec4 sphere = bounding_sphere(lamp, glow_metres(lamp));
    vec4 bounds = screen_bounds(sphere.xyz, sphere.w);
    // Without a glow, the rectangle collapses to a point.
    uv = mix(bounds.xy, bounds.zw, quad_corner(uint(gl_VertexIndex) % 6u) * float(lamp.glow > 0.0));
    gl_Position = vec4(uv * 2.0 - 1.0, 0.0, 1.0);
}
