#version 450
// What a flat sea would mirror. The reflected ray is marched through the picture, which has the trees and
// houses, and through the ground map, which has the mountains that are off the screen or hidden.

#include "common/ground_cover.glsl"
#include "common/lighting.glsl"
#include "common/shadow.glsl"

layout(constant_id = 0) const uint STEPS = 16u;

layout(push_constant) uniform MirrorPush { uint has_terrain; } mirror;

layout(location = 0) in vec2 uv;
layout(location = 0) out vec4 color;

const float NEAREST = 4.0;
const float FARTHEST = 12000.0;
const int REFINEMENTS = 3;

// The point on the screen, and how far behind the surface there it is, as a share of its own depth.
vec3 on_screen(vec3 position) {
    vec4 clip = project(CAMERA_VIEW, position);
    vec2 at = clip.xy / max(clip.w, 1e-3) * 0.5 + 0.5;
    float depth = texelFetch(scene_depth, ivec2(clamp(at, 0.0, 0.9999) * frame.render_size), 0).r;
    return vec3(at, is_on_screen(at) ? 1.0 - depth_to_metres(depth) / max(clip.w, 1e-3) : -1.0);
}

bool is_under_ground(vec3 position) {
    int level = int(ground_level(position.xz));
    return frame.altitude + position.y
        < ground_texel(frame.eye_whole.xz + ivec2(position.xz) + (1 << level) / 2, level);
}

// What the picture shows is taken to be about as thick as the step that reached it.
bool is_blocked(vec3 position, float stride) {
    float behind = on_screen(position).z;
    return (mirror.has_terrain == 1u && is_under_ground(position))
        || (behind > 0.0 && behind * length(position) < 1.5 * stride + 4.0);
}

vec3 unseen_land(vec3 position) {
    GroundSurface surface = unpack_ground_surface(
        ground_surface_texel(position.xz, int(ground_level(position.xz))));
    float altitude = frame.altitude + position.y;
    float sun = saturate(dot(surface.normal, frame.key_direction))
        * mountain_light(position + vec3(0.0, 30.0, 0.0), 0.0);
    vec3 light = key_light(altitude) * sun * cloud_light(position) / PI + ambient_light(surface.normal);
    return ground_cover(surface, max(altitude, 2.0), 0.0, 0.0, 1.0).albedo * light;
}

void main() {
    vec3 ray = normalize(view_ray(uv));
    color = vec4(0.0);
    // Rays a little above the horizon are kept: waves reach for them.
    float to_sea = min(max(frame.altitude, 0.1) / max(-ray.y, 1e-4), VIEW_RANGE);
    vec3 start = ray * to_sea, bounced = vec3(ray.x, abs(ray.y), ray.z);
    if (ray.y > 0.1) return;

    float reach = min(FARTHEST, (1.2 * frame.land.peaks + 100.0) / max(bounced.y, 1e-3));
    float first = NEAREST + 0.02 * to_sea, growth = pow(max(reach / first, 2.0), 1.0 / float(STEPS));
    float near = 0.0, far = first * pow(growth, dither(gl_FragCoord.xy));
    uint taken = 0u;
    for (; taken < STEPS && !is_blocked(start + bounced * far, far - near); taken++) {
        near = far;
        far *= growth;
    }
    if (taken == STEPS) return;

    float stride = far - near;
    for (int i = 0; i < REFINEMENTS; i++) {
        float middle = 0.5 * (near + far);
        if (is_blocked(start + bounced * middle, stride)) far = middle;
        else near = middle;
    }

    vec3 hit = start + bounced * far, seen = on_screen(hit);
    float trust = step(abs(seen.z) * length(hit), 1.5 * stride + 30.0) * ramp(0.0, 0.04, seen.y)
        * step(-0.99, seen.z);
    vec3 land = mix(unseen_land(hit), textureLod(sampler2D(scene_color, linear_clamp), seen.xy, 0.0).rgb,
                    trust);

    // The haze as far as the sea is added later, over the water.
    vec4 whole_way = haze_between(seen.xy, to_sea + far), to_water = haze_between(seen.xy, to_sea);
    color = vec4((land * (1.0 - whole_way.a) + max(whole_way.rgb - to_water.rgb, 0.0))
                     / max(1.0 - to_water.a, 0.05),
                 1.0);
}
