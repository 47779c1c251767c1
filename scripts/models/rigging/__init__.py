"""Skinned, animated models: skeletons, sheets of vertices, and the GLB files that hold them."""
