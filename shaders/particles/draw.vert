#version 450
// Six vertices make a sprite's square, from the farthest sprite to the nearest.

#include "common/frame.glsl"
#include "common/hash.glsl"
#include "particles/particle.glsl"

// Two texels make a `Sprite`: its position and radius, then its colour.
layout(set = 1, binding = 0) uniform utextureBuffer sprites;
layout(set = 1, binding = 1) uniform utextureBuffer keys;

// From -1 to 1.
layout(location = 0) out vec2 corner;
layout(location = 1) flat out vec4 color;
// Depth and radius in metres, and which slice of noise shapes this puff.
layout(location = 2) flat out vec3 depth_radius_slice;

void main() {
    uint index = texelFetch(keys, gl_VertexIndex / 6).x % (1u << INDEX_BITS);
    vec4 ball = uintBitsToFloat(texelFetch(sprites, 2 * int(index)));
    color = uintBitsToFloat(texelFetch(sprites, 2 * int(index) + 1));
    corner = quad_corner(uint(gl_VertexIndex % 6)) * 2.0 - 1.0;

    vec2 traits = random2(hash(index));
    // A puff turns as it grows.
    vec2 offset = rotate(corner, circle(TAU * traits.x + (traits.y - 0.5) * ball.w)) * ball.w;
    gl_Position = project(CAMERA_VIEW, ball.xyz + unit(frame.ray_right) * offset.x + unit(frame.ray_down) * offset.y);
    depth_radius_slice = vec3(gl_Position.w, ball.w, traits.y);
}
