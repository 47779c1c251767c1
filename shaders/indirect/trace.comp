#version 450
// Traces a probe: a workgroup for each probe, and an invocation for each direction of its octahedral map. The directions
// are the same every time, so there is no noise to average, and so no lag.

#include "common/land_sketch.glsl"
#include "indirect/probes.glsl"
#include "objects/output.glsl"

layout(local_size_x = PROBE_RAYS) in;
layout(constant_id = 0) const uint RAYS_A_TEXEL = 1u;

layout(set = 1, binding = 0) buffer Probes { Probe probes[]; };
layout(set = 1, binding = 1) readonly buffer Due { uint due[]; };

layout(push_constant) uniform ProbeTracePush {
    uint epoch;
} trace;

// In cells of the first level.
const float REACH = 60.0;
const float SHADOW_BIAS = 0.02;
// A shaded surface is taken to see this share of the sky that the probe sees, and a sunlit one this share of it all.
const float SHADED_OPENNESS = 0.8;
const float SUNLIT_OPENNESS = 0.6;
// The share of the light on open ground that is not the sun's.
const float GROUND_SKYLIGHT = 0.35;

// A probe that sees back faces with this many rays is inside a wall, and counts only where no other does.
const uint ENCLOSING_RAYS = 40u;

// What a ray has found.
struct Sight {
    // As in a side of a probe, but linear.
    vec4 light;
    // Sky light off a shaded surface, which is yet to be multiplied by how much sky the probe sees.
    float shaded;
};

// The direction, times its solid angle.
shared vec3 weights[PROBE_RAYS];
shared vec4 lights[PROBE_RAYS];
shared float shades[PROBE_RAYS];
shared uint back_faces;

// The land is taken for the plane that lies under the probe, `height` metres down.
Sight look(vec3 from, vec3 direction, vec3 ground_normal, float height, out RayHit hit) {
    float spacing = effects.indirect.levels[0].spacing, falling = -dot(direction, ground_normal);
    float to_ground = falling > 0.0 ? height * ground_normal.y / falling : 2.0 * REACH * spacing;
    hit = trace_objects(Ray(from, direction, min(REACH * spacing, to_ground)));
    bool is_ground = !is_hit(hit) && to_ground < REACH * spacing;
    vec3 normal = is_ground ? ground_normal : hit.normal;
    float n_dot_l = dot(normal, frame.key_direction);
    vec3 point = from + direction * hit.metres + normal * SHADOW_BIAS * spacing;
    bool is_sunlit = n_dot_l > 0.0 && !is_blocked(Ray(point, frame.key_direction, REACH * spacing));

    // Sunlit ground is a part of the ambient light already.
    if (is_ground && !is_sunlit) return Sight(vec4(0.0), GROUND_SKYLIGHT);
    if (!is_hit(hit)) return Sight(vec4(0.0, 0.0, 0.0, 1.0), 0.0);
    float grey = luminance(hit.albedo);
    return is_sunlit ? Sight(vec4(hit.albedo * n_dot_l, SUNLIT_OPENNESS * grey), 0.0) : Sight(vec4(0.0), SHADED_OPENNESS * grey);
}

// The cosine-weighted mean of the rays around an axis.
uint gather_side(uint side) {
    vec4 light = vec4(0.0);
    vec2 shaded_total = vec2(0.0), open_total = vec2(0.0);
    for (uint ray = 0u; ray < PROBE_RAYS; ray++) {
        float weight = max(weights[ray][side / 2u] * (side % 2u == 0u ? -1.0 : 1.0), 0.0);
        light += weight * lights[ray];
        shaded_total += weight * vec2(shades[ray], 1.0);
        open_total += length(weights[ray]) * float(weights[ray].y > 0.0) * vec2(lights[ray].a, 1.0);
    }
    light.a += shaded_total.x * sqrt(open_total.x / open_total.y);
    return packUnorm4x8(sqrt(light / shaded_total.y));
}

void main() {
    uint entry = due[gl_WorkGroupID.x], ray = gl_LocalInvocationIndex, level = entry >> 24;
    ivec3 corner = ivec3(entry << 24, entry << 16, entry << 8) >> 24;
    ProbeLevel grid = effects.indirect.levels[level];
    vec3 from = (vec3(corner) - grid.eye_in_cell) * grid.spacing;
    float altitude = surface_altitude(from.xz);
    float height = altitude > NO_GROUND ? frame.altitude + from.y - altitude : 2.0 * REACH * grid.spacing;
    bool is_on_land = has_land() && altitude != 0.0;
    vec3 ground_normal = is_on_land ? ground_surface_at(from.xz).normal : vec3(0.0, 1.0, 0.0);

    if (ray == 0u) back_faces = 0u;
    barrier();

    uint plane = height < 0.0 ? BURIED : NO_PLANE;
    vec2 texel = vec2(ray % PROBE_SIDE, ray / PROBE_SIDE);
    Sight sum = Sight(vec4(0.0), 0.0);
    for (uint nth = 0u; nth < (height < 0.0 ? 0u : RAYS_A_TEXEL); nth++) {
        // Roberts's R2 sequence, from the texel's middle.
        vec2 offset = fract(0.5 + float(nth) * vec2(0.7548777, 0.5698403));
        vec3 direction = decode_direction((texel + offset) / float(PROBE_SIDE));
        RayHit hit;
        Sight sight = look(from, direction, ground_normal, height, hit);
        sum = Sight(sum.light + sight.light, sum.shaded + sight.shaded);
        float cells = -hit.metres * dot(hit.normal, direction) / grid.spacing;
        if (nth == 0u && is_hit(hit)) plane = packSnorm4x8(vec4(hit.normal, cells / FARTHEST_PLANE));
        if (nth == 0u && hit.is_back_face) atomicAdd(back_faces, 1u);
    }
    // A texel's solid angle goes with the cube of its direction's 1-norm.
    vec3 middle = decode_direction((texel + 0.5) / float(PROBE_SIDE));
    float norm = dot(abs(middle), vec3(1.0));
    weights[ray] = middle * norm * square(norm);
    lights[ray] = sum.light / float(RAYS_A_TEXEL);
    shades[ray] = sum.shaded / float(RAYS_A_TEXEL);
    barrier();

    uint slot = probe_slot(level, corner);
    probes[slot].planes[ray] = back_faces < ENCLOSING_RAYS ? plane : ENCLOSED;
    if (ray < 6u) probes[slot].sides[ray] = gather_side(ray);
    if (ray == 0u) probes[slot].key = probe_name(level, corner) << EPOCH_BITS | trace.epoch % (1u << EPOCH_BITS);
}
