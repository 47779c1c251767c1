#version 450
// Marches a coarse dome of the clouds for reflections. It is seen from the eye's mirror image below the sea.

#include "clouds/cirrus.glsl"
#include "clouds/march.glsl"

layout(local_size_x = 16, local_size_y = 4) in;
layout(set = 1, binding = 2, rgba16f) writeonly uniform image2D dome;

const uint STEPS = 20u;
// Over this distance haze hides most of a cloud.
const float HAZE_METRES = 22000.0;

void main() {
    ivec2 texel = ivec2(gl_GlobalInvocationID.x, gl_GlobalInvocationID.y * clouds.row_stride + clouds.first_row);
    vec3 direction = dome_direction((vec2(texel) + 0.5) / vec2(imageSize(dome)));
    CloudRay ray = march_clouds(-abs(frame.altitude), direction, VIEW_RANGE, STEPS, 0.5);
    vec4 color = ray.color * exp(-max(ray.span.x, 0.0) / HAZE_METRES);
    float texel_angle = PI / float(imageSize(dome).x);
    imageStore(dome, texel, color + (1.0 - ray.color.a) * cirrus_towards(direction, 0.0, texel_angle));
}
