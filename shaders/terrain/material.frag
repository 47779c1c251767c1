#version 450
// Covers the terrain's depth with rock, snow, meadow and beach.

#include "common/ground_cover.glsl"
#include "common/surface_output.glsl"

layout(constant_id = 0) const bool HAS_MAP = false;

layout(set = 1, binding = 0) uniform texture2D map;

layout(location = 0) in vec2 uv;

// Each scale of grain is this many times the last.
const float GRAIN_RATIO = 4.0;
// Metres over which the finest scale repeats.
const float FINEST_GRAIN = 1.0;
const float COARSEST_SCALE = 5.0;
const float BROAD_GRAIN = 1024.0;
const float BOULDER_GRAIN = 64.0;

GroundSurface surface_at(vec3 position) {
    float level = ground_level(position.xz);
    int fine = int(level), coarse = min(fine + 1, int(GROUND_LEVELS) - 1);
    vec4 texel = mix(ground_surface_texel(position.xz, fine), ground_surface_texel(position.xz, coarse),
                     ease(0.45, 1.0, fract(level)));
    return unpack_ground_surface(texel);
}

// `slope` is along the grain's tilted axes.
vec3 bumped(vec3 normal, vec3 slope) {
    slope = slope * mat3(frame.tilt);
    return normalize(normal - slope + normal * dot(slope, normal));
}

// A map's colours are as a screen shows them, which is brighter than any ground reflects.
const float MAP_ALBEDO = 0.42;

// With how much of the ground it covers in alpha. The mip goes by `footprint`, because neighbouring pixels
// may show different hills.
vec4 map_at(vec3 position, float footprint) {
    vec2 at = (vec2(frame.eye_whole.xz) - frame.land.drape.xy + frame.eye_part.xz + position.xz) / frame.land.drape.zw;
    vec2 size = vec2(textureSize(map, 0)), from_edge = min(at, 1.0 - at) * size;
    float mip = log2(max(footprint * size.x / frame.land.drape.z, 1e-3));
    vec4 texel = textureLod(sampler2D(map, trilinear_repeat), clamp(at, 0.5 / size, 1.0 - 0.5 / size), mip);
    return vec4(texel.rgb * MAP_ALBEDO, texel.a * saturate(min(from_edge.x, from_edge.y)));
}

void main() {
    vec3 position = position_at(uv, texelFetch(scene_depth, ivec2(gl_FragCoord.xy), 0).r);
    GroundSurface surface = surface_at(position);
    vec3 tilted = frame.tilted_eye + mat3(frame.tilt) * position;

    // Two neighbouring scales of grain, the finer about a pixel and a half to a texel, cross-faded so that
    // there is detail at every distance.
    float metres = length(position);
    float footprint = metres * frame.pixel_angle
        * inversesqrt(max(abs(dot(surface.normal, position)) / metres, 0.1));
    float scale = clamp(log2(footprint * 0.9 * float(GRAIN_SIZE) / FINEST_GRAIN) / log2(GRAIN_RATIO), 0.0,
                        COARSEST_SCALE);
    float period = FINEST_GRAIN * exp2(floor(scale) * log2(GRAIN_RATIO));
    vec4 fine = grain_at(tilted / period) * sqrt(1.0 - fract(scale))
        + grain_at(tilted / (period * GRAIN_RATIO)) * sqrt(fract(scale));
    // These two keep their sizes, so that crags and borders stay where they are.
    vec4 broad = grain_at(tilted / BROAD_GRAIN);
    vec4 boulders = grain_at(tilted / BOULDER_GRAIN) * ramp(1.5 * BOULDER_GRAIN / float(GRAIN_SIZE), 0.0, footprint);

    // Cliffs get ledges that a map of heights is too coarse for, and snow lies on them.
    float cliff = ease(0.85, 0.6, surface.normal.y)
        * ramp(4.0 * BROAD_GRAIN / float(GRAIN_SIZE), 0.0, footprint);
    surface.normal = bumped(surface.normal, (0.2 * broad.xyz + 0.35 * boulders.xyz) * cliff);

    float canopy = ease(500.0, 1500.0, metres);
    Cover cover = ground_cover(surface, frame.altitude + position.y, broad.w, 0.85 * fine.w + 0.6 * boulders.w, canopy);
    if (HAS_MAP) {
        vec4 mapped = map_at(position, footprint);
        cover = mix_cover(cover, Cover(mapped.rgb * (1.0 + 0.2 * fine.w), 0.9, 0.15), mapped.a);
    }
    vec3 normal = bumped(surface.normal, (fine.xyz + 0.7 * square(cover.relief) * boulders.xyz) * cover.relief * mix(1.0, 0.7, canopy));
    float occlusion = saturate(0.92 + 0.35 * surface.convexity + 0.3 * cliff * broad.w)
        * (1.0 - 0.3 * canopy * surface.forest);
    write_surface(Surface(cover.albedo, occlusion, normal, cover.roughness, SOLID));
}
