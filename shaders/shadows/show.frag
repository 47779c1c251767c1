#version 450
// The `cascades` view: the cascade that each pixel's shadow is looked up in, by `resolve.frag` or by the sea.

#include "common/gbuffer.glsl"
#include "common/rays.glsl"
#include "debug/values.glsl"
#include "shadows/output.glsl"
#include "shadows/receiver.glsl"

layout(constant_id = 0) const bool HAS_PLANTS = true;

layout(location = 0) out vec4 value;

const uint BEYOND_CASCADES = FIRST_NAMED_CLASS;

// The last cascade in use is repeated to fill the array, and its copies are not cascades of their own.
int last_cascade() {
    float farthest = effects.shadows.cascades[MAX_CASCADES - 1u].reach;
    return int(dot(vec3(lessThan(cascade_splits(), vec3(farthest))), vec3(1.0)));
}

void main() {
    ivec2 pixel = ivec2(gl_FragCoord.xy);
    if (texelFetch(scene_depth, pixel, 0).r == 0.0) discard;
    vec3 position = pixel_position();
    float noise = dither(gl_FragCoord.xy);
    if (!is_sea(texelFetch(scene_color, pixel, 0))) {
        Surface surface = unpack_surface(uvec4(0u), texelFetch(scene_normal, pixel, 0));
        noise = gradient_noise(gl_FragCoord.xy, frame.noise_index);
        if (HAS_PLANTS && surface.kind == FOLIAGE) position = on_crown(position, surface.normal, noise);
    }
    uint cascade = uint(min(cascade_index(position, noise), last_cascade()));
    value = debug_value(float(beyond_cascades(position) < 1.0 ? cascade : BEYOND_CASCADES));
}
