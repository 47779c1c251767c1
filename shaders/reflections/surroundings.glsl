// Traces a reflected ray through the world, on screen or not: the objects' BVH, the land with its forest, and the sky.
#include "common/land_sketch.glsl"
#include "common/lighting.glsl"
#include "objects/output.glsl"

// From 1 on the smoothest surface to 0 on the roughest that is traced.
float traced_share(float roughness) {
    const float FADE_START = 0.65;
    return ramp(effects.reflections.roughest, FADE_START * effects.reflections.roughest - 1e-3, roughness);
}

// The mirror direction, scattered over the specular lobe. TAA averages the frames' samples.
vec3 scattered_reflection(vec3 normal, vec3 to_eye, float roughness, float noise) {
    vec2 around = circle(noise) * square(roughness) * fract(noise * 17.0);
    vec3 side = unit(cross(normal, to_eye));
    vec3 direction = reflect(-to_eye, unit(normal + side * around.x + cross(normal, side) * around.y));
    return direction - 2.0 * min(dot(direction, normal), 0.0) * normal;
}

// The forest is a layer on the land, with a ragged top.
RayHit trace_land(Ray ray, float noise) {
    const uint STEPS = 14u;
    const float FIRST_METRES = 3.0, GROWTH = 1.7, FOREST_METRES = 20.0, CROWN_GRAIN = 40.0;
    RayHit hit = RayHit(ray.reach, vec3(0.0), vec3(0.0), false);
    float metres = FIRST_METRES * mix(1.0, GROWTH, noise);
    for (uint nth = 0u; nth < (has_land() ? STEPS : 0u); nth++, metres *= GROWTH) {
        if (metres > ray.reach) break;
        vec3 at = ray.from + ray.direction * metres;
        GroundSurface ground = ground_surface_at(at.xz);
        float altitude = surface_altitude(at.xz);
        float crowns = 1.0 + grain_at(vec3(frame.wrapped_eye.xz + at.xz, 0.0) / CROWN_GRAIN).w;
        float forest = effects.trees.range > 0.0 ? FOREST_METRES * ground.forest * crowns : 0.0;
        if (frame.altitude + at.y > altitude + forest) continue;
        return RayHit(metres, ground.normal, sketched_albedo(ground, altitude), false);
    }
    return hit;
}

vec3 surroundings(vec3 position, vec3 normal, vec3 direction, float noise) {
    // The traced objects are coarse, so rays start this share of the distance to the near plane off their surface.
    const float BIAS = 0.5;
    const float SKY_SEEN = 0.7, HAZE_METRES = 9000.0;
    float bias = BIAS * min(frame.near, 0.1) / frame.air, reach = VIEW_RANGE / frame.air;
    Ray ray = Ray(position + normal * bias, direction, reach);
    RayHit hit = trace_objects(ray);
    RayHit land = trace_land(Ray(ray.from, direction, hit.metres), noise);
    if (is_hit(land)) hit = land;
    if (!is_hit(hit)) return open_sky(direction);

    vec3 at = ray.from + direction * hit.metres + hit.normal * bias;
    float sun = saturate(dot(hit.normal, frame.key_direction));
    if (sun > 0.0 && !is_hit(land) && is_blocked(Ray(at, frame.key_direction, reach))) sun = 0.0;
    vec3 key = key_light(frame.altitude + at.y) * sun * distant_visibility(at, bias, noise);
    vec3 light = hit.albedo * (key / PI + SKY_SEEN * ambient_light(hit.normal));
    return mix(sky_radiance(direction), light, exp(-hit.metres * frame.air / HAZE_METRES));
}
