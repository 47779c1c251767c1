#version 450
// Lists the probes that must be traced in this frame. Only those around surfaces in view ever are: at once if they are
// new or the sun has left them behind, and otherwise each in its turn.

#include "common/coarse.glsl"
#include "common/gbuffer.glsl"
#include "indirect/probes.glsl"

layout(local_size_x = 8, local_size_y = 8) in;

layout(set = 1, binding = 0) buffer Probes { Probe probes[]; };
// Each has a level, and a corner in three signed bytes.
layout(set = 1, binding = 1) writeonly buffer Due { uint due[]; };
layout(set = 1, binding = 2) buffer Groups { uint groups[]; };

layout(push_constant) uniform ProbeChoicePush {
    // From 1.
    uint frame_number;
    // Counts the steps that the key light has taken.
    uint epoch;
    // Frames between a probe's turns.
    uint period;
    // Pixels along each side of the square in which one is looked at.
    uint stride;
} choice;

// Vulkan's least limit on a dispatch.
const uint MOST_GROUPS = 65535u;
const uint EPOCH_MASK = (1u << EPOCH_BITS) - 1u;

void want(uint level, ivec3 corner) {
    uint slot = probe_slot(level, corner), name = probe_name(level, corner), key = probes[slot].key;
    bool is_fresh = key >> EPOCH_BITS == name && (choice.epoch - key & EPOCH_MASK) <= 1u;
    if (is_fresh && ((name >> 1) + choice.frame_number) % choice.period != 0u) return;
    if (atomicExchange(probes[slot].claim, choice.frame_number) == choice.frame_number) return;
    uint place = atomicAdd(groups[3], 1u);
    if (place >= MOST_GROUPS) return;
    uvec3 bytes = uvec3(corner) & 0xffu;
    due[place] = level << 24 | bytes.z << 16 | bytes.y << 8 | bytes.x;
    atomicMax(groups[0], place + 1u);
}

void main() {
    vec3 noise = random3(hash(ivec2(gl_GlobalInvocationID.xy), frame.noise_index));
    ivec2 pixel = ivec2((vec2(gl_GlobalInvocationID.xy) + noise.xy) * float(choice.stride));
    if (any(greaterThanEqual(pixel, ivec2(frame.render_size))) || texelFetch(scene_depth, pixel, 0).r == 0.0) return;
    vec3 normal = unpack_surface(uvec4(0u), texelFetch(scene_normal, pixel, 0)).normal;
    ProbeCell cell = probe_cell(position_of_pixel(pixel), normal, noise.z);
    uint corners = cell.level < effects.indirect.level_count ? 8u : 0u;
    for (uint nth = 0u; nth < corners; nth++) want(cell.level, cell.corner + cube_corner(nth));
}
