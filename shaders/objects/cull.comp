#version 450
// Step 1: chooses each visible instance's level of detail, and counts it into a slot.

#include "objects/culling.glsl"

layout(local_size_x = 64) in;

uint choose(uint index, uint lane) {
    ObjectInstance instance = instances[index];
    ObjectBatch batch = batches[instance.batch];
    mat3x4 transform = transform_of(instance);
    mat3 turn = mat3(transform);
    vec3 center = from_eye(instance.whole, vec4(batch.center, 1.0) * transform);
    vec3 extent = batch.extent * mat3(abs(turn[0]), abs(turn[1]), abs(turn[2]));
    uint view = cull.first_view + lane;
    if (!is_in_view(view, center, extent, 0.0)) return UNSEEN;

    // A shadow is never finer than what casts it, or the two would stripe each other.
    float blur = length(max(abs(center) - extent, 0.0)) * frame.pixel_angle;
    if (view < CAMERA_VIEW) blur = max(blur, frame.cascades[view].texel_metres);
    if (view > CAMERA_VIEW) blur = cull.map_pixel_metres;
    float allowed = cull.tolerance * blur;
    // What is out of its range has no size at all.
    if (length(extent) <= 0.25 * allowed) return UNSEEN;

    vec3 stretch = turn[0] * turn[0] + turn[1] * turn[1] + turn[2] * turn[2];
    float scale = sqrt(max(stretch.x, max(stretch.y, stretch.z)));
    uint level = 0u;
    for (uint i = 1u; i < MAX_OBJECT_LEVELS; i++) {
        if (i < batch.level_count && batch.errors[i] * scale < allowed) level = i;
    }
    uint nth = batch.has_own_slots == 1u ? index - batch.first_instance : level;
    // By the distance from the eye in every view, so that a card is shaded by a card, and a mesh by a mesh.
    float smallness = length(center) * frame.pixel_angle * cull.card_pixels / max(batch.card_metres * scale, 1e-9);
    bool is_from_below = dot(center, vec3(turn[0].y, turn[1].y, turn[2].y)) > 0.25 * length(center) * scale;
    if (batch.card_metres > 0.0 && smallness > 1.0 && view <= CAMERA_VIEW && !is_from_below)
        nth = batch.level_count + (view == CAMERA_VIEW ? min(uint(2.5 * log2(smallness)), CARD_BANDS - 1u) : 0u);
    uint slot = lane * cull.slot_count + batch.first_slot + nth, place = atomicAdd(slots[slot].count, 1u);
    if (place == 0u) slots[slot].level = level;
    return nth << PLACE_BITS | place;
}

void main() {
    uint index = gl_GlobalInvocationID.x, lane = gl_GlobalInvocationID.y;
    if (index < cull.instance_count) choices[lane * cull.instance_count + index] = choose(index, lane);
}
