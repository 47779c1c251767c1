#version 450
// Clustered deferred shading: adds the light of the lamps in each pixel's cluster.

#include "common/rays.glsl"
#include "lights/output.glsl"

layout(location = 0) out vec4 color;

void main() {
    ivec2 pixel = ivec2(gl_FragCoord.xy);
    Surface surface = unpack_surface(texelFetch(scene_albedo, pixel, 0), texelFetch(scene_normal, pixel, 0));
    color = vec4(lamplight(surface, pixel_position(), gl_FragCoord.xy), 0.0);
}
