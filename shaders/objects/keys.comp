#version 450
// Animation, step 1 of 4: interpolates each player's keys, by appendix C of the glTF 2.0 specification. An invocation
// finds one bone's transform within its parent bone, or one morph weight.

#include "objects/animation.glsl"

layout(set = 1, binding = 0) readonly buffer Leads { float leads[]; };
layout(set = 1, binding = 1) readonly buffer Bones { AnimationBone bones[]; };
layout(set = 1, binding = 2) readonly buffer Curves { AnimationCurve curves[]; };
layout(set = 1, binding = 3) readonly buffer Times { float times[]; };
layout(set = 1, binding = 4) readonly buffer Values { vec4 values[]; };
layout(set = 1, binding = 5) writeonly buffer Locals { Affine locals[]; };
layout(set = 1, binding = 6) writeonly buffer Weights { float weights[]; };

// Closer than this cosine, two rotations are blended linearly.
const float NEARLY_ALIGNED = 0.999;

// The last key that is not after `time`, or else the first: a binary search.
uint key_at(AnimationCurve curve, float time) {
    uint key = 0u;
    for (int bit = findMSB(curve.keys); bit >= 0; bit--) {
        uint later = key | 1u << bit;
        if (later < curve.keys && times[curve.first_time + later] <= time) key = later;
    }
    return key;
}

// The shorter way round, and not yet normalised.
vec4 slerp(vec4 from, vec4 to, float t) {
    float cosine = dot(from, to);
    if (cosine < 0.0) to = -to;
    if (abs(cosine) > NEARLY_ALIGNED) return mix(from, to, t);
    float turns = acos(abs(cosine)) / TAU;
    return from * sine(turns - t * turns) + to * sine(t * turns);
}

vec4 value_at(AnimationCurve curve, float time, bool is_rotation) {
    uint key = key_at(curve, time);
    uint next = min(key + 1u, curve.keys - 1u);
    float start = times[curve.first_time + key];
    float seconds = times[curve.first_time + next] - start;
    float t = seconds > 0.0 ? max(time - start, 0.0) / seconds : 0.0;
    uint first = curve.first_value;

    if (curve.interpolation == INTERPOLATE_STEP) return values[first + key];
    if (curve.interpolation == INTERPOLATE_LINEAR) {
        vec4 from = values[first + key], to = values[first + next];
        return is_rotation ? slerp(from, to, t) : mix(from, to, t);
    }
    // A cubic Hermite spline. Each key has an in-tangent, a value and an out-tangent.
    vec4 tangents = t * (1.0 - t) * ((1.0 - t) * values[first + 3u * key + 2u] - t * values[first + 3u * next]);
    return mix(values[first + 3u * key + 1u], values[first + 3u * next + 1u], ease(0.0, 1.0, t)) + seconds * tangents;
}

// The quaternion may have any length.
mat3 rotation_of(vec4 q) {
    vec3 doubled = 2.0 * q.xyz / max(dot(q, q), 1e-20);
    mat3 axes = mat3(1.0);
    for (int i = 0; i < 3; i++) axes[i] += cross(doubled, cross(q.xyz, axes[i]) + q.w * axes[i]);
    return axes;
}

void main() {
    pose = jobs[own_job()];
    uint each = pose.bones.count + pose.weights.count;
    uint player = invocation_in_job() / each, nth = invocation_in_job() % each;
    if (player >= pose.player_count) return;
    float time = pose.clock + leads[pose.first_player + player];
    if (time >= pose.duration) time -= pose.duration;

    if (nth >= pose.bones.count) {
        nth -= pose.bones.count;
        weights[result_of(pose.weights, player, nth)] = value_at(curves[pose.weights.first + nth], time, false).x;
        return;
    }
    AnimationBone bone = bones[pose.bones.first + nth];
    mat3 turn = rotation_of(value_at(bone.rotation, time, true));
    vec3 scale = value_at(bone.scale, time, false).xyz;
    mat4x3 own = mat4x3(turn[0] * scale.x, turn[1] * scale.y, turn[2] * scale.z,
                        value_at(bone.translation, time, false).xyz);
    locals[result_of(pose.bones, player, nth)] = compose(bone.parent.offset, affine_of(own));
}
