#version 450
// Finds how far each point of the near plane is above the sea's mesh. That is only centimetres across, so it must
// follow the mesh's own triangles, or a gap would open at the waterline.

#include "water/displacement.glsl"

layout(local_size_x = 8, local_size_y = 8) in;
layout(set = 1, binding = 0, rgba16f) writeonly uniform image2D clearances;

// Waves also move water sideways, so the point that ends up at a place is found by iteration.
const int ITERATIONS = 5;
// In distances to the near plane. It keeps a half float finite.
const float MOST_CLEARANCE = 100.0;

// The finest cells are a metre wide, and split along the diagonal on which x and z rise together.
vec3 mesh_displacement(vec2 from_eye) {
    vec2 within = fract(from_eye + frame.eye_part.xz), corner = from_eye - within;
    vec2 side = within.x > within.y ? vec2(1.0, 0.0) : vec2(0.0, 1.0);
    float most = max(within.x, within.y), least = min(within.x, within.y);
    return (1.0 - most) * displacement(corner, 0.0) + (most - least) * displacement(corner + side, 0.0)
        + least * displacement(corner + 1.0, 0.0);
}

void main() {
    vec2 uv = vec2(gl_GlobalInvocationID.xy) / vec2(imageSize(clearances) - 1);
    vec3 point = view_ray(uv) * frame.near, moved = vec3(0.0);
    for (int i = 0; i < ITERATIONS; i++) moved = mesh_displacement(point.xz - moved.xz);
    float clearance = (frame.altitude + point.y - moved.y) / frame.near;
    imageStore(clearances, ivec2(gl_GlobalInvocationID.xy), vec4(clamp(clearance, -MOST_CLEARANCE, MOST_CLEARANCE)));
}
