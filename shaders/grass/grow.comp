#version 450
// Generates the blades of grass for this frame's indirect draws. Each invocation grows one clump, if it is in view and
// the ground and the objects overhead allow it. After Wohllaib, "Procedural Grass in Ghost of Tsushima", 2021.

#include "common/draw_command.glsl"
#include "common/ground_cover.glsl"
#include "common/hash.glsl"
#include "common/overhead.glsl"
#include "common/shelter.glsl"
#include "common/wind.glsl"
#include "grass/blade.glsl"
#include "grass/output.glsl"

layout(local_size_x = 8, local_size_y = 8) in;

layout(set = 1, binding = 0) writeonly buffer Blades { Blade blades[]; };
layout(set = 1, binding = 1) buffer Draws { DrawCommand draws[]; };

// A `_SPREAD` is the least value of something random, and how much more it may be.

// Clumps. Heights are multiples of the scene's.
const float TUSSOCK_GRAIN = 16.0; // metres
const vec2 COVER_NOISE_WEIGHTS = vec2(0.6, 0.5); // of patches and of tussocks
const vec2 LUSH_NOISE_RANGE = vec2(-0.45, 0.55);
const vec2 LUSH_HEIGHTS = vec2(0.38, 1.5);
const vec2 CLUMP_HEIGHT_SPREAD = vec2(0.7, 0.6);
const vec2 CLUMP_BRIGHTNESS_SPREAD = vec2(0.85, 0.3);
const vec2 TURF_NEEDED_SPREAD = vec2(0.25, 0.5);
const float TURF_ALLOWANCE = 0.2;
// Grass thins out over this range of shelter from trees, in patches.
const vec2 SHADED_OUT = vec2(0.15, 0.65);
const float SHADED_OUT_BY_TUSSOCKS = 0.5;
const float TALLEST = 3.0;
const float SHORTEST_METRES = 0.02;
const float WIDEST_METRES = 0.3; // a radius
const float RADIUS_PER_SPACING = 0.7;
// Each clump shrinks away at a distance of its own, so that no circle shows where a scatter ends.
const float EARLIEST_END = 0.55; // of the scatter's range
const float SHRINK_START = 0.75; // of the clump's own end

// Under an object, grass keeps a gap, and fills only a share of the rest. One that is buried does not count.
const float OVERHEAD_GAP_METRES = 0.08;
const float OVERHEAD_SHARE = 0.6;
const float BURIED_METRES = 0.6;

// Blades. Heights are multiples of the clump's, and leans of their own height.
const float HALF_WIDTH_METRES = 0.0036;
const float WIDENING = 10.0; // over the whole range
const float LEAST_HALF_WIDTH_PIXELS = 0.55;
const float ROOT_DEPTH_METRES = 0.02;
const vec2 BLADE_HEIGHT_SPREAD = vec2(0.5, 0.8);
const vec2 SPLAY_SPREAD = vec2(0.1, 0.75);
const vec2 FLEXIBILITY_SPREAD = vec2(0.6, 0.6);
const float HEADING_JITTER_TURNS = 0.2;
const float GREEN_SHARE = 0.9;
const vec3 DRY_ALBEDO = STRAW;

// Flowers. Fireweed grows where a noise is high, and the others where it is low.
const float FLOWER_CHANCE = 0.05;
const float LEAST_FLOWER_CHANCE = 0.002;
const vec2 FIREWEED_NOISE_RANGE = vec2(0.3, 0.6);
const vec2 OTHER_FLOWER_NOISE_RANGE = vec2(-0.1, -0.5);
const vec2 FLOWER_HEIGHT_SPREAD = vec2(1.5, 0.4);
const float FLOWER_FLEXIBILITY = 0.3;

struct Clump {
    vec3 root;
    vec3 normal;
    vec3 albedo;
    float height;
    // The chance that a blade bears a flower, and the kind.
    vec2 flower;
};

float vary(vec2 spread, float random) { return spread.x + spread.y * random; }

vec2 flower_at(vec4 patches, float forest) {
    vec2 flower = patches.y > 0.0
        ? vec2(FLOWER_CHANCE * ease(FIREWEED_NOISE_RANGE.x, FIREWEED_NOISE_RANGE.y, patches.y), FIREWEED)
        : vec2(FLOWER_CHANCE * ease(OTHER_FLOWER_NOISE_RANGE.x, OTHER_FLOWER_NOISE_RANGE.y, patches.y),
               patches.z > 0.0 ? float(YARROW) : float(ARNICA));
    flower.x *= grass.flowers * (1.0 - forest);
    return flower;
}

Clump clump_at(vec3 root, vec3 random) {
    GroundSurface surface = unpack_ground_surface(ground_surface_texel(root.xz, int(ground_level(root.xz))));
    vec3 tilted = frame.tilted_eye + mat3(frame.tilt) * root;
    vec4 patches = grain_at(tilted / BOULDER_GRAIN);
    vec4 tussocks = grain_at(tilted / TUSSOCK_GRAIN);
    float fine = COVER_NOISE_WEIGHTS.x * patches.w + COVER_NOISE_WEIGHTS.y * tussocks.w;
    Cover cover = ground_cover(surface, frame.altitude + root.y, grain_at(tilted / BROAD_GRAIN).w, fine, 0.0);

    float lushness = ease(LUSH_NOISE_RANGE.x, LUSH_NOISE_RANGE.y, patches.x + tussocks.w);
    float size = mix(LUSH_HEIGHTS.x, LUSH_HEIGHTS.y, lushness) * vary(CLUMP_HEIGHT_SPREAD, square(random.x));
    float shelter = shelter_at(root.xz, surface.forest, grass.tree_density);
    float takes_root = step(vary(TURF_NEEDED_SPREAD, random.y), cover.turf + TURF_ALLOWANCE)
        * step(ease(SHADED_OUT, shelter + SHADED_OUT_BY_TUSSOCKS * tussocks.w * shelter), random.z);
    float height = grass.height * size * sqrt(saturate(cover.turf)) * takes_root;
    vec3 albedo = cover.albedo * vary(CLUMP_BRIGHTNESS_SPREAD, random.z);
    return Clump(root, surface.normal, albedo, height, flower_at(patches, surface.forest));
}

// How far the wind bends a blade, in its heights. Ripples run through the gusts, and a longer wave warps their fronts.
vec2 wind_bend(vec2 place, float flutter, float seconds_ago) {
    // The wavelength, direction and speed of each, as `wind_phase` takes them.
    const float WARP_METRES = 13.0, RIPPLE_METRES = 5.0;
    const vec2 WARP_VEER = vec2(0.5, 0.87), RIPPLE_VEER = vec2(0.98, -0.2);
    const float WARP_PACE = 0.2, RIPPLE_PACE = 0.45;
    const float WARP_RADIANS = 1.3;
    const vec2 RIPPLE_BEND = vec2(0.75, 0.55); // the mean, and the swing
    const float SATURATING_SPEED_SQUARED = 90.0; // (m/s)^2

    float warp = WARP_RADIANS * sine(wind_phase(place, WARP_METRES, WARP_VEER, WARP_PACE, seconds_ago));
    float phase = wind_phase(place, RIPPLE_METRES, RIPPLE_VEER, RIPPLE_PACE, seconds_ago);
    float ripple = sine(phase + (warp + flutter) / TAU);
    vec2 steady = frame.wind * inversesqrt(dot(frame.wind, frame.wind) + SATURATING_SPEED_SQUARED);
    return steady * gust_at(place, seconds_ago) * (RIPPLE_BEND.x + RIPPLE_BEND.y * ripple);
}

// Adds a clump's blades to the near or the far draw, and returns the index of the first.
uint allocate_blades(float metres) {
    uint list = metres < grass.range / float(1u << (GRASS_SCATTERS - 1u)) ? NEAR_BLADES : FAR_BLADES;
    uint indices = list == NEAR_BLADES ? 9u : 3u;
    return list * grass.first_far_blade + atomicAdd(draws[list].index_count, CLUMP_BLADES * indices) / indices;
}

void grow(Clump clump, uint bits, float metres, float spacing) {
    const float FLUTTER_RADIANS = 1.2; // each clump's own shift of the ripples' phase
    uint first = allocate_blades(metres);
    float flutter = FLUTTER_RADIANS * random1(bits);
    vec2 wind = wind_bend(clump.root.xz, flutter, 0.0);
    vec2 previous_wind = wind_bend(clump.root.xz, flutter, frame.time_step);
    float half_width = max(HALF_WIDTH_METRES * (1.0 + WIDENING * metres / grass.range),
                           LEAST_HALF_WIDTH_PIXELS * metres * frame.pixel_angle);
    float contrast = blade_contrast(metres);

    for (uint i = 0u; i < CLUMP_BLADES; i++) {
        bits = hash(bits);
        vec4 random = random4(bits);
        vec4 more = random4(hash(~bits));
        bool is_flower = more.x < clump.flower.x * contrast - LEAST_FLOWER_CHANCE;

        // Blades splay from the middle of their clump.
        vec2 outwards = circle(random.x);
        vec2 offset = outwards * random.y * min(RADIUS_PER_SPACING * spacing, WIDEST_METRES);
        vec3 root = clump.root + vec3(offset.x, -ROOT_DEPTH_METRES - dot(offset, clump.normal.xz), offset.y);
        float height = clump.height
            * (is_flower ? vary(FLOWER_HEIGHT_SPREAD, random.z) : vary(BLADE_HEIGHT_SPREAD, square(random.z)));
        float flexibility = is_flower ? FLOWER_FLEXIBILITY : vary(FLEXIBILITY_SPREAD, more.y);
        vec2 lean = (outwards * vary(SPLAY_SPREAD, random.w) + wind) * flexibility;
        float heading = fract(random.x + HEADING_JITTER_TURNS * (more.w - 0.5));
        vec3 albedo = mix(clump.albedo, DRY_ALBEDO, contrast * step(GREEN_SHARE, more.z))
            * (1.0 + 0.5 * contrast * (more.w - 0.5));

        blades[first + i] = Blade(
            root,
            packUnorm4x8(vec4(sqrt(albedo), is_flower ? clump.flower.y / 255.0 : 0.0)),
            packUnorm4x8(vec4(clump.normal.xz * 0.5 + 0.5, contrast, heading)),
            packHalf2x16(lean * height),
            packHalf2x16(vec2(height * inversesqrt(1.0 + dot(lean, lean)), half_width)),
            packHalf2x16((wind - previous_wind) * flexibility * height));
    }
}

void main() {
    const uint SCATTER_SALT = 977u;
    int scatter = int(gl_GlobalInvocationID.z);
    if (any(greaterThanEqual(ivec2(gl_GlobalInvocationID.xy), ivec2(grass.cells_across)))) return;
    ivec2 cell = (grass.eye_cell >> scatter) + ivec2(gl_GlobalInvocationID.xy) - grass.cells_across / 2;
    uint bits = hash(cell, frame.land.seed + uint(scatter) * SCATTER_SALT);
    vec2 place = vec2((cell << scatter) - grass.eye_cell) + random2(bits) * float(1 << scatter);
    place = (place - grass.eye_in_cell) * grass.cell_metres;
    vec3 root = vec3(place.x, ground_height(place) - frame.altitude, place.y);
    bits = hash(bits);
    vec4 random = random4(bits);

    // Cull by distance, and by a sphere around the tallest clump that could stand here.
    float metres = length(root);
    float end = grass.range / float(1 << (int(GRASS_SCATTERS) - 1 - scatter)) * mix(EARLIEST_END, 1.0, random.w);
    float tallest = TALLEST * grass.height;
    vec3 middle = root + vec3(0.0, 0.4 * tallest, 0.0);
    if (metres >= end || !is_in_view(CAMERA_VIEW, middle, vec3(0.0), 0.6 * tallest + WIDEST_METRES)) return;

    Clump clump = clump_at(root, random.xyz);
    float room = OVERHEAD_SHARE * (clearance_at(grass.overhead_map, root, BURIED_METRES) - OVERHEAD_GAP_METRES);
    clump.height = min(clump.height, room) * ease(end, SHRINK_START * end, metres);
    if (clump.height > SHORTEST_METRES) grow(clump, hash(bits), metres, grass.cell_metres * float(1 << scatter));
}
