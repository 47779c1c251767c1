// The inputs of a fragment shader that follows `rays.vert`, and is drawn at the scene's size.
#include "common/frame.glsl"

layout(location = 0) in vec2 uv;
layout(location = 1) in vec3 to_near_plane;

// This pixel's position, reconstructed from depth as in `position_at`.
vec3 pixel_position() { return to_near_plane / finite_depth(texelFetch(scene_depth, ivec2(gl_FragCoord.xy), 0).r); }
