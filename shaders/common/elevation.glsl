// Bicubic sampling of a real elevation map, with its gradient.
// `world/gis/elevation.rs` is the same function on the CPU.
#ifndef ELEVATION_GLSL
#define ELEVATION_GLSL

#include "common/dual.glsl"
#include "common/frame.glsl"

// Catmull and Rom's cubic, by the powers of t from the third down.
const mat4 CATMULL_ROM = mat4(-0.5, 1.5, -1.5, 0.5, 1.0, -2.5, 2.0, -0.5, -0.5, 0.0, 0.5, 0.0, 0.0, 1.0, 0.0, 0.0);

vec4 spline_weights(float t) { return CATMULL_ROM * vec4(t * t * t, t * t, t, 1.0); }
vec4 spline_slopes(float t) { return CATMULL_ROM * vec4(3.0 * t * t, 2.0 * t, 1.0, 0.0); }

// A box filter three texels wide.
vec4 box_weights(float t) { return mix(vec4(1, 1, 1, 0), vec4(0, 1, 1, 1), t) / 3.0; }

// The 4x4 texels around a point, which is given in texels.
mat4 heights_around(vec2 at, ivec2 size) {
    mat4 heights;
    for (int i = 0; i < 16; i++) {
        ivec2 texel = clamp(ivec2(floor(at)) + ivec2(i % 4, i / 4) - 1, ivec2(0), size - 1);
        heights[i / 4][i % 4] = texelFetch(elevation, texel, 0).r;
    }
    return heights;
}

// The smoothed height of the edge that a point lies beyond. `inside` is the nearest point of the map.
Dual rim_height(vec2 inside, vec2 outside) {
    const int LAST = int(RIM_KNOTS) - 1;
    bool is_beside = outside.y == 0.0;
    int side = is_beside ? 2 + int(outside.x > 0.0) : int(outside.y > 0.0);
    vec2 knots_per_metre = (is_beside ? vec2(0.0, LAST) : vec2(LAST, 0.0)) / frame.land.survey.zw;
    float at = dot(inside - frame.land.survey.xy, knots_per_metre);
    vec4 knots;
    for (int i = 0; i < 4; i++) {
        int knot = side * int(RIM_KNOTS) + clamp(int(floor(at)) + i - 1, 0, LAST);
        knots[i] = frame.land.rim[knot >> 2][knot & 3];
    }
    vec2 slope = dot(spline_slopes(fract(at)), knots) * knots_per_metre * vec2(equal(outside, vec2(0.0)));
    return Dual(dot(spline_weights(fract(at)), knots), slope);
}

// `bulge` is how far the ground stands above its surroundings, as a slope.
Dual surveyed_height(vec2 position, out float bulge) {
    vec2 corner = frame.land.survey.xy;
    vec2 extent = frame.land.survey.zw;
    ivec2 size = textureSize(elevation, 0);
    vec2 inside = clamp(position, corner, corner + extent);
    vec2 texels_per_metre = vec2(size) / extent;
    vec2 at = (inside - corner) * texels_per_metre - 0.5;
    vec2 t = fract(at);
    mat4 heights = heights_around(at, size);

    vec4 rows = spline_weights(t.x) * heights;
    vec4 row_weights = spline_weights(t.y);
    vec2 slope = vec2(dot(spline_slopes(t.x) * heights, row_weights), dot(rows, spline_slopes(t.y)));
    Dual height = Dual(dot(rows, row_weights), slope * texels_per_metre * vec2(equal(inside, position)));
    bulge = (height.x - dot(box_weights(t.x) * heights, box_weights(t.y))) * texels_per_metre.x;
    if (inside == position) return height;

    // Outside the map, the land continues from its edge, and loses the edge's detail.
    vec2 outside = position - inside;
    Dual levelled = ease(0.0, frame.land.skirt, Dual(length(outside), outside / max(length(outside), 1e-6)));
    bulge *= 1.0 - levelled.x;
    return blend(height, rim_height(inside, outside), levelled);
}

#endif
