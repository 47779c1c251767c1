// Ray marching through the cloud layer, with steps that grow with distance and skip empty space.
#include "clouds/layer.glsl"
#include "clouds/scattering.glsl"
#include "sky/output.glsl"

// The envelope never grows by 1 in less than this many metres, which says how far it is safe to skip.
const float SKIP_METRES = 650.0;
// Steps are even within this distance, and grow in proportion beyond it.
const float EVEN_METRES = 1500.0;
// How far inside a cloud it has become dense.
const float SKIN = 0.14;
// The distances over which clouds fade out.
const vec2 FADE_METRES = vec2(VIEW_RANGE, 0.7 * VIEW_RANGE);

// Less light gathers in the creases between curls than on their tops.
const vec2 CURL_BRIGHTNESS = vec2(0.72, 1.12);
// An underside is half hidden from the light above by this much of the shape, and gets this share of it when wholly so.
const float HALVING_BULK = 0.1;
const float SEEPING_SHARE = 0.5;
// Heights above the base over which a point becomes an underside.
const vec2 UNDERSIDE_METRES = vec2(600.0, 280.0);
// How much of the ground's light an underside gives back.
const float GROUND_SHARE = 0.3;
// The ambient light's gain by day and by night, and the sines of the sun's elevation between them.
const vec2 AMBIENT_BY_NIGHT = vec2(0.7, 0.3);
const vec2 NIGHTFALL_SINES = vec2(0.12, -0.03);

struct CloudRay {
    // Premultiplied by opacity, which is in alpha.
    vec4 color;
    // The depth span: metres between which most of the opacity is gathered.
    vec2 span;
    // The points along it at which the cloud's shape was sampled. Only the `cloud-steps` view reads this.
    uint steps_taken;
};

// A sample towards the key light.
struct LightTap {
    float metres_away;
    // The length of the path that it stands for.
    float metres_long;
    // Stands in for the finer noise, which is not read.
    float erosion;
};

float tap_density(LightTap tap, vec3 point, Weather local, out float lumps) {
    point += frame.key_direction * tap.metres_away;
    lumps = lumps_at(point);
    return density_of(shape(point, local, lumps) - tap.erosion);
}

// The point itself, two close taps for the lumps' own shade, and a far one for the cloud's bulk. `lumps_ahead` is
// what the close taps found.
float optical_depth_to_light(vec3 point, Weather local, float density, out vec2 lumps_ahead) {
    const float OWN_METRES = 22.0;
    const LightTap NEAR = LightTap(60.0, 110.0, 0.35 * CURL_DEPTH);
    const LightTap MIDDLE = LightTap(260.0, 220.0, 0.5 * CURL_DEPTH);
    const LightTap FAR = LightTap(800.0, 500.0, 0.5 * LUMP_DEPTH);
    const float BULK_SHARPNESS = 3.0;

    vec3 far = point + frame.key_direction * FAR.metres_away;
    float bulk = saturate(BULK_SHARPNESS * (envelope(far, weather_at(far)) - FAR.erosion));
    float dense_metres = OWN_METRES * density + NEAR.metres_long * tap_density(NEAR, point, local, lumps_ahead.x)
        + MIDDLE.metres_long * tap_density(MIDDLE, point, local, lumps_ahead.y) + FAR.metres_long * bulk;
    return EXTINCTION * dense_metres;
}

// How much brighter a part of the underside is than the rest. Its vaults are nearer the light than what hangs from it,
// and light seeps into the side of a lump that faces the sun.
float underside_relief(vec3 point, float lumps, vec2 lumps_ahead, float curls) {
    const float MEAN_METRES = 150.0, METRES_PER_STOP = 170.0, STOPS_BY_CURLS = 1.1, MOST_STOPS = 1.3;
    const vec2 STOPS_BY_FACING = vec2(4.0, 1.2);
    float stops = (point.y - MEAN_METRES) / METRES_PER_STOP + dot(STOPS_BY_FACING, lumps - lumps_ahead)
        - STOPS_BY_CURLS * (curls - MEAN_CURL);
    return exp2(clamp(stops, -MOST_STOPS, MOST_STOPS));
}

// The in-scattering at a point, of the key light, the sky and the ground.
vec3 cloud_radiance(vec3 point, Weather local, float density, float lumps, float curls, vec2 phases) {
    vec2 lumps_ahead;
    float optical_depth = optical_depth_to_light(point, local, density, lumps_ahead);
    float bulk = max(envelope(point, local) - LUMP_DEPTH * (1.0 - lumps), 0.0);
    float covered = ease(UNDERSIDE_METRES, point.y) * bulk / (bulk + HALVING_BULK);
    float crease = mix_range(CURL_BRIGHTNESS, curls);
    float seeping = SEEPING_SHARE * underside_relief(point, lumps, lumps_ahead, curls);
    float openness = mix(crease, seeping, covered);

    float scattered = crease * direct_scattering(phases, optical_depth) + openness * diffusion(optical_depth);
    vec3 sky = ambient_light(vec3(0.0, 1.0, 0.0)), ground = ambient_light(vec3(0.0, -1.0, 0.0));
    vec3 ambient = openness * sky + covered * GROUND_SHARE * ground;
    float night = ramp(NIGHTFALL_SINES, frame.sun_direction.y);
    return key_light(effects.clouds.base + point.y) * scattered + mix_range(AMBIENT_BY_NIGHT, night) * ambient;
}

// The distances at which a ray enters and leaves the layer. It misses unless the first is the smaller.
vec2 layer_interval(vec3 origin, vec3 direction, float limit) {
    float climb = abs(direction.y) < 1e-5 ? 1e-5 : direction.y;
    vec2 planes = (vec2(0.0, clouds.thickness) - origin.y) / climb;
    return vec2(max(min(planes.x, planes.y), 0.0), min(max(planes.x, planes.y), min(limit, VIEW_RANGE)));
}

// Each step multiplies `reach`, the distance from a point EVEN_METRES behind the eye, by 2^octaves. This is how many
// whole steps fit in the empty space around a point. Skipping only whole ones keeps the ray's jitter.
float empty_steps(vec3 point, Weather local, float reach, float octaves) {
    float empty_metres = max(-envelope(point, local), 0.0) * SKIP_METRES;
    // `log2(1.0)` may come out a little below zero.
    return max(floor(log2(1.0 + empty_metres / reach) / octaves), 0.0);
}

// A long step lands deep in a cloud, but the eye sees its skin. This is the share of the step that went past the skin.
float overshoot(float was_inside, float inside) {
    return saturate((inside - SKIN) / max(inside - min(was_inside, SKIN), 1e-3)) * float(was_inside < SKIN);
}

// `moments` holds the mean of the distance and of its square, weighted by opacity.
vec2 depth_span(vec2 moments) {
    const float DEVIATIONS = 1.7;
    const float MARGIN_SHARE = 0.02, MARGIN_METRES = 20.0;
    float deviation = sqrt(max(moments.y - square(moments.x), 0.0));
    float spread = DEVIATIONS * deviation + MARGIN_SHARE * moments.x + MARGIN_METRES;
    return moments.x + vec2(-spread, spread);
}

// `altitude` is where the ray starts, straight above or below the eye. `noise` jitters the steps.
CloudRay march_clouds(float altitude, vec3 direction, float limit, uint steps, float noise) {
    vec3 origin = vec3(effects.clouds.eye_uv.x * CLOUD_PERIOD, altitude - effects.clouds.base,
                       effects.clouds.eye_uv.y * CLOUD_PERIOD);
    vec2 interval = layer_interval(origin, direction, limit);
    if (interval.x >= interval.y) return CloudRay(vec4(0.0), vec2(0.0), 0u);

    float start = interval.x + EVEN_METRES, end = interval.y + EVEN_METRES;
    // The lower bound keeps a step from rounding to nothing.
    float octaves = max(log2(end / start) / float(steps), 1e-4);
    float growth = exp2(octaves);
    float reach = start * exp2(octaves * noise);
    vec2 phases = cloud_phases(dot(direction, frame.key_direction));

    vec3 light = vec3(0.0);
    vec2 moments = vec2(0.0);
    float transmittance = 1.0;
    float inside = 0.0;
    uint steps_taken = 0u;
    for (uint lit = 0u; lit < steps && reach < end && transmittance > OPAQUE; lit++) {
        // Cheap, unlit samples find the next point in a cloud.
        vec3 point;
        Weather local;
        float was_inside;
        float metres;
        float lumps;
        for (uint tried = 0u; tried < steps; tried++) {
            was_inside = inside;
            metres = reach - EVEN_METRES;
            point = origin + direction * metres;
            local = swirled_weather_at(point, lumps);
            inside = shape(point, local, lumps);
            steps_taken++;
            reach *= exp2(octaves * (1.0 + empty_steps(point, local, reach, octaves)));
            if (inside > 0.0 || reach >= end) break;
        }

        float stride = (metres + EVEN_METRES) * (growth - 1.0);
        point -= direction * stride * overshoot(was_inside, inside);
        Curls curls = curls_at(point, metres);
        float density = eroded_density(inside, curls) * ramp(FADE_METRES, metres);
        float weight = transmittance * (1.0 - exp(-EXTINCTION * density * stride));
        light += weight * cloud_radiance(point, local, density, lumps, curls.height, phases);
        moments += weight * vec2(metres, metres * metres);
        transmittance -= weight;
    }

    float opacity = 1.0 - transmittance;
    return CloudRay(marched_color(light, opacity), depth_span(moments / max(opacity, 1e-6)), steps_taken);
}
