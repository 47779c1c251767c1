#version 450
// Lists each object for the views that see it: x is the object, and y counts views.

#include "common/draw_command.glsl"
#include "objects/instance.glsl"

layout(local_size_x = 64) in;

layout(set = 1, binding = 1) readonly buffer Models { ObjectModel models[]; };
layout(set = 1, binding = 2) writeonly buffer Listed { uint listed[]; };
layout(set = 1, binding = 3) buffer Draws { DrawCommand draws[]; };

layout(push_constant) uniform ObjectCullPush {
    uint count;
    uint first_view;
} cull;

void main() {
    uint index = gl_GlobalInvocationID.x, view = cull.first_view + gl_GlobalInvocationID.y;
    if (index >= cull.count) return;
    ObjectInstance instance = instances[index];
    if (!is_in_view(view, from_eye(instance.whole, instance.center), vec3(0.0), instance.radius)) return;

    ObjectModel model = models[instance.model];
    uint draw = model.first_draw + view;
    listed[view * cull.count + model.first_instance + atomicAdd(draws[draw].instance_count, 1u)] = index;
    for (uint part = 1u; view == CAMERA_VIEW && part < model.part_count; part++) {
        atomicAdd(draws[draw + part].instance_count, 1u);
    }
}
