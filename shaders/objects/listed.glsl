// Finding a draw's instances in what culling has listed.
#include "objects/draw.glsl"
#include "objects/instance.glsl"

// Four texels make an `ObjectInstance`.
layout(set = 1, binding = 0) uniform utextureBuffer instances;
layout(set = 1, binding = 1) readonly buffer Slots { ObjectSlot slots[]; };
layout(set = 1, binding = 2) uniform utextureBuffer listed;

int listed_instance(int nth) { return int(texelFetch(listed, int(slots[draw.slot].start) + nth).x); }

mat3x4 rows_at(utextureBuffer texels, int first) {
    return mat3x4(uintBitsToFloat(texelFetch(texels, first)), uintBitsToFloat(texelFetch(texels, first + 1)),
                  uintBitsToFloat(texelFetch(texels, first + 2)));
}

// Relative to the eye.
mat4x3 transform_from_eye(int instance) {
    mat4x3 transform = transpose(rows_at(instances, 4 * instance));
    transform[3] = from_eye(ivec3(texelFetch(instances, 4 * instance + 3).xyz), transform[3]);
    return transform;
}
