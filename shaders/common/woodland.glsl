// Where forest grows. Trees are placed by it, and the terrain paints it beyond them.
#ifndef WOODLAND_GLSL
#define WOODLAND_GLSL

#include "common/landform.glsl"

// The world is cut into cells, and each may hold one tree for each unit of density.
const int TREE_CELL_METRES = 8; // Also in Rust

// Where a cell's tree would stand, in quarter metres. It does if `random.x` is under the forest's cover there.
struct TreeSite {
    ivec2 quarters;
    vec4 random;
};

TreeSite tree_site(ivec2 cell, uint layer) {
    const int QUARTERS = 4 * TREE_CELL_METRES;
    uint bits = hash(cell, hash(frame.land.seed + layer));
    return TreeSite(cell * QUARTERS + ivec2(random2(bits) * float(QUARTERS)), random4(hash(bits)));
}

// The distance from a clearing's centre, or from its centre line if it is a strip, in its radii.
float clearing_distance(Place place, ivec4 clearing) {
    vec2 offset = vec2(place.whole - clearing.xy) + place.part;
    vec2 strip = vec2(ivec2(clearing.w << 16, clearing.w) >> 16);
    offset -= strip * saturate(dot(offset, strip) / max(dot(strip, strip), 1.0));
    return length(offset) / float(clearing.z);
}

// 0 in any clearing, and 1 well outside them all. `widening` is in their radii.
float outside_clearings(Place place, float widening) {
    const vec2 RADII = vec2(1.0, 1.45);
    float outside = 1.0;
    for (uint i = 0u; i < frame.land.clearing_count; i++) {
        outside *= ease(RADII, clearing_distance(place, frame.land.clearings[i]) - widening);
    }
    return outside;
}

// The forest's density, from 0 to 1. Each vec2 is the range over which the forest fades in.
float forest_cover(Place place, Land land) {
    const Lattice LARGE_STANDS = Lattice(ivec2(2, 1), 10), SMALL_STANDS = Lattice(ivec2(1, 3), 8);
    const float SMALL_STAND_WEIGHT = 0.55;
    // Trees climb higher on ribs than in gullies, which avalanches keep clear.
    const float TREE_LINE_BY_STANDS = 0.3, TREE_LINE_BY_CONVEXITY = 0.45;
    const float FERTILE_BY_CONVEXITY = 0.8, FERTILE_BY_VILLAGE = 0.5;
    const vec2 FERTILE = vec2(-0.48, -0.08), FROM_VILLAGE_METRES = vec2(100.0, 350.0);
    const vec2 SHARE_OF_TREE_LINE = vec2(1.0, 0.62), ABOVE_SEA_METRES = vec2(1.4, 2.0), SLOPE = vec2(1.55, 1.1);
    const float CLEARING_BY_STANDS = 0.2;

    float stands = noise(place, LARGE_STANDS).x + SMALL_STAND_WEIGHT * noise(place, SMALL_STANDS).x;
    float tree_line = frame.land.tree_line
        * (1.0 + TREE_LINE_BY_STANDS * stands + TREE_LINE_BY_CONVEXITY * land.convexity);
    float near_village = 1.0 - wildness(place, FROM_VILLAGE_METRES).x;
    float cover = ease(FERTILE, stands + FERTILE_BY_CONVEXITY * land.convexity + FERTILE_BY_VILLAGE * near_village);
    cover *= ease(SHARE_OF_TREE_LINE, land.height.x / max(tree_line, 1.0));
    cover *= ease(ABOVE_SEA_METRES, land.height.x);
    cover *= ease(SLOPE, length(land.height.yz));
    cover *= outside_clearings(place, CLEARING_BY_STANDS * abs(stands));
    return frame.land.tree_line > 0.0 ? cover : 0.0;
}

// The share of their full height that trees reach, which is less near the tree line and in the open.
float stand_size(float altitude, float cover) {
    const vec2 STUNTED_SHARE_OF_TREE_LINE = vec2(0.35, 1.0);
    const float STUNTED_SIZE = 0.5, OPEN_SIZE = 0.6;
    float stunted = ease(STUNTED_SHARE_OF_TREE_LINE, altitude / max(frame.land.tree_line, 1.0));
    return mix(1.0, STUNTED_SIZE, stunted) * mix(OPEN_SIZE, 1.0, cover);
}

#endif
