#version 450
// Culling, step 1 of 4: culls each instance by the frustum and by occlusion, chooses its level of detail (LOD) by
// screen-space error, and counts it into a slot.
//
// The second phase of occlusion culling fills two lanes at once: lane 0 with all that is seen, for the passes that
// follow, and lane 1 with what the first phase has missed.

#include "common/hi_z.glsl"
#include "objects/culling.glsl"

layout(local_size_x = CLUSTER_INSTANCES) in;

struct ObjectCluster {
    ivec3 center;
    uint unused;
    vec3 extent;
    uint unused_too;
};

layout(set = 1, binding = 4) readonly buffer Clusters { ObjectCluster clusters[]; };
// For each instance, 1 if it was not hidden when it was last in view.
layout(set = 1, binding = 5) buffer Seen { uint seen[]; };

// Bands sort a crowd roughly from front to back, by size on the screen. A mesh's first band starts at this size.
const float LARGEST_BAND_PIXELS = 1024.0;
const float MESH_BANDS_PER_OCTAVE = 4.0;
const float IMPOSTOR_BANDS_PER_OCTAVE = 12.0;
// An instance is dropped if its radius is under this share of the allowed error. Any more, and a chain of small
// instances would vanish while it could still be seen.
const float SMALLEST_RADIUS = 0.06;
// The atlas has no views from below. This is the sine of the steepest angle from below at which it still serves.
const float STEEPEST_FROM_BELOW = 0.25;

// An impostor may stand out of its box by this share of the box's radius.
const float IMPOSTOR_MARGIN = 0.2;

// Metres by which an LOD may stray from the full mesh.
float allowed_error(uint view, bool is_shadow, vec3 center, vec3 extent) {
    float footprint = length(max(abs(center) - extent, 0.0)) * frame.pixel_angle;
    // A caster's LOD is never finer than the camera's, or the mismatch would stripe the surface with shadow acne.
    if (view != CAMERA_VIEW) footprint = max(is_shadow ? footprint : 0.0, frame.views[view].texel_metres);
    return cull.tolerance * footprint;
}

uint band_of(float pixels, bool is_impostor, uint mesh_bands) {
    float octaves = log2((is_impostor ? cull.impostor_pixels : LARGEST_BAND_PIXELS) / max(pixels, 1e-3));
    float band = octaves * (is_impostor ? IMPOSTOR_BANDS_PER_OCTAVE : MESH_BANDS_PER_OCTAVE);
    return min(uint(max(band, 0.0)), (is_impostor ? IMPOSTOR_BANDS : mesh_bands) - 1u);
}

// Returns the instance's word of `choices`. `run` counts from the batch's first slot.
uint count_into_slot(uint first_slot, uint run, uint band, uint level) {
    uint slot = run + band;
    uint place = atomicAdd(slots[first_slot + slot].count, 1u);
    // Atomic, because the first instance in each band of a run writes this one word.
    if (place == 0u) atomicMax(slots[first_slot + run].level, level);
    return slot << PLACE_BITS | place;
}

// Whether it is listed in the dispatch's lane, and whether in the lane of what the first phase has missed.
bvec2 survives_occlusion(uint index, ObjectBatch batch, vec3 center, vec3 extent) {
    bool has_two_phases = batch.has_two_phases == 1u;
    if (cull.is_first_phase == 1u && has_two_phases && seen[index] == 0u) return bvec2(false);
    bool is_seen = cull.occlusion == OCCLUSION_NONE || !is_hidden(center, extent);
    if (cull.occlusion != OCCLUSION_SECOND_PHASE || !has_two_phases) return bvec2(is_seen, false);
    bool was_seen = seen[index] == 1u;
    seen[index] = uint(is_seen);
    return bvec2(is_seen, is_seen && !was_seen);
}

// Its words of `choices` for those two lanes.
uvec2 choose(uint index, uint lane) {
    ObjectInstance instance = instances[index];
    ObjectBatch batch = batches[instance.batch];
    ObjectBox box = box_of(index, batch);
    vec3 center = box.center, extent = box.extent;
    uint view = cull.first_view + lane;
    if (!is_in_view(view, center, extent, 0.0)) return uvec2(UNSEEN);

    bool is_shadow = frame.views[view].is_shadow == 1u;
    float allowed = allowed_error(view, is_shadow, center, extent);
    // This also drops an instance that is out of its range, whose scale is zero.
    if (length(extent) <= SMALLEST_RADIUS * allowed) return uvec2(UNSEEN);

    float scale = box.scale;
    uint level = 0u;
    for (uint i = 1u; i < MAX_OBJECT_LEVELS; i++) {
        if (i < batch.level_count && batch.errors[i] * scale < allowed) level = i;
    }

    // Every view goes by the size that the camera sees, so that an impostor shadows an impostor, and a mesh a mesh.
    float metres = 2.0 * scale * max(batch.extent.x, max(batch.extent.y, batch.extent.z));
    float pixels = metres / max(length(center) * frame.pixel_angle, 1e-9);
    vec3 up = vec3(instance.rows[0].y, instance.rows[1].y, instance.rows[2].y);
    bool is_from_below = dot(center, up) > STEEPEST_FROM_BELOW * length(center) * scale;
    bool is_impostor = batch.has_impostors == 1u && pixels < cull.impostor_pixels && !is_from_below
        && (view == CAMERA_VIEW || is_shadow);

    bvec2 is_listed = survives_occlusion(index, batch, center, extent + (is_impostor ? IMPOSTOR_MARGIN * length(extent) : 0.0));
    uint run = batch.has_own_slots == 1u ? index - batch.first_instance
                                         : batch.bands * (is_impostor ? batch.level_count : level);
    uint band = band_of(pixels, is_impostor, batch.bands);
    uint first_slot = lane * cull.slot_count + batch.first_slot;
    return uvec2(is_listed.x ? count_into_slot(first_slot, run, band, level) : UNSEEN,
                 is_listed.y ? count_into_slot(first_slot + cull.slot_count, run, band, level) : UNSEEN);
}

void main() {
    uint index = gl_GlobalInvocationID.x;
    uint lane = gl_GlobalInvocationID.y;
    if (index >= cull.instance_count) return;
    ObjectCluster cluster = clusters[gl_WorkGroupID.x];
    uvec2 choice = uvec2(UNSEEN);
    if (is_in_view(cull.first_view + lane, from_eye(cluster.center, vec3(0.0)), cluster.extent, 0.0))
        choice = choose(index, lane);
    choices[lane * cull.instance_count + index] = choice.x;
    if (cull.occlusion == OCCLUSION_SECOND_PHASE) choices[cull.instance_count + index] = choice.y;
}
