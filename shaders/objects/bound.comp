#version 450
// Animation, step 3 of 4: bounds a figure in each player's pose, for culling. A skinned vertex is a blend of the places
// that its joints take it to, so it stays within the box around their boxes.

#include "objects/animation.glsl"

// The vertices that one joint moves. After a figure's joints come its morph targets, each with how far it moves any.
struct JointBox {
    vec3 center;
    uint joint;
    vec3 extent;
    uint unused;
};

layout(set = 1, binding = 0) readonly buffer Boxes { JointBox boxes[]; };
layout(set = 1, binding = 1) readonly buffer Matrices { Affine matrices[]; };
layout(set = 1, binding = 2) readonly buffer Weights { float weights[]; };
layout(set = 1, binding = 3) writeonly buffer Figures { PosedFigure figures[]; };

void main() {
    const float UNBOUNDED = 1e30;
    pose = jobs[own_job()];
    uint player = invocation_in_job();
    if (player >= pose.player_count) return;
    vec3 margin = vec3(0.0);
    for (uint target = 0u; target < pose.target_count; target++) {
        float weight = weights[result_of(pose.weights, player, pose.first_weight + target)];
        margin += abs(weight) * boxes[pose.boxes.first + pose.boxes.count + target].extent;
    }

    vec3 low = vec3(UNBOUNDED), high = -low;
    float stretch = 0.0;
    for (uint nth = 0u; nth < pose.boxes.count; nth++) {
        JointBox box = boxes[pose.boxes.first + nth];
        mat3x4 transform = mat3x4(1.0);
        if (pose.first_joint != NOTHING)
            transform = rows_of(matrices[result_of(pose.joints, player, pose.first_joint + box.joint)]);
        vec3 center = vec4(box.center, 1.0) * transform;
        vec3 extent = turned_extent(box.extent + margin, transform);
        low = min(low, center - extent);
        high = max(high, center + extent);
        stretch = max(stretch, largest_scale(transform));
    }
    int offset = int(result_of(pose.vertices, player, 0u)) - int(pose.first_vertex);
    figures[pose.boxes.first_result + player] = PosedFigure(0.5 * (low + high), offset, 0.5 * (high - low), stretch);
}
