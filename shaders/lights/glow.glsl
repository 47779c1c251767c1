// What the two stages that draw the lamps' halos and beams share.
#include "lights/output.glsl"

// A halo is too faint to see long before the light's range ends; a beam is not.
const float HALO_RANGE_SHARE = 0.3;

bool is_spot(LitLamp lamp) { return lamp.cosine > -1.0; }

float glow_metres(LitLamp lamp) { return is_spot(lamp) ? lamp.range : HALO_RANGE_SHARE * lamp.range; }
