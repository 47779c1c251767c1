#version 450
// Animation, step 4 of 4: morph targets and linear blend skinning. An invocation poses one vertex for one player, once
// for all the passes that will draw it.

#include "objects/animation.glsl"

// Its influences and its deltas end where those of the next begin.
struct RestVertex {
    vec3 position;
    // These two are SNORM, of 8 and of 16 bits.
    uint tangent;
    uvec2 normal;
    uint first_influence;
    uint first_delta;
};

struct TargetDelta {
    vec3 position;
    uint target;
    vec4 normal;
    vec4 tangent;
};

layout(set = 1, binding = 0) readonly buffer Rest { RestVertex rest[]; };
// A joint in the low half, and a UNORM weight in the high one.
layout(set = 1, binding = 1) readonly buffer Influences { uint influences[]; };
layout(set = 1, binding = 2) readonly buffer Deltas { TargetDelta deltas[]; };
layout(set = 1, binding = 3) readonly buffer Matrices { Affine matrices[]; };
layout(set = 1, binding = 4) readonly buffer Weights { float weights[]; };
layout(set = 1, binding = 5) buffer Posed { PosedVertex posed[]; };
// 1 if the last frame's vertices are there.
layout(push_constant) uniform SkinPush { uint has_history; } skinning;

mat4x3 blended_joints(uint player, uint first, uint end) {
    mat3x4 sum = mat3x4(0.0);
    float total = 0.0;
    for (uint i = first; i < end; i++) {
        float weight = float(influences[i] >> 16);
        sum += weight * rows_of(matrices[result_of(pose.joints, player, pose.first_joint + (influences[i] & 0xffffu))]);
        total += weight;
    }
    return transpose(sum / total);
}

void main() {
    pose = jobs[own_job()];
    uint player = invocation_in_job() / pose.vertices.count, nth = invocation_in_job() % pose.vertices.count;
    if (player >= pose.player_count) return;
    RestVertex own = rest[pose.vertices.first + nth], next = rest[pose.vertices.first + nth + 1u];
    vec3 position = own.position;
    vec3 normal = vec3(unpackSnorm2x16(own.normal.x), unpackSnorm2x16(own.normal.y).x);
    vec3 tangent = unpackSnorm4x8(own.tangent).xyz;

    for (uint i = own.first_delta; i < next.first_delta; i++) {
        float weight = weights[result_of(pose.weights, player, pose.first_weight + deltas[i].target)];
        position += weight * deltas[i].position;
        normal += weight * deltas[i].normal.xyz;
        tangent += weight * deltas[i].tangent.xyz;
    }
    if (pose.first_joint != NOTHING) {
        mat4x3 skin = blended_joints(player, own.first_influence, next.first_influence);
        position = skin * vec4(position, 1.0);
        normal = turned_normal(normal, mat3(skin));
        tangent = mat3(skin) * tangent;
    }

    uint result = result_of(pose.vertices, player, nth);
    vec3 moved = skinning.has_history == 1u ? position - position_of(posed[result]) : vec3(0.0);
    posed[result] = pack_posed(position, normal, tangent, moved);
}
