#version 450

#include "common/frame.glsl"

layout(location = 0) in vec2 corner;
layout(location = 1) flat in vec4 color;
layout(location = 2) flat in vec3 depth_radius_slice;
layout(location = 0) out vec4 blended;

void main() {
    float wisps = grain_at(vec3(corner * 0.06, 0.0) + depth_radius_slice.z * vec3(7.0, 3.0, 1.0)).w;
    if (depth_radius_slice.y < 0.0) wisps = 0.25;
    float body = saturate(1.0 - dot(corner, corner));
    // Fades where it nears a surface, instead of cutting into it.
    float clearance = depth_to_metres(texelFetch(scene_depth, ivec2(gl_FragCoord.xy), 0).r)
        - depth_radius_slice.x;
    float opacity = color.a * body * saturate(0.8 * body + 2.4 * wisps)
        * saturate(clearance / abs(depth_radius_slice.y));
    blended = vec4(color.rgb * (0.85 + 0.6 * wisps), 1.0) * opacity;
}
