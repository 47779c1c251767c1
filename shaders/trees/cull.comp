#version 450
// Culls the trees that are out of view or hidden, and sorts the rest into a list for each level of detail (LOD), one
// workgroup a tile. Tiles come nearest first, so the lists do too.

#include "common/draw_command.glsl"
#include "common/hi_z.glsl"
#include "trees/tree.glsl"

layout(local_size_x = 32) in;
layout(constant_id = 0) const bool FOR_SHADOWS = false;

layout(set = 1, binding = 0) readonly buffer Tiles { TreeTile tiles[]; };
layout(set = 1, binding = 1) readonly buffer Trees { uvec2 trees[]; };
layout(set = 1, binding = 2) readonly buffer TileOrder { ivec2 tile_offsets[]; };
layout(set = 1, binding = 3) readonly buffer ListStarts { uint list_starts[]; };
layout(set = 1, binding = 4) writeonly buffer Listed { uint listed[]; };
layout(set = 1, binding = 5) buffer Draws { DrawCommand draws[]; };

layout(push_constant) uniform TreeCullPush {
    // The slot of the eye's tile.
    ivec2 eye_slot;
    int tiles_across;
    uint tile_capacity;
    float detail;
    float range;
    float close_end;
    float mesh_casters;
    uint first_view;
    // Near trees cast their shadows as meshes in the lanes before this.
    uint mesh_lanes;
    uint occlusion;
    uint unused;
} cull;

void add_instance(uint list, uint tree) {
    listed[list_starts[list] + atomicAdd(draws[list].instance_count, 1u)] = tree;
}

// Impostors are one long draw: instances of a triangle or two would leave most of a GPU idle.
void add_impostor(uint list, uint tree) {
    uint vertices = list == LIST_FAR_IMPOSTORS ? 3u : 6u;
    listed[list_starts[list] + atomicAdd(draws[list].index_count, vertices) / vertices] = tree;
}

// While it cross-fades, a tree is in the lists of two LODs.
void add_to_lods(Tree tree, uint index) {
    float lod = lod_distance(tree, cull.detail);
    if (lod < cull.close_end) add_instance(LIST_CLOSE_MESHES + tree.model, index);
    if (lod > FADE_START * cull.close_end && lod < FINE_MESH_END) add_instance(LIST_FINE_MESHES + tree.model, index);
    if (lod > FADE_START * FINE_MESH_END && lod < 1.0) add_instance(LIST_COARSE_MESHES + tree.model, index);
    if (lod > FADE_START) add_impostor(lod < NEAR_IMPOSTOR_END ? LIST_NEAR_IMPOSTORS : LIST_FAR_IMPOSTORS, index);
}

void add_to_casters(Tree tree, uint index, uint lane) {
    float mesh_gone = faded_out(length(tree.position), lane < cull.mesh_lanes ? cull.mesh_casters : 0.0);
    if (mesh_gone < 1.0) add_instance(LIST_MESH_CASTERS + lane * MODEL_COUNT + tree.model, index);
    if (mesh_gone > 0.0) add_impostor(lane, index);
}

// `extent` is that of the trunks. Crowns reach further, and lean in the wind.
bool are_trees_hidden(vec3 center, vec3 extent, float height) {
    const float TOP_MARGIN = 0.03;
    float reach = WIDEST_CROWN + RANDOM_LEAN + 2.0 * GUST_LEAN * length(frame.wind);
    return !FOR_SHADOWS && cull.occlusion == OCCLUSION_TEST && is_hidden(center, extent + height * vec3(reach, TOP_MARGIN, reach));
}

void cull_tile(TreeTile tile, uint first, uint view) {
    vec3 extent = 0.5 * vec3(TILE_METRES, float(tile.highest - tile.lowest) + TALLEST_TREE, TILE_METRES);
    vec3 corner = from_eye(ivec3(tile.index.x * TILE_METRES, tile.lowest, tile.index.y * TILE_METRES), vec3(0.0));
    uint count = is_in_view(view, corner + extent, extent, WIDEST_CROWN * TALLEST_TREE) ? tile.count : 0u;
    if (count == 0u || are_trees_hidden(corner + extent, extent, TALLEST_TREE)) return;

    for (uint i = gl_LocalInvocationIndex; i < count; i += gl_WorkGroupSize.x) {
        uint index = first + i;
        Tree tree = unpack_tree(trees[index]);
        bool is_seen = length(tree.position) < vanishing_distance(tree, cull.range)
            && is_in_view(view, tree_middle(tree), vec3(0.0, 0.5 * tree.height, 0.0), WIDEST_CROWN * tree.height);
        if (!is_seen || are_trees_hidden(tree_middle(tree), vec3(0.0, 0.5 * tree.height, 0.0), tree.height)) continue;
        if (FOR_SHADOWS) {
            add_to_casters(tree, index, view - cull.first_view);
            continue;
        }
        add_to_lods(tree, index);
    }
}

void main() {
    ivec2 wrapped = (cull.eye_slot + tile_offsets[gl_WorkGroupID.x] + cull.tiles_across) % cull.tiles_across;
    uint slot = uint(wrapped.y * cull.tiles_across + wrapped.x);
    cull_tile(tiles[slot], slot * cull.tile_capacity, FOR_SHADOWS ? cull.first_view + gl_WorkGroupID.y : CAMERA_VIEW);
}
