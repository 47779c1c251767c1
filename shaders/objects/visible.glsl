// Set 1 of every draw of objects: the instances, and what culling made of them.
#include "objects/instance.glsl"

layout(set = 1, binding = 0) readonly buffer Instances { ObjectInstance instances[]; };
layout(set = 1, binding = 1) readonly buffer Slots { ObjectSlot slots[]; };
layout(set = 1, binding = 2) readonly buffer Listed { uint listed[]; };
layout(set = 1, binding = 3) readonly buffer Motions { ObjectMotion motions[]; };
layout(set = 1, binding = 4) readonly buffer Posed { PosedVertex posed[]; };
// For each vertex of a mesh that has any: its tangent, and its further sets of texture coordinates.
layout(set = 1, binding = 5) readonly buffer Extras { uint extras[]; };
