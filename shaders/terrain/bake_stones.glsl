// The tiles of pebbles and of broken rock, both from cellular (Worley) noise.

// Flattened domes in three sizes, of which the highest shows. The texel's w is a true height, for parallax.
vec4 pebbles(vec2 uv) {
    const int CELLS[3] = int[](21, 43, 83);
    // For each size, in the tile's range of heights: how high its stones' rims may lie, and how thick they are.
    const vec3 BED = vec3(0.3, 0.35, 0.28), THICKNESS = vec3(0.7, 0.42, 0.22);
    const vec3 CHANCE = vec3(0.3, 0.85, 1.0);
    // Radii are in cells.
    const vec2 RADIUS = vec2(0.33, 0.66), OVAL = vec2(1.2, 0.85);
    // The outline is a circle plus this much of a three-lobed curve.
    const float LOBES = 0.12;
    const float RIM_SOFTNESS = 0.4, TILT = 0.35, TINT_RANGE = 1.8;
    const vec4 BETWEEN_PEBBLES = vec4(0.0, 0.0, -0.4, -1.0);

    vec4 stone = BETWEEN_PEBBLES;
    for (int i = 0; i < 3 * 9; i++) {
        uint bits;
        int size = i / 9;
        vec2 offset = from_point(uv, i % 9, ivec2(CELLS[size]), uint(size), bits);
        vec4 traits = random4(hash(bits)), lie = random4(hash(~bits));
        vec2 turn = circle(traits.x), tilt = TILT * (2.0 * lie.xy - 1.0);
        vec2 on_stone = rotate(offset, turn) / (mix_range(RADIUS, traits.y) * OVAL);
        vec2 around = rotate(unit(vec3(on_stone, 0.0)).xy, circle(lie.x));
        on_stone *= 1.0 + LOBES * rotate(around, rotate(around, around)).x;
        float dome = sqrt(saturate(1.0 - dot(on_stone, on_stone)));
        float height = 2.0 * (BED[size] * traits.w + THICKNESS[size] * dome * mix(0.5, 1.0, traits.y)) - 1.0;
        if (dome == 0.0 || lie.z > CHANCE[size] || height <= stone.w) continue;
        vec2 slope = -RIM_SOFTNESS * rotate(on_stone, turn * vec2(1.0, -1.0)) / (dome + RIM_SOFTNESS);
        stone = vec4(slope + 0.5 * tilt, TINT_RANGE * (traits.z - 0.5), height);
    }
    return stone;
}

// Voronoi cells, each a flat face with a tilt of its own, with cracks between some of them.
vec4 faces(vec2 uv, ivec2 cells) {
    const float ANGULARITY = 0.6;
    const float CRACK_WIDTH = 0.02, CRACK_WIDENING = 0.014; // in cells, so finer cells need more
    const vec2 CRACKED_RANGE = vec2(0.35, 0.8); // of a random number for each border
    const float FACE_OPENNESS = 0.06;

    VoronoiCell face = voronoi_cell(uv, cells, ANGULARITY, uint(cells.x));
    float crack = ramp(CRACK_WIDENING * sqrt(float(cells.x)) + CRACK_WIDTH, 0.0, face.inset)
        * ramp(CRACKED_RANGE, random1(face.border_bits));
    return vec4(2.0 * random3(face.bits) - 1.0, FACE_OPENNESS - crack);
}

// Three octaves of faces, whose edges are bent by domain warping.
vec4 rock(vec2 uv) {
    const ivec2 WARP_CELLS = ivec2(9);
    const float WARP = 0.022, WARP_GAIN = 0.5;
    const ivec2 COARSE_CELLS = ivec2(6, 4), MEDIUM_CELLS = ivec2(12, 17), FINE_CELLS = ivec2(47, 37);
    const vec4 COARSE = vec4(0.26, 0.3, 0.25, 1.2);
    const vec4 MEDIUM = vec4(0.26, 0.3, 0.3, 1.0);
    const vec4 FINE = vec4(0.22, 0.24, 0.3, 0.7);

    uv += WARP * plane_warp(uv, WARP_CELLS, WARP_GAIN, 1u);
    return faces(uv, COARSE_CELLS) * COARSE + faces(uv, MEDIUM_CELLS) * MEDIUM + faces(uv, FINE_CELLS) * FINE;
}
