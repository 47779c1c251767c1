#version 450
// Marks the sea's pixels when the eye is well under it. `underwater.frag` shades them.

layout(location = 0) out vec4 color;

void main() { color = vec4(0.0, 0.0, 0.0, 1.0); }
