"""Procedural village buildings.

Metres, +Y up, front doors face +Z, and the origin is at ground level under the middle of the building.
Parts that attach to a wall are built in its frame: X runs along it and Z points out of it.
Neighbouring parts sink into each other by differing amounts, so that their faces never share a plane.
"""
