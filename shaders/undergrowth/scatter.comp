#version 450
// Scatters undergrowth for this frame's indirect draws. Each kind is a job, each invocation tries one cell of its
// kind's grid, and every choice is a hash of that cell.

#include "common/draw_command.glsl"
#include "common/jobs.glsl"
#include "common/overhead.glsl"
#include "undergrowth/habitat.glsl"

struct GrowthGrid {
    // The cell that the eye is in, and where within it.
    ivec2 eye_cell;
    vec2 eye_in_cell;
    // The least and the greatest size.
    vec2 sizes;
    // The mesh's radius and height.
    vec2 bounds;
    int cells_across;
    float cell_metres;
    float range;
    float shadow_range;
    float tree_density;
    uint kind;
    // Where the kind's lists begin.
    uint near_first;
    uint far_first;
    uint casting_first;
    uint unused;
};

layout(set = 1, binding = 0) writeonly buffer Growths { Growth growths[]; };
layout(set = 1, binding = 1) buffer Draws { DrawCommand draws[]; };
layout(set = 1, binding = 3) readonly buffer Grids { GrowthGrid grids[]; };
// As `clearance_at` takes it.
layout(push_constant) uniform GrowthScatterPush { vec4 overhead_map; } scatter;

GrowthGrid grid;

// Shares of the range. Each ends at a distance of its own, so that no circle shows.
const float EARLIEST_END = 0.6;
// Shares of that distance: where it starts to fade out, and where its LODs cross-fade.
const float FADE_START = 0.78;
const vec2 LOD_CHANGE = vec2(0.8, 1.0) * NEAR_GROWTH_END;
// What stands this many of its heights outside the view may still cast a shadow into it.
const float SHADOW_HEIGHTS = 3.0;
// A foundation may lie this deep.
const float BURIED_METRES = 3.0;
const float SHELTERED_WIND = 0.25;

void add(uint list, Growth growth) {
    uint slot = atomicAdd(draws[grid.kind * LISTS_PER_KIND + list].instance_count, 1u);
    growths[uvec3(grid.near_first, grid.far_first, grid.casting_first)[list] + slot] = growth;
}

// Tilts it to the ground at its rim, and says whether there is room for it under the objects there.
bool settle(inout Growth growth) {
    const float RIM = 0.7;
    bool is_long = grid.kind == KIND_LOG || grid.kind == KIND_DRIFTWOOD;
    vec2 reach = RIM * growth.size * grid.bounds.x * vec2(1.0, is_long ? 0.1 : 1.0);
    float room = clearance_at(scatter.overhead_map, growth.root, BURIED_METRES);
    vec4 heights;
    for (int side = 0; side < 4; side++) {
        vec2 place = growth.root.xz + rotate(reach * circle(0.25 * float(side)), growth.turn);
        heights[side] = ground_height(place) - frame.altitude;
        room = min(room, clearance_at(scatter.overhead_map, vec3(place.x, heights[side], place.y), BURIED_METRES));
    }
    growth.slope = (heights.xy - heights.zw) / (2.0 * reach);
    growth.root.y = min(growth.root.y, 0.5 * (heights.x + heights.z));
    return room > growth.size * grid.bounds.y;
}

// `reach` is its distance as a share of that at which it ends. Foliage cross-fades; a solid changes LOD at once.
void add_to_lods(Growth growth, float reach) {
    float near_gone = ramp(LOD_CHANGE, reach), gone = ramp(FADE_START, 1.0, reach);
    if (grid.kind >= KIND_HUMMOCK) near_gone = step(1.0, near_gone);
    growth.share = vec2(near_gone, 1.0);
    if (near_gone < 1.0) add(NEAR_GROWTH, growth);
    growth.share = vec2(gone, near_gone);
    if (near_gone > 0.0) add(FAR_GROWTH, growth);
}

void main() {
    const uint KIND_SALT = 7919u;
    grid = grids[own_job()];
    int index = int(invocation_in_job()), across = grid.cells_across;
    if (index >= across * across) return;
    ivec2 offset = ivec2(index % across, index / across) - across / 2;
    uint bits = hash(grid.eye_cell + offset, hash(frame.land.seed + (grid.kind + 1u) * KIND_SALT));
    vec2 place = (vec2(offset) + random2(bits) - grid.eye_in_cell) * grid.cell_metres;
    vec3 root = vec3(place.x, ground_height(place) - frame.altitude, place.y);
    bits = hash(bits);
    vec4 random = random4(bits);

    // Small ones are the commonest, and end soonest.
    float size = mix_range(grid.sizes, square(random.x)), own_end = mix(EARLIEST_END, 1.0, 0.5 * (random.x + random.y));
    float reach = length(root) / (own_end * grid.range);
    float shadow_reach = max(reach, length(root) / max(own_end * grid.shadow_range, 1e-3));
    vec2 bounds = size * grid.bounds;
    vec3 extent = vec3(bounds.x, bounds.y + 0.5 * bounds.x, bounds.x);
    bool is_seen = reach < 1.0 && is_in_view(CAMERA_VIEW, root, extent, 0.0);
    bool casts = shadow_reach < 1.0 && is_in_view(CAMERA_VIEW, root, extent, SHADOW_HEIGHTS * bounds.y);
    if (!is_seen && !casts) return;

    Habitat habitat = habitat_at(root, grid.tree_density);
    if (random.z >= chance_of(grid.kind, habitat)) return;
    float exposure = mix(1.0, SHELTERED_WIND, habitat.stand);
    vec2 shadow_share = vec2(ramp(FADE_START, 1.0, shadow_reach), 1.0);
    Growth growth = Growth(root, size, circle(random.w), vec2(0.0), shadow_share, hash(bits), exposure);
    if (!settle(growth)) return;
    if (casts) add(CASTING_GROWTH, growth);
    if (is_seen) add_to_lods(growth, reach);
}
