"""A mesh file's shells and named sets."""

from collections.abc import Mapping
from dataclasses import dataclass, field

import numpy as np

from structures.arrays import Floats, Ints
from structures.model import Mesh


class MeshError(ValueError):
    """A mesh file, or a selection from it, cannot be used. The message gives the remedy."""


@dataclass(frozen=True)
class Group:
    """Some of a mesh's nodes, with the lines and the elements that they span."""

    nodes: Ints
    lines: Ints = field(default_factory=lambda: np.empty((0, 2), dtype=np.int64))
    """(lines, 2) node numbers."""
    elements: Ints = field(default_factory=lambda: np.empty(0, dtype=np.int64))


@dataclass(frozen=True)
class ImportedMesh:
    mesh: Mesh
    """It has no parts or edges yet."""
    sets: Mapping[str, Group]
    notes: tuple[str, ...] = ()


def element_sides(mesh: Mesh) -> tuple[Ints, Ints]:
    """(sides, 2) nodes, in the order round each element, and the element of each side."""
    sides = np.stack([mesh.quads, np.roll(mesh.quads, -1, axis=1)], axis=-1).reshape(-1, 2)
    real = np.flatnonzero(sides[:, 0] != sides[:, 1])
    return sides[real], real // 4


def edges(mesh: Mesh) -> tuple[Ints, Ints]:
    """(edges, 2) nodes, the lower first, and how many elements meet at each edge."""
    sides = np.sort(element_sides(mesh)[0], axis=1)
    keys, counts = np.unique(sides @ (len(mesh.nodes), 1), return_counts=True)
    return np.column_stack(np.divmod(keys, len(mesh.nodes))), counts


def lengths(mesh: Mesh, lines: Ints) -> Floats:
    return np.asarray(np.linalg.norm(mesh.nodes[lines[:, 1]] - mesh.nodes[lines[:, 0]], axis=1))
