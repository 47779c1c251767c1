// The ground's materials, layered by slope and height: meadow, scree, rock, forest floor, snow and shore.
// The terrain draws them, and the water reflects them.
#ifndef GROUND_COVER_GLSL
#define GROUND_COVER_GLSL

#include "common/ground.glsl"

// Linear albedos.
const vec3 ROCK_DARK = vec3(0.035, 0.037, 0.036);
const vec3 ROCK_PALE = vec3(0.108, 0.104, 0.088);
const vec3 SCREE = vec3(0.12, 0.117, 0.102);
const vec3 SNOW = vec3(0.68, 0.71, 0.76);
const vec3 MEADOW_LUSH = vec3(0.046, 0.078, 0.022);
const vec3 MEADOW_DRY = vec3(0.118, 0.122, 0.040);
const vec3 STRAW = vec3(0.185, 0.150, 0.062);
const vec3 TUNDRA = vec3(0.105, 0.082, 0.038);
const vec3 MOSS = vec3(0.068, 0.098, 0.027);
const vec3 NEEDLE_LITTER = vec3(0.125, 0.088, 0.050);
// Both from afar, with the gaps between their fronds and needles.
const vec3 FOREST_FLOOR = 0.66 * mix(NEEDLE_LITTER, MOSS, 0.75);
const vec3 WRACK = vec3(0.030, 0.020, 0.009);
const vec3 CANOPY = vec3(0.022, 0.042, 0.018);
const vec3 SHINGLE = vec3(0.122, 0.115, 0.104);
// Metres over which the two scales of grain that lay out the cover repeat.
const float BROAD_GRAIN = 1024.0;
const float BOULDER_GRAIN = 64.0;
// What a metre of sea lets through.
const vec3 SEA_TRANSMITTANCE = vec3(0.50, 0.80, 0.80);

struct Cover {
    vec3 albedo;
    float roughness;
    // How strongly small bumps tilt the normal.
    float relief;
    // How well grass grows, from 0 to 1.
    float turf;
    // How much of it is loose stones, and how much is rock.
    vec2 stone;
    // How much of it is fallen needles and moss, or on a beach, weed.
    float litter;
    // How much of the terrain's detail tiles it shows. Snow shows none.
    float detail;
    // How much it buries the crags, as scree and snow do.
    float mantle;
};

Cover mix_cover(Cover a, Cover b, float t) {
    return Cover(mix(a.albedo, b.albedo, t), mix(a.roughness, b.roughness, t), mix(a.relief, b.relief, t),
                 mix(a.turf, b.turf, t), mix(a.stone, b.stone, t), mix(a.litter, b.litter, t),
                 mix(a.detail, b.detail, t), mix(a.mantle, b.mantle, t));
}

// Varies a cover's brightness.
Cover mottled(Cover cover, float amount) {
    cover.albedo *= 1.0 + amount;
    return cover;
}

// What decides the cover at a point. In the layers below, a constant `A_BY_B` is how much `B` adds to `A`, and a vec2
// is the range over which something fades in, unless its comment says otherwise.
struct CoverSite {
    float height;
    // 0 on level ground and 1 on a wall.
    float slope;
    // The same for the ledge or wall of a crag, and how deep in one of its joints the point is.
    float facet_slope;
    float joint;
    // The level part of the normal.
    vec2 facing;
    float convexity;
    // The height as a share of the snow line's, roughened by noise.
    float alpine;
    // Noise at two scales, and their blend.
    float broad;
    float fine;
    float speckle;
};

// Grass is lush in hollows, dry on rises, straw on level knolls, and tundra high up.
Cover meadow_cover(CoverSite site) {
    const vec2 DRY = vec2(-0.55, 0.7);
    const float DRY_BY_BROAD = 0.6, DRY_BY_CONVEXITY = 1.6, DRY_BY_FINE = 0.35;
    const vec2 KNOLL_CONVEXITY = vec2(0.05, 0.45);
    const float KNOLL_BY_FINE = 0.3;
    const vec2 LEVEL_SLOPE = vec2(0.05, 0.015);
    const vec2 TUNDRA_ALPINE = vec2(0.42, 0.8);
    const float TUNDRA_BY_CONVEXITY = 0.25;
    const vec2 TURF_ALPINE = vec2(1.3, 0.4);
    const float MOTTLE = 0.6, ROUGHNESS = 0.95, RELIEF = 0.5;

    float dryness = DRY_BY_BROAD * site.broad + DRY_BY_CONVEXITY * site.convexity + DRY_BY_FINE * site.fine;
    float knoll = ease(KNOLL_CONVEXITY, site.convexity + KNOLL_BY_FINE * site.fine);
    vec3 grass = mix(MEADOW_LUSH, MEADOW_DRY, ease(DRY, dryness));
    grass = mix(grass, STRAW, knoll * ease(LEVEL_SLOPE, site.slope));
    grass = mix(grass, TUNDRA, ease(TUNDRA_ALPINE, site.alpine + TUNDRA_BY_CONVEXITY * site.convexity));
    Cover meadow = Cover(grass, ROUGHNESS, RELIEF, ramp(TURF_ALPINE, site.alpine), vec2(0.0), 0.0, 1.0, 0.0);
    return mottled(meadow, MOTTLE * site.fine);
}

const Cover LOOSE_STONES = Cover(SCREE, 0.9, 0.4, 0.0, vec2(1.0, 0.0), 0.0, 1.0, 0.0);
const Cover CHUTE = Cover(SCREE, 0.9, 0.3, 0.0, vec2(1.0, 0.0), 0.0, 1.0, 0.85);

// Scree covers high ground, and lower down the ledges of cliffs, where it vies with plants.
Cover with_scree(Cover below, CoverSite site) {
    const float MOTTLE = 0.3;
    const vec2 SCREE_ALPINE = vec2(0.72, 0.92);
    const float SCREE_BY_HOLLOW = 0.45, SCREE_BY_FINE = 0.4, SCREE_BY_SLOPE = 0.25;

    float barren = site.alpine - SCREE_BY_HOLLOW * site.convexity + SCREE_BY_FINE * site.fine
        + SCREE_BY_SLOPE * site.slope;
    return mix_cover(below, mottled(LOOSE_STONES, MOTTLE * site.fine), ease(SCREE_ALPINE, barren));
}

// Scree runs down the gullies of cliffs, and fans out where they ease.
float chute_share(CoverSite site) {
    const vec2 HOLLOW = vec2(0.04, 0.11), FED_SLOPE = vec2(0.1, 0.2), FED_ALPINE = vec2(0.12, 0.35);
    const float FAN_SLOPE = 0.22, NARROWING = 0.6, HOLLOW_BY_FINE = 0.1, STARVED = 0.5;

    float fed = ease(FED_SLOPE, site.slope) * ease(FED_ALPINE, site.alpine);
    float hollow = -site.convexity - NARROWING * max(site.slope - FAN_SLOPE, 0.0) + HOLLOW_BY_FINE * site.fine;
    return ease(HOLLOW, hollow - STARVED * (1.0 - fed)) * fed;
}

// Steep ground is bare, and more of it high up and on ribs.
float bare_rock_share(CoverSite site) {
    const vec2 BARE_SLOPE = vec2(0.34, 0.38);
    const float BARE_BY_SPECKLE = 0.1, BARE_BY_ALPINE = 0.13, BARE_BY_CONVEXITY = 0.06, BIAS = 0.04;
    const float BY_FACET = 0.7;

    float bareness = mix(site.slope, site.facet_slope, BY_FACET) + BARE_BY_SPECKLE * site.speckle
        + BARE_BY_ALPINE * saturate(site.alpine) + BARE_BY_CONVEXITY * site.convexity - BIAS;
    return ease(BARE_SLOPE, bareness);
}

Cover bare_rock_cover(CoverSite site) {
    const float MEAN_PALE = 0.45, PALE_BY_SPECKLE = 0.4, PALE_BY_CONVEXITY = 0.5;
    const float ROUGHNESS = 0.8;

    float pale = saturate(MEAN_PALE + PALE_BY_SPECKLE * site.speckle + PALE_BY_CONVEXITY * site.convexity);
    return Cover(mix(ROCK_DARK, ROCK_PALE, pale), ROUGHNESS, 0.7, 0.0, vec2(0.0, 1.0), 0.0, 1.0, 0.0);
}

Cover with_forest(Cover below, CoverSite site, float forest, float canopy) {
    // Each of the floor, then of the canopy.
    const vec2 MOTTLE = vec2(0.6, 1.1), RELIEF = vec2(0.5, 1.3);
    const float TURF = 0.08;
    const vec2 WOODED = vec2(0.15, 0.55);
    const float WOODED_BY_FINE = 0.3;

    vec3 albedo = mix(FOREST_FLOOR, CANOPY, canopy);
    Cover wood = Cover(albedo, 1.0, mix_range(RELIEF, canopy), TURF, vec2(0.0), 1.0, 1.0, 0.0);
    float wooded = ease(WOODED, forest + WOODED_BY_FINE * site.fine * canopy);
    return mix_cover(below, mottled(wood, mix_range(MOTTLE, canopy) * site.fine), wooded);
}

// Snow lasts in gullies, on ledges, in the shade of north faces and in the lee, and slides off walls. Its edge is drawn
// by the crags and the finest noise: broad noise would leave blotches.
Cover with_snow(Cover below, CoverSite site) {
    const Cover SNOWFIELD = Cover(SNOW, 0.6, 0.2, 0.0, vec2(0.0), 0.0, 0.0, 0.7);
    const vec2 NORTH = vec2(0.0, -1.0);
    const float METRES_BY_HOLLOW = 520.0, METRES_BY_SHADE = 150.0, METRES_BY_LEE = 70.0, METRES_BY_FINE = 70.0;
    // The wind speed, in metres a second, that drifts snow half as much as a gale.
    const float DRIFTING_SPEED = 4.0;
    // Snow is deepest from this far above the snow line, and is gone this share of that below it.
    const float DEEPEST_METRES = 600.0, MELTED = 0.25;
    // The steepest slope that holds the thinnest snow, and the deepest.
    const vec2 STEEPEST = vec2(0.2, 0.56);
    const float BY_FACET = 0.7, GRIP_BY_FINE = 0.1, GRIP_BY_HOLLOW = 0.3, GRIP_BY_JOINT = 0.12;
    const vec2 GRIP_EDGE = vec2(-0.015, 0.015);

    vec2 downwind = frame.wind / (length(frame.wind) + DRIFTING_SPEED);
    float above_line = site.height - frame.land.snow_line - METRES_BY_HOLLOW * site.convexity
        + dot(site.facing, METRES_BY_SHADE * NORTH + METRES_BY_LEE * downwind) + METRES_BY_FINE * site.fine;
    float depth = above_line / DEEPEST_METRES;
    float slope = mix(site.slope, site.facet_slope, BY_FACET);
    float grip = mix_range(STEEPEST, saturate(depth)) + min(depth, 0.0) / MELTED - slope
        + GRIP_BY_FINE * site.fine - GRIP_BY_HOLLOW * site.convexity + GRIP_BY_JOINT * site.joint;
    return mix_cover(below, SNOWFIELD, ease(GRIP_EDGE, grip));
}

// A shingle beach, with a broken line of wrack where the last high water reached.
Cover beach_cover(CoverSite site) {
    const Cover BEACH = Cover(SHINGLE, 0.85, 0.7, 0.0, vec2(1.0, 0.0), 0.0, 1.0, 0.0);
    const Cover WEED = Cover(WRACK, 0.7, 1.0, 0.0, vec2(0.0), 1.0, 1.0, 0.0);
    const float MOTTLE = 0.3;
    const float WRACK_METRES = 0.66, METRES_BY_CONVEXITY = 0.25, HALF_WIDTH_METRES = 0.034, WIDTH_BY_FINE = 0.11;
    const float EDGE_METRES = 0.012;

    float from_line = abs(site.height + METRES_BY_CONVEXITY * site.convexity - WRACK_METRES);
    float wrack = ramp(EDGE_METRES, 0.0, from_line - HALF_WIDTH_METRES - WIDTH_BY_FINE * site.fine + EDGE_METRES);
    return mix_cover(mottled(BEACH, MOTTLE * site.fine), WEED, wrack);
}

// The shore is dark and glossy as high as waves wet it, and tinted by the sea below that.
Cover with_shore(Cover below, CoverSite site, float rock) {
    const vec2 BEACH_METRES = vec2(1.15, 0.85), WET_METRES = vec2(0.54, 0.42);
    const float METRES_BY_BROAD = 0.3, METRES_BY_FINE = 0.08, METRES_BY_CONVEXITY = 0.9, WET_METRES_BY_FINE = 0.1;
    const float WET_BRIGHTNESS = 0.36, WET_ROUGHNESS = 0.2;
    const float DEEPEST_METRES = 30.0;

    float inland = site.height + METRES_BY_BROAD * site.broad + METRES_BY_FINE * site.fine
        + METRES_BY_CONVEXITY * site.convexity;
    float wet = ease(WET_METRES, site.height + WET_METRES_BY_FINE * site.fine);
    Cover cover = mix_cover(below, beach_cover(site), max(ease(BEACH_METRES, inland), wet) * (1.0 - rock));
    vec3 transmittance = pow(SEA_TRANSMITTANCE, vec3(clamp(-site.height, 0.0, DEEPEST_METRES)));
    cover.albedo *= mix(1.0, WET_BRIGHTNESS, wet) * transmittance;
    cover.roughness = site.height < 0.0 ? 1.0 : mix(cover.roughness, WET_ROUGHNESS, wet);
    return cover;
}

// `broad` and `fine` are noise from -1 to 1 that roughens every border.
CoverSite cover_site(GroundSurface surface, float height, float broad, float fine) {
    const float SPECKLE_BY_NOISE = 0.6;
    const float METRES_BY_BROAD = 110.0;

    float speckle = SPECKLE_BY_NOISE * broad + SPECKLE_BY_NOISE * fine;
    float alpine = (height + METRES_BY_BROAD * broad) / max(frame.land.snow_line, 1.0);
    float slope = 1.0 - surface.normal.y;
    return CoverSite(height, slope, slope, 0.0, surface.normal.xz, surface.convexity, alpine, broad, fine, speckle);
}

// `canopy` runs from 0 where trees are drawn to 1 where the ground must stand in for them.
Cover cover_at(CoverSite site, float forest, float canopy) {
    Cover cover = with_scree(meadow_cover(site), site);
    float rock = bare_rock_share(site);
    cover = mix_cover(cover, bare_rock_cover(site), rock);
    cover = mix_cover(cover, CHUTE, chute_share(site));
    cover = with_forest(cover, site, forest, canopy);
    cover = with_snow(cover, site);
    if (frame.land.has_sea == 0u) return cover;
    return with_shore(cover, site, rock);
}

Cover ground_cover(GroundSurface surface, float height, float broad, float fine, float canopy) {
    return cover_at(cover_site(surface, height, broad, fine), surface.forest, canopy);
}

#endif
