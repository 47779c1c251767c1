// The ground from near by: a fine tile and a coarse one, chosen by its cover.
// A footprint is the metres that a pixel spans.

// Parallax has faded out at this footprint.
const float PARALLAX_FOOTPRINT = 0.08;
const float HIGHEST_BEACH_METRES = 2.0;

// How a tile changes the cover.
struct TileLook {
    float slope;
    // What the tint, and the height, add to the albedo.
    vec3 tint;
    float crevice_darkening;
    // What the height adds to the occlusion.
    float crevice_occlusion;
};

const TileLook ROCK_LOOK = TileLook(1.5, vec3(0.62, 0.56, 0.48), 0.55, 0.6);
const TileLook PEBBLE_LOOK = TileLook(2.0, vec3(0.95, 0.84, 0.7), 0.42, 0.6);
const TileLook LITTER_LOOK = TileLook(1.1, vec3(1.0, 1.0, 0.9), 0.4, 0.5);
const TileLook MOSS_LOOK = TileLook(1.3, vec3(1.0, 0.8, 0.6), 0.6, 0.6);
const TileLook TURF_LOOK = TileLook(0.9, vec3(0.8, 0.6, 0.6), 0.6, 0.5);

// Where a pixel lies in the plane that the tiles are projected from.
struct TilePlane {
    vec3 along;
    vec3 across;
    vec2 place;
    float footprint;
};

// Triplanar mapping with one sample: the plane that the surface faces most, dithered at the seams.
TilePlane tile_plane(vec3 position, vec3 normal, float footprint, float noise) {
    const float SEAM_WIDTH = 0.04; // in components of the normal
    vec3 facing = abs(normal) + (noise - 0.5) * vec3(SEAM_WIDTH, -SEAM_WIDTH, 0.0);
    bool is_level = facing.y > max(facing.x, facing.z);
    vec3 along = is_level || facing.z > facing.x ? vec3(1.0, 0.0, 0.0) : vec3(0.0, 0.0, 1.0);
    vec3 across = is_level ? vec3(0.0, 0.0, 1.0) : vec3(0.0, 1.0, 0.0);
    vec3 world = frame.wrapped_eye + position;
    return TilePlane(along, across, vec2(dot(world, along), dot(world, across)), footprint);
}

// Each scale is eight times the last, and is rotated by a complex factor, so that two never line up. Its parts are
// integers, so that the tile still repeats where the eye's position wraps.
vec4 detail_at(uint tile, TilePlane plane, int scale) {
    vec2 turn = (scale & 1) == 0 ? vec2(3.0, 1.0) : vec2(3.0, -2.0);
    float period = float(1 << (3 * scale + 3));
    vec4 texel = tile_at(tile, rotate(plane.place, turn) / period, plane.footprint * length(turn) / period);
    return vec4(rotate(texel.xy, normalize(turn) * vec2(1.0, -1.0)), texel.zw);
}

void apply_detail(inout LandSurface land, TilePlane plane, vec4 texel, TileLook look) {
    const float DARKEST = 0.15;
    vec3 slope = look.slope * (texel.x * plane.along + texel.y * plane.across);
    land.normal = leaned(land.normal, slope);
    land.cover.albedo *= max(1.0 + texel.z * look.tint, DARKEST) * max(1.0 + look.crevice_darkening * texel.w, DARKEST);
    land.occlusion *= saturate(1.0 + look.crevice_occlusion * texel.w);
}

// The height, in the pebbles' own range, up to which they are buried. Sand lies in patches, and low on the beach.
// Turf creeps in between them from above.
float fill_level(LandSurface land, float altitude) {
    const vec2 SANDY_METRES = vec2(0.9, 0.1), LEVELS = vec2(-0.55, -0.2), TURF_LEVELS = vec2(-1.0, 0.65);
    const float LEVEL_BY_PATCHES = 1.9, DEEPEST_SAND = 0.3;
    float sand = mix_range(LEVELS, ramp(SANDY_METRES, altitude)) + LEVEL_BY_PATCHES * land.patches;
    sand = altitude < HIGHEST_BEACH_METRES ? min(sand, DEEPEST_SAND) : -1.0;
    return max(sand, mix_range(TURF_LEVELS, sqrt(saturate(land.cover.turf))));
}

// Parallax occlusion mapping: follows the view's ray down to where it meets a pebble or the fill.
// Tatarchuk, "Dynamic Parallax Occlusion Mapping with Approximate Soft Shadows", 2006.
vec2 parallax(TilePlane plane, vec3 ray, vec3 normal, float fill, uint steps, float noise) {
    const float HALF_DEPTH_METRES = 0.032, MOST_GRAZING = 0.16, TOP = 0.7;
    const vec2 FADE_FOOTPRINTS = vec2(PARALLAX_FOOTPRINT, 0.5 * PARALLAX_FOOTPRINT);

    vec2 sideways = vec2(dot(ray, plane.along), dot(ray, plane.across)) / max(-dot(ray, normal), MOST_GRAZING);
    sideways *= HALF_DEPTH_METRES * ramp(FADE_FOOTPRINTS, plane.footprint);
    vec2 start = plane.place;
    float stride = (TOP - fill) / float(PARALLAX_STEPS);
    float height = TOP + stride * noise, clearance = stride;
    for (uint i = 0u; i < steps; i++) {
        height -= stride;
        plane.place = start - sideways * height;
        float was_clear = clearance;
        clearance = height - detail_at(PEBBLE_TILE, plane, 0).w;
        if (clearance < 0.0) return start - sideways * (height + stride * clearance / (clearance - was_clear));
    }
    return steps == 0u ? start : start - sideways * fill;
}

// Buries the lower pebbles in grit, which is dark with soil where turf grows.
vec4 with_fill(inout LandSurface land, vec4 pebble, vec4 grit, float level) {
    const vec3 GRIT_BY_SHINGLE = vec3(0.88, 0.8, 0.68), SOIL = vec3(0.05, 0.048, 0.026);
    const float MEAN_HEIGHT = -0.3, EDGE = 0.08, EDGE_PER_METRE = 8.0, HEIGHT_CONTRAST = 1.4;
    const float RELIEF = 0.3, SPECKLE = 0.6;
    const vec2 SOILED_TURF = vec2(0.02, 0.2), OVERGROWN_TURF = vec2(0.3, 0.8);
    // A blurred tile has no edges to show, and blends into its fill.
    float edge = EDGE + EDGE_PER_METRE * land.footprint;
    float buried = ramp(edge, -edge, pebble.w - level) * ramp(-1.0, -1.0 + 2.0 * edge, level);
    float soiled = ramp(SOILED_TURF, land.cover.turf);
    vec3 mixed = land.cover.albedo;
    vec3 fill = mix(GRIT_BY_SHINGLE * mixed, mix(SOIL, mixed, ramp(OVERGROWN_TURF, land.cover.turf)), soiled);
    land.cover.albedo = mix(mix(mixed, SHINGLE, soiled), fill, buried) * (1.0 + SPECKLE * land.grain.w);
    land.cover.relief = RELIEF;
    pebble.w = HEIGHT_CONTRAST * (pebble.w - max(MEAN_HEIGHT, level));
    return mix(pebble, grit, buried);
}

// Chooses between moss, litter and bare roots, and colours the forest floor by that.
uint floor_tile(inout LandSurface land, vec4 coarse) {
    const float MOSS_BY_HUMMOCKS = 0.55, MOSS_BY_GRAIN = 0.45, MEAN_MOSS = 0.0;
    const vec2 ROOT_TINTS = vec2(0.45, 0.65), FADE_FOOTPRINTS = vec2(0.6, 0.15);
    const float EDGE = 0.09;
    const vec3 BARK = vec3(0.045, 0.036, 0.026);

    float mossy = MEAN_MOSS + land.patches + MOSS_BY_HUMMOCKS * coarse.w + MOSS_BY_GRAIN * land.grain.w;
    vec3 albedo = mix(mix(NEEDLE_LITTER, MOSS, ramp(-EDGE, EDGE, mossy)), BARK, ramp(ROOT_TINTS, coarse.z));
    float share = land.cover.litter * ramp(FADE_FOOTPRINTS, land.footprint);
    land.cover.albedo *= mix(vec3(1.0), albedo / FOREST_FLOOR, share);
    return mossy > 0.0 && coarse.z < ROOT_TINTS.y ? MOSS_TILE : LITTER_TILE;
}

// The fine tile for a cover, before the forest floor is divided. `pick` runs from 0 to 1, and settles mixed covers.
uint fine_tile(LandSurface land, vec3 normal, float pick) {
    const float STEEPEST_SCREE = 0.74; // the normal's y, below which pebbles give way to rock
    const float LAST_PEBBLE_FOOTPRINT = 0.15, LEAST_PEBBLES = 0.5;
    Cover cover = land.cover;
    bool is_loose = cover.stone.x > max(cover.stone.y + cover.litter, LEAST_PEBBLES * pick);
    if (is_loose && normal.y > STEEPEST_SCREE && land.footprint < LAST_PEBBLE_FOOTPRINT) return PEBBLE_TILE;
    if (pick < cover.stone.x + cover.stone.y) return ROCK_TILE;
    return pick > 1.0 - cover.litter ? LITTER_TILE : TURF_TILE;
}

void add_detail(inout LandSurface land, vec3 position, vec3 normal) {
    const float FINEST_ROCK_FOOTPRINT = 0.006, COARSEST_ROCK = 1.999;
    // Beyond these the tiles give way to the crags and the grain.
    const vec2 FADE_FOOTPRINTS = vec2(2.0, 0.4);
    const float PICK_BY_GRAIN = 0.9;
    const float SMOOTHING = 0.65; // the share of the grain's relief that tiles replace
    const float COARSE_SHARE = 0.8;
    // With one scale, the grain stands in for the grit between pebbles.
    const float GRIT_BY_GRAIN = 1.2, MEAN_GRIT = -0.25;

    float noise = dither(gl_FragCoord.xy), altitude = frame.altitude + position.y;
    TilePlane plane = tile_plane(position, normal, land.footprint, noise);
    uint tile = fine_tile(land, normal, clamp(0.5 + PICK_BY_GRAIN * land.grain.w, 0.01, 0.99));
    bool is_rock = tile == ROCK_TILE, is_loose = tile == PEBBLE_TILE, is_beach = altitude < HIGHEST_BEACH_METRES;

    // Rock looks alike at every scale, so it takes the two that suit the distance.
    float scale = is_rock ? clamp(log2(land.footprint / FINEST_ROCK_FOOTPRINT) / 3.0, 0.0, COARSEST_ROCK) : 0.0;
    vec2 weights = is_rock ? sqrt(vec2(1.0 - fract(scale), fract(scale))) : vec2(1.0, is_loose ? 0.0 : COARSE_SHARE);
    vec4 coarse = vec4(0.0);
    if (DETAIL_SCALES > 1u) {
        uint coarse_tile = is_rock ? ROCK_TILE : tile == LITTER_TILE && !is_beach ? ROOT_TILE : TUSSOCK_TILE;
        // Pebbles have no coarse scale, and spend this sample on the grit between them.
        coarse = detail_at(is_loose ? PEBBLE_TILE : coarse_tile, plane, is_loose ? -1 : int(scale) + 1);
    } else {
        scale += noise * float(is_rock);
        weights.x = 1.0;
        if (is_loose) coarse.zw = vec2(GRIT_BY_GRAIN * land.grain.w + MEAN_GRIT);
    }
    if (tile == LITTER_TILE && !is_beach) tile = floor_tile(land, coarse);

    float fill = fill_level(land, altitude);
    if (PARALLAX_STEPS > 0u) {
        uint steps = is_loose && land.footprint < PARALLAX_FOOTPRINT ? PARALLAX_STEPS : 0u;
        plane.place = parallax(plane, normalize(position), normal, fill, steps, noise);
    }
    vec4 fine = detail_at(tile, plane, int(scale));
    float amount = land.cover.detail * ramp(FADE_FOOTPRINTS, land.footprint);
    land.cover.relief *= 1.0 - SMOOTHING * amount;
    if (is_loose) fine = with_fill(land, fine, coarse, fill);

    TileLook look = is_rock ? ROCK_LOOK : is_loose ? PEBBLE_LOOK : TURF_LOOK;
    if (tile == LITTER_TILE) look = LITTER_LOOK;
    if (tile == MOSS_TILE) look = MOSS_LOOK;
    apply_detail(land, plane, amount * (weights.x * fine + weights.y * coarse), look);
}
