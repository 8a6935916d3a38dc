"""A mesh file's contents, the same for every format."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from structures.arrays import Floats, Ints
from structures.words import listed


@dataclass
class Cells:
    points: Floats
    blocks: list[tuple[str, Ints]]
    """meshio's name of a cell type, and the nodes of cells of that type."""
    cell_sets: dict[str, dict[int, Ints]] = field(default_factory=dict)
    """By name and block, the rows that are in the set."""
    node_sets: dict[str, Ints] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)
    repeats_cells: bool = False
    """Whether the format lists a cell again for each set that it is in."""

    def add_sets_by_value(self, values: list[Any], name: Callable[[str, Any], str | None]) -> None:
        """`values` has an array for each block. `name` takes the cell type and a value."""
        for number, ((kind, _), own) in enumerate(zip(self.blocks, values, strict=True)):
            for value in np.unique(own):
                if label := name(kind, value):
                    self.cell_sets.setdefault(label, {})[number] = np.flatnonzero(own == value)

    def note_lines(self) -> None:
        if count := sum(len(nodes) for kind, nodes in self.blocks if kind == "line"):
            self.notes.append(f"The file's {count:,} line elements only mark sets, and have no stiffness.")

    def note_unread(self, keywords: set[str]) -> None:
        if keywords:
            self.notes.append(
                f"Only nodes, elements and sets are taken from the file, and not {listed(sorted(keywords))}."
            )


def from_meshio(mesh: Any) -> Cells:
    points = np.zeros((len(mesh.points), 3))
    if len(points):
        points[:, : mesh.points.shape[1]] = mesh.points[:, :3]
    return Cells(points, [(block.type, np.asarray(block.data, dtype=np.int64)) for block in mesh.cells])


def numbered_set(kind: str, number: int) -> str | None:
    """Formats number their points, lines and surfaces apart. Zero stands for no set."""
    return {"vertex": "point ", "line": "line "}.get(kind, "") + str(number) if number else None
