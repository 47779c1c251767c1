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

const int CELLS_ACROSS = TILE_METRES / CELL_METRES;

shared uint count;
shared int lowest;
shared int highest;

// Birches keep to the low ground and the forest's edge, black spruce to the heights, hemlock to its own stands.
uint choose_species(Place where, float exposure, float cover, float choice) {
    float stand = noise(where, ivec2(3, 2), 9).x;
    float birches = ease(0.9, 0.1, exposure) * (0.025 + 0.7 * ease(0.15, 0.45, stand) + 0.45 * (1.0 - cover));
    float black_spruces = 0.1 + 0.6 * ease(0.45, 1.0, exposure);
    float hemlocks = 0.12 + 0.4 * ease(0.1, -0.3, stand);
    return choice < birches            ? BIRCH
        : choice > 1.0 - black_spruces ? BLACK_SPRUCE
        : choice < birches + hemlocks  ? HEMLOCK
                                       : SPRUCE;
}

void plant(ivec2 cell, uint layer, uint first) {
    uint bits = hash(cell, hash(frame.land.seed + layer));
    vec4 dice = random4(hash(bits));
    ivec2 quarters = cell * (4 * CELL_METRES) + ivec2(random2(bits) * float(4 * CELL_METRES));
    Place where = Place(quarters >> 2, vec2(quarters & 3) * 0.25);
    Land land = land_at(where, 0.0);
    float cover = forest_cover(where, land);
    if (dice.x >= cover * saturate(place.density - float(layer))) return;

    float exposure = land.height.x / frame.land.tree_line;
    uint species = choose_species(where, exposure, cover, dice.y);
    float tallest = species == SPRUCE ? TALLEST_TREE
        : species == HEMLOCK          ? 32.0
        : species == BIRCH            ? 21.0
                                      : 24.0;
    float height = tallest * mix(0.4, 1.0, dice.z) * stand_size(land.height.x, cover);
    // Some stands are young, after a slide or a storm.
    height *= mix(0.62, 1.0, ease(-0.35, 0.15, noise(where, ivec2(2, 3), 9).x));

    trees[first + atomicAdd(count, 1u)] = pack_tree(quarters, land.height.x, height, species);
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
