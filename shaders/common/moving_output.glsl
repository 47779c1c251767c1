// The outputs of a fragment shader that draws something that moves into the G-buffer.
#include "common/gbuffer.glsl"

layout(location = 0) out uvec4 out_albedo;
layout(location = 1) out uvec4 out_normal;
layout(location = 2) out vec4 out_motion;

// `moved` is the motion vector, in world metres since the last frame. Unlike a screen-space one, it can be interpolated
// over a triangle that reaches behind the eye.
void write_surface(Surface surface, vec3 moved, uint style) {
    // Within half floats.
    const float FARTHEST_METRES = 1e4;
    pack_surface(surface, true, style, out_albedo, out_normal);
    out_motion = vec4(clamp(moved, -FARTHEST_METRES, FARTHEST_METRES), 0.0);
}

void write_surface(Surface surface, vec3 moved) { write_surface(surface, moved, STYLE_AS_ALL); }
