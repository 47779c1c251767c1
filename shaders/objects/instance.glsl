#include "common/frame.glsl"

struct ObjectInstance {
    // The rows of its transform; the last column is what remains of its position after `whole`.
    vec4 rows[3];
    ivec3 whole;
    uint model;
    // The sphere around it, relative to `whole`.
    vec3 center;
    float radius;
};

// A model has one draw for each cascade, then one for each of its parts as the camera sees them.
struct ObjectModel {
    uint first_instance;
    uint first_draw;
    uint part_count;
};

layout(set = 1, binding = 0) readonly buffer Instances { ObjectInstance instances[]; };
