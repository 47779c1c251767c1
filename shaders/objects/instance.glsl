// Every mesh in the world is an instance of a batch: one mesh in one set of materials.
//
// A batch has a few slots, and each slot is one instanced draw of each part. With many instances, there is a slot
// for each level of detail. With few, each instance has its own, so that a scene of thousands of different meshes
// does not need several draws for each.
#include "common/frame.glsl"
#include "objects/affine.glsl"
#include "objects/posed.glsl"

// In place of an index.
const uint NOTHING = 4294967295u; // Also in Rust
const uint MAX_OBJECT_LEVELS = 8u; // Also in Rust
// In a crowd, each level's slot is a run of slots, for bands of distance, so that the near are drawn first.
const uint CROWD_BANDS = 16u; // Also in Rust
// A batch with impostors has one more run.
const uint IMPOSTOR_BANDS = 48u; // Also in Rust

struct ObjectInstance {
    // The rows of its transform; the last column is what remains of its position after `whole`.
    vec4 rows[3];
    ivec3 whole;
    uint batch;
};

// Instances that move come first, so only they need one.
struct ObjectMotion {
    // Its transform less that of the last frame.
    Affine change;
    // If it deforms.
    PosedFigure figure;
};

struct ObjectBatch {
    // The mesh's box.
    vec3 center;
    uint first_instance;
    vec3 extent;
    uint first_slot;
    uint level_count;
    uint has_own_slots;
    uint has_impostors;
    // In each level's run.
    uint bands;
    uint slot_count;
    uint is_deformed;
    // Whether its instances are blended, and too many for a slot each.
    uint is_sorted;
    // Whether it is drawn again in the second phase of occlusion culling.
    uint has_two_phases;
    // How far each level may stray from the full mesh.
    float errors[MAX_OBJECT_LEVELS];
};

// What culling has put in a slot, for one view.
struct ObjectSlot {
    uint count;
    uint level;
    // Where its instances are in the list.
    uint start;
};

mat3x4 transform_of(ObjectInstance instance) {
    return mat3x4(instance.rows[0], instance.rows[1], instance.rows[2]);
}
