"""gmsh's formats 2.2 and 4.1, as text or binary. Physical groups are the sets."""

import re
from typing import Any

import meshio
import numpy as np

from meshing.imported.cells import Cells, from_meshio, numbered_set
from meshing.imported.records import MeshError
from meshing.imported.temporary import read_bytes
from structures.encodings import decode

_BINARY = re.compile(rb"\$MeshFormat\s+\S+\s+1\s")


def read(raw: bytes) -> Cells:
    if not _BINARY.search(raw[:1000]):
        raw = _tidied(decode(raw, "replace")).encode()
    if b"$MeshFormat" not in raw[:1000] or b"$EndElements" not in raw:
        raise MeshError("it is not a whole gmsh mesh. Save it again from gmsh, as version 2.2 or 4.1")
    try:
        mesh = read_bytes(meshio.gmsh.read, raw, ".msh")
    except ValueError as error:
        if "gmsh:physical" not in str(error):
            raise
        raise MeshError(
            "some elements are in no physical group. Save it as text, or without SaveAll"
        ) from None
    cells = from_meshio(mesh)
    cells.repeats_cells = not mesh.cell_sets
    names = {(int(dimension), int(tag)): name for name, (tag, dimension) in mesh.field_data.items()}

    def name(kind: str, tag: Any) -> str | None:
        dimension = {"vertex": 0, "line": 1}.get(kind, 2)
        return names.get((dimension, tag), numbered_set(kind, tag))

    if "gmsh:physical" in mesh.cell_data:
        cells.add_sets_by_value(mesh.cell_data["gmsh:physical"], name)
    # In format 4.1 the data above holds only a cell's first group.
    for label in set(mesh.cell_sets) & set(mesh.field_data):
        picks = enumerate(mesh.cell_sets[label])
        cells.cell_sets[label] = {
            block: np.asarray(rows, dtype=np.int64) for block, rows in picks if len(rows)
        }
    return cells


def _tidied(text: str) -> str:
    lines = [line.strip() for line in text.split("\n") if line.strip()]
    # meshio fails where only some entities are in a physical group, so the others are put in group 0.
    if "$Entities" in lines and lines[1].startswith("4.1"):
        start = lines.index("$Entities") + 2
        points = int(lines[start - 1].split()[0])
        for number in range(start, lines.index("$EndEntities")):
            fields, count = lines[number].split(), 4 if number < start + points else 7
            if fields[count] == "0":
                lines[number] = " ".join([*fields[:count], "1 0", *fields[count + 1 :]])
    return "\n".join(lines) + "\n"
