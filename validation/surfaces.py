"""Regular meshes of the benchmarks' surfaces."""

from collections.abc import Callable
from typing import Any

import numpy as np

from structures.arrays import Floats
from structures.model import Mesh

Shape = Callable[[Floats, Floats], tuple[Floats, Floats, Floats]]
"""x, y and z from two parameters that run from 0 to 1."""

MESH_FILE = "mesh.inp"


def grid(shape: Shape, along: int, across: int, triangles: bool = False) -> Mesh:
    """Its edges are "start" and "end" in the first parameter, and "left" and "right" in the second."""
    first, second = np.meshgrid(np.linspace(0, 1, along + 1), np.linspace(0, 1, across + 1), indexing="ij")
    numbers = np.arange(first.size).reshape(first.shape)
    corners = [numbers[:-1, :-1], numbers[1:, :-1], numbers[1:, 1:], numbers[:-1, 1:]]
    quads = np.stack(corners, axis=-1).reshape(-1, 4)
    if triangles:
        quads = np.vstack([quads[:, [0, 1, 2, 2]], quads[:, [0, 2, 3, 3]]])
    edges = {"start": numbers[0], "end": numbers[-1], "left": numbers[:, 0], "right": numbers[:, -1]}
    nodes = np.stack(shape(first, second), axis=-1).reshape(-1, 3)
    return Mesh(nodes, quads, {"shell": np.arange(len(quads))}, edges)


def strip(length: float, width: float, twist: float = 0.0) -> Shape:
    """Along x and centred on it. It starts flat in z = 0."""

    def shape(u: Floats, v: Floats) -> tuple[Floats, Floats, Floats]:
        return length * u, width * (v - 0.5) * np.cos(twist * u), width * (v - 0.5) * np.sin(twist * u)

    return shape


def cylinder(radius: float, length: float, angle: float) -> Shape:
    """Along x, from the crown at y = 0 down through `angle`."""
    return lambda u, v: (length * u, radius * np.sin(angle * v), radius * np.cos(angle * v))


def open_hemisphere(radius: float) -> Shape:
    """A quarter, from the xz plane to the yz plane, and from the equator up to a hole of 18°."""

    def shape(u: Floats, v: Floats) -> tuple[Floats, Floats, Floats]:
        longitude, latitude = np.pi / 2 * u, np.radians(72) * v
        ring = radius * np.cos(latitude)
        return ring * np.cos(longitude), ring * np.sin(longitude), radius * np.sin(latitude)

    return shape


def elastic_case(
    thickness: float, youngs_modulus: float, poisson_ratio: float, **tables: Any
) -> dict[str, Any]:
    return {
        "structure": {"kind": "mesh", "file": MESH_FILE, "thickness": thickness, "material": "elastic"},
        "materials": {"elastic": {"youngs_modulus": youngs_modulus, "poisson_ratio": poisson_ratio}},
        "output": {"modes": 0, "steps": 0},
        **tables,
    }


def pinched_hemisphere(force: float) -> dict[str, Any]:
    """For `open_hemisphere(10)`, pulled out at A and pushed in at B. A quarter takes half of each force."""
    return elastic_case(
        0.04,
        6.825e7,
        0.3,
        supports=[
            {"set": "start", "symmetry": "y"},
            {"set": "end", "symmetry": "x"},
            {"at": [10, 0, 0], "fix": "uz"},
        ],
        loads=[
            {"at": [10, 0, 0], "force": [force / 2, 0, 0]},
            {"at": [0, 10, 0], "force": [0, -force / 2, 0]},
        ],
        records=[
            {"name": "outwards_at_a", "at": [10, 0, 0], "dof": "ux"},
            {"name": "inwards_at_b", "at": [0, 10, 0], "dof": "uy", "scale": -1},
        ],
    )
