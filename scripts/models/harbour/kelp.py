"""A clump of sugar kelp about 1 m high, which leans with the tide."""

import numpy as np
from kit.materials import Material
from kit.mesh import Mesh
from kit.surfaces import sheet

KELP = Material("kelp", (0.16, 0.11, 0.02), 0.5)
BLADES, JOINTS = 14, 11


def build() -> Mesh:
    mesh, rng = Mesh(), np.random.default_rng(12)
    along = np.linspace(0, 1, JOINTS)
    for _ in range(BLADES):
        (x, z), length, phase = rng.normal(0, 0.3, 2), rng.uniform(0.55, 1.2), rng.uniform(0, 7)
        lean = rng.normal((0.45, 0), 0.25)
        sway = np.outer(along**2, lean) + 0.04 * np.sin(9 * along + phase)[:, None] * along[:, None]
        spine = np.column_stack([x + sway[:, 0], along * (1 - 0.2 * along) - 0.1, z + sway[:, 1]]) * length
        # A bare stipe, and then a blade that twists.
        twist, width = (
            phase + 2.5 * along,
            0.004 + 0.06 * np.sin(3.1 * np.clip(1.2 * along - 0.2, 0, 1)) ** 0.6,
        )
        side = np.column_stack([np.cos(twist), 0 * twist, np.sin(twist)]) * width[:, None]
        sheet(mesh, KELP.dimmed(rng.uniform(0.5, 1)), [list(spine - side), list(spine + side)])
    return mesh
