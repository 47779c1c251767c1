#version 450
// Plants the tiles that have come into range, one workgroup each. Every choice is a hash of the cell.

#include "common/woodland.glsl"
#include "trees/tree.glsl"

layout(local_size_x = 64) in;

layout(set = 1, binding = 0) writeonly buffer Tiles { TreeTile tiles[]; };
layout(set = 1, binding = 1) writeonly buffer Trees { uvec2 trees[]; };

layout(push_constant) uniform TreePlacePush {
    ivec2 first_tile;
    // The index of a tile modulo `tiles_across` is its slot; this is the first tile's.
    uvec2 first_slot;
    uint tiles_across;
    uint tile_capacity;
    float density;
} place;

const int CELLS_ACROSS = TILE_METRES / TREE_CELL_METRES;

// The tallest of each species, in metres. The spruce's is `TALLEST_TREE`.
const float TALLEST_HEMLOCK = 32.0;
const float TALLEST_BLACK_SPRUCE = 24.0;
const float TALLEST_BIRCH = 21.0;
const float SHORTEST_SHARE = 0.4;
// Some stands are young, after a slide or a storm.
const float YOUNG_HEIGHT_SHARE = 0.62;
const vec2 AGE_NOISE_RANGE = vec2(-0.35, 0.15);

// Each species' share of the trees: the least, and what it gains where it thrives. Spruce has the rest.
const vec2 BIRCH_SHARE = vec2(0.025, 0.7);
const vec2 HEMLOCK_SHARE = vec2(0.12, 0.4);
const vec2 BLACK_SPRUCE_SHARE = vec2(0.1, 0.6);
const float BIRCH_EDGE_SHARE = 0.45;
// From where a species starts to gain to where it thrives: by a noise, and by altitude as a share of the tree line.
const vec2 BIRCH_STANDS = vec2(0.15, 0.45);
const vec2 HEMLOCK_STANDS = vec2(0.1, -0.3);
const vec2 BIRCH_ALTITUDES = vec2(0.9, 0.1);
const vec2 BLACK_SPRUCE_ALTITUDES = vec2(0.45, 1.0);

// A tree is in a stand if the cover is this dense at this distance on every side. The shortest keep their skirts there.
const float STAND_COVER = 0.7;
const float STAND_METRES = 11.0;
const float UNDERSTOREY_SHARE = 0.12;

shared uint count;
shared int lowest;
shared int highest;

// Birches keep to the low ground and the forest's edge, black spruce to the heights, hemlock to its own stands.
uint choose_species(Place where, float altitude_share, float cover, float choice) {
    float stand = noise(where, ivec2(3, 2), 9).x;
    float birch_stand = ease(BIRCH_STANDS.x, BIRCH_STANDS.y, stand);
    float birches = ease(BIRCH_ALTITUDES.x, BIRCH_ALTITUDES.y, altitude_share)
        * (BIRCH_SHARE.x + BIRCH_SHARE.y * birch_stand + BIRCH_EDGE_SHARE * (1.0 - cover));
    float black_spruces = BLACK_SPRUCE_SHARE.x
        + BLACK_SPRUCE_SHARE.y * ease(BLACK_SPRUCE_ALTITUDES.x, BLACK_SPRUCE_ALTITUDES.y, altitude_share);
    float hemlocks = HEMLOCK_SHARE.x + HEMLOCK_SHARE.y * ease(HEMLOCK_STANDS.x, HEMLOCK_STANDS.y, stand);
    return choice < birches            ? BIRCH
        : choice > 1.0 - black_spruces ? BLACK_SPRUCE
        : choice < birches + hemlocks  ? HEMLOCK
                                       : SPRUCE;
}

bool is_hemmed_in(Place where, Land land) {
    const int SIDES = 3;
    float least = 1.0;
    for (int side = 0; side < SIDES; side++) {
        vec2 offset = STAND_METRES * circle(float(side) / float(SIDES));
        Land beside = land;
        beside.height.x += dot(land.height.yz, offset);
        least = min(least, forest_cover(moved(where, offset), beside));
    }
    return least > STAND_COVER;
}

void plant(ivec2 cell, uint layer, uint first) {
    TreeSite site = tree_site(cell, layer);
    vec4 random = site.random;
    ivec2 quarters = site.quarters;
    Place where = Place(quarters >> 2, vec2(quarters & 3) * 0.25);
    Land land = land_at(where, 0.0);
    float cover = forest_cover(where, land);
    if (random.x >= cover * saturate(place.density - float(layer))) return;

    uint species = choose_species(where, land.height.x / frame.land.tree_line, cover, random.y);
    float tallest = species == SPRUCE ? TALLEST_TREE
        : species == HEMLOCK          ? TALLEST_HEMLOCK
        : species == BIRCH            ? TALLEST_BIRCH
                                      : TALLEST_BLACK_SPRUCE;
    float height = tallest * mix(SHORTEST_SHARE, 1.0, random.z) * stand_size(land.height.x, cover);
    float maturity = ease(AGE_NOISE_RANGE.x, AGE_NOISE_RANGE.y, noise(where, ivec2(2, 3), 9).x);
    height *= mix(YOUNG_HEIGHT_SHARE, 1.0, maturity);

    bool is_in_stand = random.z > UNDERSTOREY_SHARE && is_hemmed_in(where, land);
    uint model = species + (is_in_stand ? SPECIES_COUNT : 0u);
    trees[first + atomicAdd(count, 1u)] = pack_tree(quarters, land.height.x, height, model);
    atomicMin(lowest, int(land.height.x));
    atomicMax(highest, int(land.height.x) + 1);
}

void main() {
    if (gl_LocalInvocationIndex == 0u) {
        count = 0u;
        lowest = 100000;
        highest = 0;
    }
    barrier();

    ivec2 tile = place.first_tile + ivec2(gl_WorkGroupID.xy);
    uvec2 wrapped = (place.first_slot + gl_WorkGroupID.xy) % place.tiles_across;
    uint slot = wrapped.y * place.tiles_across + wrapped.x;
    for (int i = int(gl_LocalInvocationIndex); i < int(place.tile_capacity); i += int(gl_WorkGroupSize.x)) {
        ivec2 cell = tile * CELLS_ACROSS + ivec2(i, i / CELLS_ACROSS) % CELLS_ACROSS;
        plant(cell, uint(i / (CELLS_ACROSS * CELLS_ACROSS)), slot * place.tile_capacity);
    }

    barrier();
    if (gl_LocalInvocationIndex == 0u) tiles[slot] = TreeTile(tile, count, lowest, highest, 0);
}
