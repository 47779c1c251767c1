// Where forest grows. Trees are placed by it, and the terrain paints it beyond them.
#ifndef WOODLAND_GLSL
#define WOODLAND_GLSL

#include "common/landform.glsl"

// From 0 to 1.
float forest_cover(Place place, Land land) {
    float stands = noise(place, ivec2(2, 1), 10).x + 0.55 * noise(place, ivec2(1, 3), 8).x;
    // Trees climb higher on ribs than in gullies, which avalanches keep clear.
    float tree_line = frame.land.tree_line * (1.0 + 0.3 * stands + 0.45 * land.convexity);
    float cover = ease(-0.48, -0.08,
                       stands + 0.8 * land.convexity + 0.5 * (1.0 - wildness(place, 100.0, 350.0).x))
        * ease(1.0, 0.62, land.height.x / max(tree_line, 1.0)) * ease(1.4, 2.0, land.height.x)
        * ease(1.55, 1.1, length(land.height.yz));
    for (uint i = 0u; i < frame.land.clearing_count; i++) {
        ivec4 clearing = frame.land.clearings[i];
        vec2 offset = vec2(place.whole - clearing.xy) + place.part,
            strip = vec2(ivec2(clearing.w << 16, clearing.w) >> 16);
        offset -= strip * saturate(dot(offset, strip) / max(dot(strip, strip), 1.0));
        float from_center = length(offset) / float(clearing.z);
        cover *= ease(1.0, 1.45, from_center - 0.2 * abs(stands));
    }
    return frame.land.tree_line > 0.0 ? cover : 0.0;
}

// The share of their full height that trees reach, which is less near the tree line and in the open.
float stand_size(float altitude, float cover) {
    return mix(1.0, 0.5, ease(0.35, 1.0, altitude / max(frame.land.tree_line, 1.0))) * mix(0.6, 1.0, cover);
}

#endif
