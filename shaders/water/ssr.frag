#version 450
// The second pass of the screen-space reflections (SSR): writes what a flat sea reflects, and the bed under it.
// Where `ssr_project.comp` found no pixel, the reflected ray is marched through the ground map, which also has the
// mountains that are off the screen or hidden.

#include "common/ground_cover.glsl"
#include "common/lighting.glsl"
#include "water/ssr.glsl"
#include "water/waves.glsl"

layout(constant_id = 0) const uint STEPS = 16u;

layout(set = 1, binding = 0) readonly buffer Sources { uint sources[]; };

layout(location = 0) in vec2 uv;
// Alpha is 0 for the sky. Otherwise it is 1, and more by `NEARNESS_ALPHA` the nearer the thing is to the water.
layout(location = 0) out vec4 mirrored;
// The bed's radiance, and its depth in metres.
layout(location = 1) out vec4 bed;

// The march takes steps that grow geometrically, and then bisects the last. Lengths are in metres.
const float FIRST_STEP = 30.0;
const float FIRST_STEP_PER_METRE = 0.02; // of distance from the eye
const float FARTHEST = 12000.0;
const vec2 PEAK_MARGIN = vec2(1.2, 100.0); // a factor and an offset, from the scene's `peaks` to the march's ceiling
const int BISECTIONS = 3;
// The sine of an elevation. Rays a little above the horizon are kept, because waves distort the lookup that far.
const float HIGHEST_RAY = 0.1;

// Land that the march finds is shaded coarsely.
const float SHADOW_LIFT = 30.0;
const float ABOVE_SHORE = 2.0;

const float DEEPEST = 60.0;
// Up to these heights above the sea, a pixel's colour and its depth count as the bed's. Waves wash over it.
const float COLOR_AWASH = 0.2;
const float DEPTH_AWASH = 0.8;
// The share of the key light on a bed that is guessed.
const float BED_KEY_SHARE = 0.1;
const float LEAST_TRANSMITTANCE = 0.05;

bool is_under_ground(vec3 position) {
    int level = int(ground_level(position.xz));
    return frame.altitude + position.y
        < ground_texel(frame.eye_whole.xz + ivec2(position.xz) + (1 << level) / 2, level);
}

vec3 shade_land(vec3 position) {
    GroundSurface surface = unpack_ground_surface(ground_surface_texel(position.xz, int(ground_level(position.xz))));
    float altitude = frame.altitude + position.y;
    float sun = saturate(dot(surface.normal, frame.key_direction)) * distant_visibility(position, SHADOW_LIFT, 0.0);
    vec3 light = key_light(altitude) * sun / PI + ambient_light(surface.normal);
    return ground_cover(surface, max(altitude, ABOVE_SHORE), 0.0, 0.0, 1.0).albedo * light;
}

// Metres to the land, or 0.
float march(vec3 start, vec3 direction) {
    float reach = min(FARTHEST, (PEAK_MARGIN.x * frame.land.peaks + PEAK_MARGIN.y) / max(direction.y, 1e-3));
    float first = FIRST_STEP + FIRST_STEP_PER_METRE * length(start);
    float growth = pow(max(reach / first, 2.0), 1.0 / float(STEPS));
    float near = 0.0;
    float far = first * pow(growth, dither(gl_FragCoord.xy));
    bool has_hit = false;
    for (uint i = 0u; i < STEPS; i++) {
        has_hit = is_under_ground(start + direction * far);
        if (has_hit) break;
        near = far;
        far *= growth;
    }
    if (!has_hit) return 0.0;
    for (int i = 0; i < BISECTIONS; i++) {
        float middle = 0.5 * (near + far);
        if (is_under_ground(start + direction * middle)) far = middle;
        else near = middle;
    }
    return far;
}

// Where something stands in front of the sea, the bed is guessed, or refraction would smear that thing into the water.
vec4 bed_at(vec3 on_sea) {
    uvec2 pixel = uvec2(uv * frame.render_size);
    vec3 seen = position_at_pixel(pixel);
    float depth = -frame.altitude - seen.y;
    float map_depth = clamp(-ground_height(on_sea.xz), 0.0, DEEPEST);
    vec3 guess = 0.5 * SHINGLE * pow(SEA_TRANSMITTANCE, vec3(map_depth))
        * (ambient_light(vec3(0.0, 1.0, 0.0)) + BED_KEY_SHARE * key_light(0.0) * saturate(frame.key_direction.y));
    if (length(seen) > VIEW_RANGE) return vec4(0.0, 0.0, 0.0, DEEPEST);
    return vec4(depth > -COLOR_AWASH ? texelFetch(scene_color, ivec2(pixel), 0).rgb : guess,
                depth > -DEPTH_AWASH ? min(depth, DEEPEST) : map_depth);
}

// Filtered over the pixels of its SSR texel, or a white trim would flicker as the jitter picks one after another.
vec3 source_color(uvec2 pixel) {
    vec2 texel = floor((vec2(pixel) + 0.5) / frame.render_size * vec2(ssr.size));
    return textureLod(sampler2D(scene_color, linear_clamp), (texel + 0.5) / vec2(ssr.size), 0.0).rgb;
}

// Adds the aerial perspective between the sea and the land. That between the eye and the sea is added later.
vec3 through_haze(vec3 radiance, vec3 position, float to_sea, float sea_to_land) {
    vec4 clip = project(CAMERA_VIEW, position);
    vec2 at = clip.xy / max(clip.w, 1e-3) * 0.5 + 0.5;
    vec4 whole_way = aerial_perspective(at, to_sea + sea_to_land);
    vec4 first_leg = aerial_perspective(at, to_sea);
    return (radiance * (1.0 - whole_way.a) + max(whole_way.rgb - first_leg.rgb, 0.0))
        / max(1.0 - first_leg.a, LEAST_TRANSMITTANCE);
}

void main() {
    vec3 ray = normalize(view_ray(uv));
    mirrored = vec4(0.0);
    bed = vec4(0.0, 0.0, 0.0, DEEPEST);
    if (ray.y > HIGHEST_RAY) return;
    float to_sea = min(max(frame.altitude, 0.1) / max(-ray.y, 1e-4), VIEW_RANGE);
    vec3 on_sea = ray * to_sea;
    vec3 reflected = vec3(ray.x, abs(ray.y), ray.z);
    bed = bed_at(on_sea);

    uint source = sources[uint(gl_FragCoord.y) * ssr.size.x + uint(gl_FragCoord.x)];
    float sea_to_land;
    vec3 land;
    if (source != 0u) {
        uvec2 pixel = min(unpack_source(source), uvec2(frame.render_size) - 1u);
        sea_to_land = max(length(mirrored_in_sea(position_at_pixel(pixel))) - to_sea, 0.0);
        land = source_color(pixel);
    } else {
        sea_to_land = effects.terrain.is_drawn == 1u ? march(on_sea, reflected) : 0.0;
        if (sea_to_land == 0.0) return;
        land = shade_land(on_sea + reflected * sea_to_land);
    }
    mirrored = vec4(through_haze(land, on_sea + reflected * sea_to_land, to_sea, sea_to_land),
                    1.0 + NEARNESS_ALPHA * to_sea / (to_sea + sea_to_land));
}
