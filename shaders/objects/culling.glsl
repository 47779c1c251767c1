// What the four steps of GPU-driven culling share: `cull.comp`, `start.comp`, `list.comp` and `command.comp`. Together
// they are a counting sort of the visible instances by slot. A dispatch's y is the lane, of which each view has one.
#include "common/draw_command.glsl"
#include "objects/instance.glsl"

// A workgroup culls a run of instances that stand together.
const uint CLUSTER_INSTANCES = 64u; // Also in Rust
// Each step of `sort.comp` merges two to the power of this many runs.
const uint SORT_WAY_BITS = 4u; // Also in Rust

// A draw of a run of slots: for each level of detail in turn, a first index and a count follow from `first_range`.
// That is `NOTHING` for a draw of impostors.
struct ObjectDraw {
    uint slot;
    uint bands;
    uint first_range;
    int vertex_offset;
};

layout(set = 1, binding = 0) readonly buffer Instances { ObjectInstance instances[]; };
layout(set = 1, binding = 1) readonly buffer Batches { ObjectBatch batches[]; };
layout(set = 1, binding = 2) buffer Slots { ObjectSlot slots[]; };
// For each instance: which of its batch's slots it went to, and its place among those there.
layout(set = 1, binding = 3) buffer Choices { uint choices[]; };
layout(set = 1, binding = 7) readonly buffer Motions { ObjectMotion motions[]; };

layout(push_constant) uniform ObjectCullPush {
    uint instance_count;
    uint slot_count;
    uint first_view;
    // How far a level of detail may stray, in pixels.
    float tolerance;
    uint first_draw;
    uint draw_count;
    float impostor_pixels;
    // The instances from the first that is sorted to the last.
    uint first_sorted;
    uint sorted_count;
    uint sort_step;
    uint occlusion;
    // Whether the batches that have two phases list only what was seen in the last frame.
    uint is_first_phase;
} cull;

// A word of `choices` is this, or a slot above `PLACE_BITS` bits of place.
const uint UNSEEN = 0xffffffffu;
const uint PLACE_BITS = 24u;

// Relative to the eye.
struct ObjectBox {
    vec3 center;
    vec3 extent;
    // The most that the mesh is scaled.
    float scale;
};

ObjectBox box_of(uint index, ObjectBatch batch) {
    PosedFigure own = PosedFigure(batch.center, 0, batch.extent, 1.0);
    if (batch.is_deformed == 1u) own = motions[index].figure;
    mat3x4 transform = transform_of(instances[index]);
    return ObjectBox(from_eye(instances[index].whole, vec4(own.center, 1.0) * transform),
                     turned_extent(own.extent, transform), largest_scale(transform) * own.stretch);
}
