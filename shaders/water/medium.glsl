// Sea water as a medium: how daylight fades with depth, and what a ray through it loses and gains.
// Mobley, "Light and Water", 1994.
#include "common/lighting.glsl"
#include "water/surface.glsl"

layout(set = 1, binding = 7) uniform texture2D caustics;

// Per metre: along a ray, and for daylight going down, which keeps what is scattered forwards.
const vec3 BEAM_EXTINCTION = vec3(0.28, 0.11, 0.112);
const vec3 DAYLIGHT_EXTINCTION = vec3(0.2, 0.07, 0.075);
// What endless water sends sideways, of the daylight at its depth.
const vec3 MURK_ALBEDO = vec3(0.006, 0.039, 0.05);
const float SUN_ANISOTROPY = 0.62;
const float SUN_FORWARD_SHARE = 0.55;
const float SKY_ANISOTROPY = 0.25;
// Caustics form over these depths, and then blur by this many metres for each metre.
const vec2 FOCUSING_DEPTHS = vec2(0.0, 1.2);
const float CAUSTIC_BLUR = 0.008;

const vec3 UP = vec3(0.0, 1.0, 0.0);

// Towards the key light, as it is seen from under a level surface.
vec3 refracted_key() {
    vec2 across = frame.key_direction.xz / WATER_INDEX;
    return vec3(across.x, sqrt(1.0 - dot(across, across)), across.y);
}

// Where the key light that reaches a point came through the surface.
vec3 light_entry(vec3 position) {
    vec3 key = refracted_key();
    return position + key * max(-frame.altitude - position.y, 0.0) / key.y;
}

// The key light on a level plane just under the surface, with no shadows.
vec3 entering_key() { return key_light(0.0) * saturate(frame.key_direction.y); }

vec3 daylight_left(float depth) { return exp(-DAYLIGHT_EXTINCTION * max(depth, 0.0)); }

// What the waves multiply the key light by, at a depth under `entry`, over a patch that is `blur` metres wide.
float caustic_light(vec3 entry, float depth, float blur) {
    const uint FINEST = WAVE_CASCADES - 1u;
    float texels = (blur + CAUSTIC_BLUR * depth) * waves.tiles[FINEST].z * float(textureSize(caustics, 0).x);
    vec2 uv = wave_uv(entry.xz, FINEST).xy;
    float light = textureLod(sampler2D(caustics, trilinear_repeat), uv, log2(max(texels, 1.0))).r;
    return mix(1.0, light, ramp(FOCUSING_DEPTHS, depth));
}

// The light that water scatters into a ray which starts `depth` down. `sun` is the key light's share along it.
vec3 murk(float depth, vec3 direction, float metres, float sun) {
    float forward = 4.0 * PI * phase_hg(dot(direction, refracted_key()), SUN_ANISOTROPY);
    vec3 source = entering_key() / PI * sun * mix(1.0, forward, SUN_FORWARD_SHARE)
        + ambient_light(UP) * 4.0 * PI * phase_hg(direction.y, SKY_ANISOTROPY);
    // A ray that rises finds brighter water, which offsets some of its own loss.
    vec3 loss = BEAM_EXTINCTION - DAYLIGHT_EXTINCTION * direction.y;
    return MURK_ALBEDO * source * daylight_left(depth) * BEAM_EXTINCTION / loss * (1.0 - exp(-loss * metres));
}

vec3 beam_transmittance(float metres) { return exp(-BEAM_EXTINCTION * metres); }
