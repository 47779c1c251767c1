// The outputs of a fragment shader that draws into the G-buffer.
#include "common/gbuffer.glsl"

layout(location = 0) out uvec4 out_albedo;
layout(location = 1) out uvec4 out_normal;

void write_surface(Surface surface, uint style) { pack_surface(surface, false, style, out_albedo, out_normal); }
void write_surface(Surface surface) { write_surface(surface, STYLE_AS_ALL); }
