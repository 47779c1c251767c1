// What the reflections give the lighting pass. While they are off, surfaces mirror only the sky.
#include "common/coarse.glsl"

layout(set = 0, binding = 29) uniform texture2D reflected_light;

// The radiance along a surface's reflected ray, and in alpha the share of the sky's that it takes the place of.
vec4 reflection_at(ivec2 pixel) {
    return texelFetch(reflected_light, coarse_texel(pixel, effects.reflections.pixel_step), 0);
}
