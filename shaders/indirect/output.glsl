// What indirect light gives the lighting pass. While it is off, all of the sky is seen and nothing is added.
#include "common/coarse.glsl"

layout(set = 0, binding = 28) uniform texture2D indirect_light;

// What a white surface reflects of bounced light, and in alpha the share of the ambient light that reaches it.
vec4 indirect_at(ivec2 pixel) { return texelFetch(indirect_light, coarse_texel(pixel, effects.indirect.pixel_step), 0); }
