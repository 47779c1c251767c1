#version 450
// Refracts a grid of beams through the finest cascade, and lands it on a level bed. Each triangle is a beam.
// Watt, "Light-Water Interaction using Backward Beam Tracing", 1990.

#include "water/waves.glsl"

layout(set = 1, binding = 0) uniform texture2DArray slopes;
// Cells across the tile, and beyond each edge of it.
layout(push_constant) uniform CausticPush {
    uint cells;
    uint margin;
} grid;

// The area that the beam has on the bed, for each unit at the surface. It is negative past a focus.
layout(location = 0) out float spread;

// Metres down to the bed. One pattern serves all depths.
const float FOCAL_DEPTH = 7.0;

vec2 landing(vec2 uv) {
    const uint FINEST = WAVE_CASCADES - 1u;
    vec2 slope = textureLod(sampler2DArray(slopes, linear_repeat), vec3(uv, FINEST), 0.0).xy;
    return uv + slope * FOCAL_DEPTH * (1.0 - 1.0 / WATER_INDEX) / tile_metres(FINEST);
}

void main() {
    uint across = grid.cells + 2u * grid.margin, cell = uint(gl_VertexIndex) / 6u;
    vec2 corner = vec2(cell % across, cell / across) + quad_corner(uint(gl_VertexIndex) % 6u);
    vec2 uv = (corner - float(grid.margin)) / float(grid.cells);
    vec2 reach = vec2(0.5 / float(grid.cells), 0.0);
    vec2 along_x = landing(uv + reach) - landing(uv - reach), along_z = landing(uv + reach.yx) - landing(uv - reach.yx);
    spread = determinant(mat2(along_x, along_z)) * square(float(grid.cells));
    gl_Position = vec4(landing(uv) * 2.0 - 1.0, 0.0, 1.0);
}
