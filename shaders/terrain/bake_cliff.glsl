// The tile of a cliff, seen from the front with y up: beds of rock, each a wall above a ledge, which joints split into
// buttresses and blocks.

// The slope of a ledge, which leans back, and of a wall.
const float LEDGE_SLOPE = -0.62;
const float WALL_SLOPE = 0.22;

// Prisms between joints, each with a left face and a right one. `shift` gains how far each has slipped up or down.
vec4 buttresses(vec2 uv, ivec2 cells, inout float shift) {
    const float ANGULARITY = 0.8, SLIP_CELLS = 0.1;
    const float PRISM = 0.5, PRISM_SHARPNESS = 14.0, EDGE_LEAN = 0.9;
    const vec2 JOINT_CELLS = vec2(0.04, 0.3), OPEN_JOINTS = vec2(0.25, 0.9);
    const float FACE_OPENNESS = 0.12;

    VoronoiCell block = voronoi_cell(uv, cells, ANGULARITY, uint(cells.x));
    vec4 traits = 2.0 * random4(block.bits) - 1.0;
    shift += SLIP_CELLS * traits.w / float(cells.y);
    float side = clamp(PRISM_SHARPNESS * (block.offset.x + EDGE_LEAN * traits.z * block.offset.y), -1.0, 1.0);
    float openness = ramp(OPEN_JOINTS, random1(block.border_bits));
    float joint = ramp(mix_range(JOINT_CELLS, openness), 0.0, block.inset) * sqrt(openness);
    return vec4(0.6 * traits.x - PRISM * side, traits.yz, FACE_OPENNESS - joint);
}

struct Bed {
    // From 0 at its foot to 1 at its brink.
    float rise;
    vec4 traits;
};

// One of `count` beds of uneven thickness.
Bed bed_at(float level, int count) {
    const float UNEVENNESS = 0.9;
    level += UNEVENNESS * plane_noise(vec2(0.0, level), ivec2(1, count), 7u) / float(count);
    float at = fract(level) * float(count);
    return Bed(fract(at), random4(hash(ivec2(at, count), 0u)));
}

// A bed's wall: its own shade of rock, and the undercut below a hard brink.
vec4 wall(Bed bed, float undercut) {
    const vec2 UNDERCUT_RISE = vec2(0.55, 0.95);
    const float UNDERCUT_SLOPE = 0.45, MEAN_OPENNESS = 0.1;
    float under = ease(UNDERCUT_RISE, bed.rise) * saturate(undercut);
    return vec4(0.0, WALL_SLOPE + UNDERCUT_SLOPE * under, 2.0 * bed.traits.x - 1.0, MEAN_OPENNESS - under);
}

// How much of a point is a thin bed's ledge. Ledges pinch out and begin again.
float ledge_share(Bed bed, float width_noise) {
    const float MEAN_WIDTH = 0.02, WIDTH_BY_BED = 0.3, WIDTH_BY_NOISE = 0.8, EDGE = 0.08;
    return ramp(EDGE, 0.0, bed.rise - MEAN_WIDTH - WIDTH_BY_BED * bed.traits.y - WIDTH_BY_NOISE * width_noise + EDGE);
}

// Lays cones of scree on a thick bed's ledge, with their tips up in the wall.
vec4 with_fans(vec4 face, vec2 uv, Bed bed, float raggedness) {
    const int FANS = 11;
    const float FAN_HEIGHT = 0.75, FLANK = 1.2, LEDGE_WIDTH = 0.2, WIDTH_BY_NOISE = 0.22, EDGE = 0.04;
    const float FAN_SIDE_SLOPE = 0.22, FAN_TINT = 0.35, STREAK_TINT = 0.5, FAN_OPENNESS = 0.2, ROCK_LEFT = 0.15;
    const float FAN_ROUNDING = 0.25;
    const ivec2 STREAK_CELLS = ivec2(140, 9);

    float top = LEDGE_WIDTH * bed.traits.y * bed.traits.y, side = 0.0;
    float at = fract(uv.x + bed.traits.z) * float(FANS);
    for (int i = -1; i <= 1; i++) {
        vec2 fan = random2(plane_hash(ivec2(int(at) + i, 0), ivec2(FANS, 1), uint(256.0 * bed.traits.w)));
        float from_tip = fract(at) - float(i) - fan.x;
        float height = FAN_HEIGHT * (fan.y * fan.y * fan.y - FLANK * abs(from_tip));
        if (height > top) top = height, side = from_tip;
    }
    float streaks = plane_noise(uv, STREAK_CELLS, 3u);
    float flank = -FAN_SIDE_SLOPE * clamp(side / FAN_ROUNDING, -1.0, 1.0);
    vec4 scree = vec4(flank, LEDGE_SLOPE, FAN_TINT + STREAK_TINT * streaks, FAN_OPENNESS);
    return mix(face, scree + ROCK_LEFT * face, ramp(0.0, -EDGE, bed.rise - top - WIDTH_BY_NOISE * raggedness));
}

vec4 cliff(vec2 uv) {
    const ivec2 WARP_CELLS = ivec2(8, 8);
    const float WARP = 0.02, WARP_GAIN = 0.6;
    const ivec2 JOINT_CELLS[3] = ivec2[](ivec2(11, 5), ivec2(29, 13), ivec2(71, 43));
    const vec4 JOINT_WEIGHTS[3] = vec4[](vec4(0.36, 0.12, 0.14, 0.6), vec4(0.34, 0.18, 0.16, 0.65),
                                         vec4(0.26, 0.2, 0.18, 0.5));
    // Thick beds, thin ones, and laminae.
    const ivec3 BEDS = ivec3(7, 29, 101);
    const vec4 THICK = vec4(0.0, 0.3, 0.3, 0.3), THIN = vec4(0.0, 0.7, 0.22, 0.7), LAMINAE = vec4(0.0, 0.3, 0.2, 0.35);
    const ivec2 PINCH_CELLS = ivec2(9, 19), STAIN_CELLS = ivec2(47, 5);
    const float NOISE_GAIN = 0.7, STAIN_TINT = 0.45, BED_WARP_SHARE = 0.4, MEAN_UNDERCUT = 0.4, ROCK_IN_LEDGE = 0.4;
    const vec4 LEDGE = vec4(0.0, LEDGE_SLOPE, 0.2, 0.2);

    vec2 warp = WARP * plane_warp(uv, WARP_CELLS, WARP_GAIN, 1u);
    float level = uv.y + BED_WARP_SHARE * warp.y;
    vec4 face = vec4(0.0, 0.0, STAIN_TINT * plane_fractal(uv, STAIN_CELLS, 3, NOISE_GAIN, 20u), 0.0);
    for (int i = 0; i < JOINT_CELLS.length(); i++) {
        face += JOINT_WEIGHTS[i] * buttresses(uv + warp, JOINT_CELLS[i], level);
    }

    float pinch = plane_fractal(uv, PINCH_CELLS, 4, NOISE_GAIN, 11u);
    Bed thick = bed_at(level, BEDS.x), thin = bed_at(level, BEDS.y);
    face += THICK * wall(thick, MEAN_UNDERCUT - pinch) + THIN * wall(thin, MEAN_UNDERCUT + 2.0 * pinch)
        + LAMINAE * wall(bed_at(level, BEDS.z), MEAN_UNDERCUT - 2.0 * pinch);
    face = mix(face, LEDGE + ROCK_IN_LEDGE * face, ledge_share(thin, pinch));
    return with_fans(face, uv, thick, pinch);
}
