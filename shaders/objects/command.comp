#version 450
// Culling, step 4 of 4: writes each indirect draw command from its run of slots.

#include "objects/culling.glsl"

layout(local_size_x = 64) in;

layout(set = 1, binding = 4) readonly buffer Draws { ObjectDraw draws[]; };
layout(set = 1, binding = 5) readonly buffer Ranges { uvec2 ranges[]; };
layout(set = 1, binding = 6) writeonly buffer Commands { DrawCommand commands[]; };

void main() {
    uint index = gl_GlobalInvocationID.x;
    uint lane = gl_GlobalInvocationID.y;
    if (index >= cull.draw_count) return;
    ObjectDraw draw = draws[cull.first_draw + index];
    uint first = lane * cull.slot_count + draw.slot;
    ObjectSlot slot = slots[first];
    ObjectSlot last = slots[first + draw.bands - 1u];
    uint count = last.start + last.count - slot.start;
    // Impostors are one long draw: instances of two triangles would leave most of a GPU idle.
    DrawCommand command = DrawCommand(6u * count, 1u, 0u, 0, 0u);
    if (draw.first_range != NOTHING) {
        uvec2 range = ranges[draw.first_range + slot.level];
        command = DrawCommand(range.y, count, range.x, draw.vertex_offset, 0u);
    }
    commands[lane * cull.draw_count + index] = command;
}
