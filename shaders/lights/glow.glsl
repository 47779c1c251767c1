#include "lights/lamp.glsl"

layout(set = 1, binding = 0) readonly buffer Lit { LitLamp lit[]; };

bool is_spot(LitLamp lamp) { return lamp.cosine > -1.0; }

// A halo is too faint to see long before the light's range ends; a beam is not.
float glow_metres(LitLamp lamp) { return is_spot(lamp) ? lamp.range : 0.3 * lamp.range; }
