// What the four steps of animation share: `keys.comp`, `joints.comp`, `bound.comp` and `skin.comp`.
//
// A player is one model at one phase of its animation, and a troupe is the players of one model at one pace.
// A figure is a mesh that a skin or morph targets deform. A job is one troupe, or one of its figures.
#include "common/jobs.glsl"
#include "objects/instance.glsl"

const uint INTERPOLATE_STEP = 0u; // Also in Rust
const uint INTERPOLATE_LINEAR = 1u; // Also in Rust
const uint INTERPOLATE_CUBIC = 2u; // Also in Rust

struct AnimationCurve {
    uint interpolation;
    uint keys;
    uint first_time;
    uint first_value;
};

// Fixed to one of the model's bones, or to the model itself.
struct AnimationJoint {
    Affine offset;
    uvec3 unused;
    uint bone;
};

struct AnimationBone {
    AnimationJoint parent;
    AnimationCurve translation;
    AnimationCurve rotation;
    AnimationCurve scale;
};

// How many of something a model has, where the model's own begin, and where its players' results do.
struct AnimationSpan {
    uint count;
    uint first;
    uint first_result;
};

struct AnimationJob {
    float clock;
    float duration;
    uint player_count;
    uint first_player;
    AnimationSpan bones;
    AnimationSpan joints;
    AnimationSpan weights;
    // The rest is of the figure. The results of its joints' boxes are one for each player.
    AnimationSpan vertices;
    AnimationSpan boxes;
    // Among a player's own. `NOTHING` without a skin.
    uint first_joint;
    uint first_weight;
    uint target_count;
    // Of the mesh, in its vertex buffer.
    uint first_vertex;
};

layout(set = 1, binding = 14) readonly buffer Jobs { AnimationJob jobs[]; };

// This invocation's. `main` sets it.
AnimationJob pose;

uint result_of(AnimationSpan span, uint player, uint nth) { return span.first_result + player * span.count + nth; }
