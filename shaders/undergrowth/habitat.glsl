// Where each kind of undergrowth is found.
#include "common/ground_cover.glsl"
#include "common/shelter.glsl"
#include "undergrowth/growth.glsl"

// All from 0 to 1, but for the altitude.
struct Habitat {
    float altitude;
    // Under trees, in a closed stand or not.
    float shade;
    float stand;
    // Where the forest thins out.
    float edge;
    // In rough pasture, which begins a little above the shore's lawns. A clearing is kept free of it.
    float meadow;
    // Of loose stones, by the sea or not.
    float stony;
    float beach;
    // Noises some metres across, which gather plants into patches.
    vec4 patches;
};

Habitat habitat_at(vec3 root, float tree_density) {
    const float PATCH_GRAIN = 128.0, PATCH_CONTRAST = 1.7, COVER_BY_BOULDERS = 0.6;
    const vec2 SHADE = vec2(0.2, 0.62), EDGE_BEGINS = vec2(0.02, 0.2), EDGE_ENDS = vec2(0.95, 0.6);
    const vec2 BEACH_METRES = vec2(2.2, 1.6), DRY_LAND_METRES = vec2(1.2, 1.5), AWASH_METRES = vec2(-0.45, -0.1);
    const vec2 STONY = vec2(0.15, 0.8), LEVEL_NORMAL_Y = vec2(0.68, 0.8), PASTURE_METRES = vec2(4.0, 8.0);

    GroundSurface surface = unpack_ground_surface(ground_surface_texel(root.xz, int(ground_level(root.xz))));
    vec3 tilted = frame.tilted_eye + mat3(frame.tilt) * root;
    float altitude = frame.altitude + root.y, fine = COVER_BY_BOULDERS * grain_at(tilted / BOULDER_GRAIN).w;
    Cover cover = ground_cover(surface, altitude, grain_at(tilted / BROAD_GRAIN).w, fine, 0.0);

    bool has_sea = frame.land.has_sea != 0u;
    float level = ease(LEVEL_NORMAL_Y, surface.normal.y), fertile = level * ramp(DRY_LAND_METRES, altitude);
    float stony = level * ease(STONY, cover.stone.x) * (has_sea ? ramp(AWASH_METRES, altitude) : 1.0);
    float meadow = fertile * cover.turf * ramp(PASTURE_METRES, altitude);
    if (meadow > 0.0) meadow *= outside_clearings(Place(frame.eye_whole.xz, frame.eye_part.xz + root.xz), 0.0);
    return Habitat(
        altitude,
        fertile * ease(SHADE, shelter_at(root.xz, surface.forest, tree_density)),
        fertile * ease(SHADE, surface.forest),
        fertile * ease(EDGE_BEGINS, surface.forest) * ease(EDGE_ENDS, surface.forest),
        meadow,
        stony,
        has_sea ? stony * ramp(BEACH_METRES, altitude) : 0.0,
        clamp(0.5 + PATCH_CONTRAST * grain_at(tilted / PATCH_GRAIN), 0.0, 1.0));
}

// 1 at a height above the sea, and 0 from `half_width` metres above and below it.
float tide_line(Habitat habitat, float metres, float half_width) {
    return habitat.beach * ramp(half_width, 0.0, abs(habitat.altitude - metres));
}

// The chance that a cell of its grid holds one. The weights are the share of cells filled in each habitat.
float chance_of(uint kind, Habitat at) {
    const float WRACK_METRES = 0.66, STORM_METRES = 0.9;
    float damp = at.patches.w, dry = 1.0 - damp, scrub = at.meadow * square(square(at.patches.y));
    switch (kind) {
        case KIND_FERN: return (0.8 * at.shade + 0.2 * at.edge) * square(damp);
        case KIND_HERBS: return at.shade * mix(0.45, 1.0, at.patches.x);
        case KIND_BLUEBERRY: return (0.75 * at.shade + 0.4 * at.edge) * mix(0.15, 1.0, square(dry)) + 0.4 * scrub;
        case KIND_DEVILS_CLUB: return 0.5 * at.stand * damp * square(at.patches.y);
        case KIND_WILLOW: return (0.85 * at.edge + 0.03 * at.stand) * mix(0.2, 1.0, dry) + 0.2 * scrub;
        case KIND_SAPLING: return (0.42 * at.stand + 0.3 * at.edge) * at.patches.z;
        case KIND_SNAG: return 0.5 * at.stand * (1.0 - at.edge);
        case KIND_WRACK: return tide_line(at, WRACK_METRES, 0.1) + 0.08 * tide_line(at, 0.2, 0.3);
        case KIND_HUMMOCK: return 0.55 * at.stand;
        case KIND_STUMP: return 0.45 * at.stand + 0.1 * at.edge;
        case KIND_LOG: return 0.6 * at.stand * (1.0 - 0.6 * at.edge);
        case KIND_STICKS: return 0.6 * at.shade + 0.3 * tide_line(at, STORM_METRES, 0.25);
        case KIND_BOULDER: return 0.35 * at.stand + 0.25 * at.edge + 0.6 * (at.stony - at.beach);
        case KIND_DRIFTWOOD: return 0.5 * tide_line(at, STORM_METRES, 0.35);
        case KIND_ROCK: return at.stony * mix(0.12, 0.75, square(damp));
        case KIND_COBBLES: return at.stony * mix(0.45, 1.0, damp);
        default: return at.beach;
    }
}
