// Reading the wakes.
#ifndef WAKE_MAPS_GLSL
#define WAKE_MAPS_GLSL

#include "water/wake_layout.glsl"

layout(constant_id = 1) const bool HAS_WAKES = false;
layout(set = 1, binding = 6) uniform texture2DArray wake_maps;

struct Wake {
    float height;
    vec2 slope;
    float foam;
};

Wake wakes_at(vec2 from_eye) {
    vec4 total = vec4(0.0);
    if (!HAS_WAKES) return Wake(0.0, vec2(0.0), 0.0);
    for (uint layer = 0u; layer < effects.water.wake_count; layer++) {
        WakeMap map = effects.water.wakes[layer];
        vec2 place = rotate(from_eye - map.origin, map.heading * vec2(1.0, -1.0));
        vec2 texel = (warp(place, map.scale) - map.start) / map.span * map.texels;
        if (any(lessThan(min(texel, map.texels - texel), vec2(1.0)))) continue;
        vec3 uv = vec3(texel / vec2(textureSize(wake_maps, 0).xy), layer);
        total += textureLod(sampler2DArray(wake_maps, linear_clamp), uv, 0.0);
    }
    return Wake(total.x, total.yz, total.w);
}

#endif
