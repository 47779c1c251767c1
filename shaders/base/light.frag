#version 450
// Lights every surface in the G-buffer, once.

#include "common/shading.glsl"
#include "common/shadow.glsl"

layout(constant_id = 0) const bool HAS_METAL = false;

layout(location = 0) in vec2 uv;
// Alpha is how restless the pixel is, for anti-aliasing.
layout(location = 0) out vec4 color;

const float MOVING_RESTLESSNESS = 3.5;

void main() {
    ivec2 pixel = ivec2(gl_FragCoord.xy);
    Surface surface = unpack_surface(texelFetch(scene_albedo, pixel, 0), texelFetch(scene_normal, pixel, 0));
    vec3 position = position_at(uv, texelFetch(scene_depth, pixel, 0).r), to_eye = -normalize(position);

    vec3 key = key_light(frame.altitude + position.y) * texelFetch(scene_sunlight, pixel, 0).r
        * cloud_light(position);
    vec3 sky = reflected_sky(surface, to_eye);
    if (HAS_METAL && surface.kind == METAL) sky = metal_sky(surface, to_eye);
    color = vec4(key * reflected(surface, to_eye, frame.key_direction) + sky,
                 surface.kind == MOVING ? MOVING_RESTLESSNESS : 0.0);
}
