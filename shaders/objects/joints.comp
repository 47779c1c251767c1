#version 450
// Animation, step 2 of 4: finds each joint's transform within its model. Every invocation climbs to the root for
// itself, which needs no barrier between the levels of the hierarchy.

#include "objects/animation.glsl"

layout(set = 1, binding = 0) readonly buffer Bones { AnimationBone bones[]; };
layout(set = 1, binding = 1) readonly buffer Joints { AnimationJoint joints[]; };
layout(set = 1, binding = 2) readonly buffer Locals { Affine locals[]; };
layout(set = 1, binding = 3) writeonly buffer Matrices { Affine matrices[]; };

void main() {
    pose = jobs[own_job()];
    uint player = invocation_in_job() / pose.joints.count, nth = invocation_in_job() % pose.joints.count;
    if (player >= pose.player_count) return;
    AnimationJoint joint = joints[pose.joints.first + nth];
    for (uint depth = 0u; depth < pose.bones.count; depth++) {
        if (joint.bone == NOTHING) break;
        joint.offset = compose(locals[result_of(pose.bones, player, joint.bone)], joint.offset);
        joint.bone = bones[pose.bones.first + joint.bone].parent.bone;
    }
    matrices[result_of(pose.joints, player, nth)] = joint.offset;
}
