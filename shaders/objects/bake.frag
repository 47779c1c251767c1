#version 450
// Both pictures have their coverage in alpha, so that their mips hold only what is covered.

#include "objects/material.glsl"

layout(location = 0) out vec4 out_albedo;
layout(location = 1) out vec4 out_normal;

void main() {
    vec4 color = base_color();
    out_albedo = vec4(sqrt(max(color.rgb, 0.0)), 1.0);
    out_normal = vec4(surface_of(color.rgb).normal * 0.5 + 0.5, 1.0);
    if (is_cut_away(color.a)) discard;
}
