// The tiles of what grows or has fallen: litter, moss and turf at a few metres, and roots and tussocks at twenty.

// A scatter of tapered strokes that lie every way: needles, twigs, blades or leaves.
struct Strokes {
    int cells;
    // Half the length and half the width, in cells.
    vec2 size;
    float chance;
    vec2 tints;
    vec2 heights;
};

// Lays strokes over `below`, where they are higher than it.
vec4 strewn(vec4 below, vec2 uv, Strokes strokes) {
    const float ROUNDNESS = 0.6, TILT = 0.7, CURVE = 0.3, LEAST_SIZE = 0.55;
    for (int i = 0; i < 9; i++) {
        uint bits;
        vec2 offset = from_point(uv, i, ivec2(strokes.cells), uint(strokes.cells), bits);
        vec4 traits = random4(hash(bits)), lie = random4(hash(~bits));
        vec2 turn = circle(traits.x);
        vec2 along = rotate(offset, turn);
        along.y += CURVE * (2.0 * lie.w - 1.0) * square(along.x);
        vec2 on_stroke = along / (strokes.size * mix(LEAST_SIZE, 1.0, traits.y));
        float height = mix_range(strokes.heights, traits.w);
        if (dot(on_stroke, on_stroke) > 1.0 || lie.z > strokes.chance || height < below.w) continue;
        vec2 slope = rotate(vec2(0.0, -ROUNDNESS * on_stroke.y), turn * vec2(1.0, -1.0)) + TILT * (lie.xy - 0.5);
        below = vec4(slope, mix_range(strokes.tints, traits.z), height);
    }
    return below;
}

// Rounded mounds that meet in creases.
vec4 cushions(vec2 uv, int cells) {
    const float CREASE_CELLS = 0.45, TOP = 0.55;
    VoronoiCell mound = voronoi_cell(uv, ivec2(cells), 0.0, uint(cells));
    float height = TOP - 2.0 * dot(mound.offset, mound.offset);
    return vec4(-mound.offset * ease(0.0, CREASE_CELLS, mound.inset) * 2.0, random1(mound.bits) - 0.5, height);
}

vec2 wandering(vec2 uv, int cells, float amount) {
    const float GAIN = 0.45;
    return uv + amount * plane_warp(uv, ivec2(cells), GAIN, 3u);
}

// Dark soil under needles, twigs and cones.
vec4 litter(vec2 uv) {
    const vec4 SOIL = vec4(0.0, 0.0, -0.7, -0.6);
    const Strokes FALLEN[5] = Strokes[](Strokes(113, vec2(1.0, 0.17), 1.0, vec2(-0.5, 0.4), vec2(-0.4, 0.1)),
                                        Strokes(83, vec2(1.0, 0.12), 1.0, vec2(-0.2, 0.8), vec2(-0.1, 0.4)),
                                        Strokes(29, vec2(1.0, 0.05), 0.5, vec2(-0.7, 0.9), vec2(0.3, 0.6)),
                                        Strokes(15, vec2(0.3, 0.12), 0.2, vec2(0.0, 0.7), vec2(0.6, 0.8)),
                                        Strokes(7, vec2(1.0, 0.026), 0.6, vec2(-0.6, 1.0), vec2(0.7, 1.0)));
    vec4 texel = SOIL;
    for (int i = 0; i < FALLEN.length(); i++) texel = strewn(texel, uv, FALLEN[i]);
    return texel;
}

// Cushions of small fronds, with a few leaves of sorrel and fallen twigs.
vec4 moss(vec2 uv) {
    const int CUSHION_CELLS = 13;
    const float WANDER = 0.04;
    const vec4 CUSHION = vec4(0.3, 0.3, 0.45, 0.6), FROND = vec4(0.7, 0.7, 0.8, 0.6);
    const vec4 SHADE = vec4(0.0, 0.0, -0.5, -0.6);
    const Strokes FRONDS = Strokes(127, vec2(1.0, 0.45), 1.0, vec2(-0.5, 0.7), vec2(-0.3, 0.7));
    const Strokes LEAVES = Strokes(41, vec2(0.3, 0.2), 0.16, vec2(0.4, 1.0), vec2(0.4, 0.9));
    const Strokes TWIGS = Strokes(9, vec2(1.0, 0.025), 0.4, vec2(-1.0, -0.7), vec2(0.2, 0.7));

    vec4 texel = CUSHION * cushions(wandering(uv, CUSHION_CELLS, WANDER), CUSHION_CELLS)
        + FROND * strewn(SHADE, uv, FRONDS);
    return strewn(strewn(texel, uv, LEAVES), uv, TWIGS);
}

// Matted blades, with dry stalks and broad leaves among them.
vec4 turf(vec2 uv) {
    const vec4 THATCH = vec4(0.0, 0.0, -0.6, -0.7);
    const Strokes GROWTH[5] = Strokes[](Strokes(89, vec2(1.0, 0.2), 1.0, vec2(-0.6, 0.2), vec2(-0.5, 0.1)),
                                        Strokes(53, vec2(1.0, 0.12), 1.0, vec2(-0.4, 0.5), vec2(-0.2, 0.5)),
                                        Strokes(37, vec2(1.0, 0.09), 1.0, vec2(-0.3, 0.7), vec2(0.1, 0.7)),
                                        Strokes(31, vec2(0.36, 0.24), 0.25, vec2(-0.6, 0.0), vec2(0.4, 0.8)),
                                        Strokes(19, vec2(1.0, 0.035), 0.6, vec2(0.7, 1.0), vec2(0.5, 0.9)));
    const int TUFT_CELLS = 15;
    const vec4 TUFT = vec4(0.25, 0.25, 0.45, 0.45);

    vec4 texel = THATCH;
    for (int i = 0; i < GROWTH.length(); i++) texel = strewn(texel, uv, GROWTH[i]);
    return texel + TUFT * cushions(uv, TUFT_CELLS);
}

// Hummocks, crossed by winding roots. Only a root has a tint above a half.
vec4 roots(vec2 uv) {
    const ivec2 HUMMOCK_CELLS = ivec2(15, 41);
    const vec4 LARGE = vec4(0.3, 0.3, 0.35, 0.5), SMALL = vec4(0.28, 0.28, 0.3, 0.4);
    const int WANDER_CELLS = 17;
    const float WANDER = 0.016;
    const Strokes THICK = Strokes(9, vec2(1.0, 0.03), 0.9, vec2(0.9, 1.0), vec2(0.1, 0.6));
    const Strokes THIN = Strokes(16, vec2(1.0, 0.035), 0.6, vec2(0.9, 1.0), vec2(0.0, 0.4));

    uv = wandering(uv, WANDER_CELLS, WANDER);
    vec4 texel = LARGE * cushions(uv, HUMMOCK_CELLS.x) + SMALL * cushions(uv, HUMMOCK_CELLS.y);
    return strewn(strewn(texel, uv, THICK), uv, THIN);
}

// Tussocks of several sizes, each greener or drier than its neighbours.
vec4 tussocks(vec2 uv) {
    const ivec3 CELLS = ivec3(23, 59, 131);
    const vec4 LARGE = vec4(0.1, 0.1, 0.45, 0.25), MEDIUM = vec4(0.22, 0.22, 0.6, 0.5);
    const vec4 SMALL = vec4(0.25, 0.25, 0.7, 0.5);
    const float WANDER = 0.015;

    uv = wandering(uv, CELLS.y / 2, WANDER);
    return LARGE * cushions(uv, CELLS.x) + MEDIUM * cushions(uv, CELLS.y) + SMALL * cushions(uv, CELLS.z);
}
