#version 450
// Blends the air over everything that has been drawn.

#include "common/lighting.glsl"

layout(location = 0) in vec2 uv;
layout(location = 0) out vec4 color;

void main() {
    vec3 position = position_at(uv, texelFetch(scene_depth, ivec2(gl_FragCoord.xy), 0).r);
    float metres = length(position);
    color = haze_between(uv, metres);
    // The land dissolves into the horizon before it ends.
    float dissolved = ease(0.55 * VIEW_RANGE, VIEW_RANGE, length(position.xz));
    if (dissolved > 0.0) color = mix(color, vec4(sky_radiance(position / metres), 1.0), dissolved);
}
