#version 450
// Transforms the columns, which finishes the sea's surface.

#include "water/fft.glsl"

layout(set = 1, binding = 0) uniform texture2DArray halfway;
// Along x, along z, and up.
layout(set = 1, binding = 1, rgba16f) writeonly uniform image2DArray displacements;
// Slope along x and z; squeeze now and a moment ago.
layout(set = 1, binding = 2, rgba16f) writeonly uniform image2DArray slopes;

void main() {
    uvec3 group = gl_WorkGroupID;
    for (uint y = gl_LocalInvocationIndex; y < SIZE; y += gl_WorkGroupSize.x) {
        put(y, texelFetch(halfway, ivec3(group.x, y, 2u * group.z + group.y), 0));
    }
    transform();
    for (uint y = gl_LocalInvocationIndex; y < SIZE; y += gl_WorkGroupSize.x) {
        if (group.y == 0u) imageStore(displacements, ivec3(group.x, y, group.z), line[y]);
        else imageStore(slopes, ivec3(group.x, y, group.z), line[y]);
    }
}
