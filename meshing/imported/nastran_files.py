"""Nastran bulk data, in any field format. Elements of one property number make a set."""

import io
import re
from collections.abc import Iterator

import meshio
import numpy as np

from meshing.imported.cells import Cells, from_meshio, numbered_set
from meshing.imported.records import MeshError
from structures.encodings import decode

# The cards that meshio is given, with their number of nodes. It would take further fields for more nodes.
_NODES = {"CQUAD4": 4, "CQUADR": 4, "CTRIA3": 3, "CTRIAR": 3, "CBAR": 2, "CBEAM": 2, "CROD": 2}
_LINE_PROPERTIES = {"PBAR", "PBARL", "PBEAM", "PBEAML", "PROD"}
_OTHER_ELEMENTS = re.compile(
    r"C(QUAD|TRI|TETRA|PENTA|HEXA|PYRA|SHEAR|BUSH|ELAS|GAP|TUBE|BEND|BAR|BEAM|ROD)\w*"
)


def read(raw: bytes) -> Cells:
    cards = list(_cards(decode(raw, "replace").upper()))
    keywords = {card[0] for card in cards}
    grids = [card for card in cards if card[0] == "GRID"]
    if any(card[2].strip("0") for card in cards if card[0] in ("GRID", "GRDSET")):
        raise MeshError("it places grids in a local coordinate system. Export them in the basic system")
    index = {int(card[1]): number for number, card in enumerate(grids)}
    if len(index) < len(grids):
        raise MeshError("grid numbers are used twice. Renumber them")
    # Lines with properties are real beams, and not marks.
    known = {name: count for name, count in _NODES.items() if count > 2 or not keywords & _LINE_PROPERTIES}

    deck = ["BEGIN BULK", *(",".join(["GRID", card[1], "", *map(_number, card[3:6])]) for card in grids)]
    elements = sorted((card for card in cards if card[0] in known), key=lambda card: card[0])
    deck += [",".join([*card[:2], card[2] or "0", *card[3 : 3 + known[card[0]]]]) for card in elements]
    if not grids or not elements:
        cells = Cells(np.array([list(map(float, map(_number, card[3:6]))) for card in grids]), [])
    else:
        mesh = meshio.nastran.read(io.StringIO("\n".join([*deck, "ENDDATA\n"])))
        cells = from_meshio(mesh)
        cells.add_sets_by_value(mesh.cell_data["nastran:ref"], numbered_set)
    for name in sorted(keywords - known.keys()):
        if _OTHER_ELEMENTS.fullmatch(name):
            cells.blocks.append(
                (name, np.array([[index[int(card[3])]] for card in cards if card[0] == name]))
            )
    if any(float(_number(card[4 + known[card[0]]])) for card in elements if known[card[0]] > 2):
        cells.notes.append("The file offsets shells from their nodes. Here the nodes are the mid-surface.")
    cells.note_lines()
    cells.note_unread(keywords - known.keys() - {"GRID"})
    return cells


def _cards(text: str) -> Iterator[list[str]]:
    """Each card's name and fields, with its continuations, and blank fields added at the end."""
    bulk = re.split(r"^\s*BEGIN\s+BULK.*$", text, maxsplit=1, flags=re.MULTILINE)[-1]
    card: list[str] = []
    for written in re.split(r"^\s*ENDDATA", bulk, maxsplit=1, flags=re.MULTILINE)[0].split("\n"):
        line = written.partition("$")[0].expandtabs(8).rstrip()
        if not line:
            continue
        name = (line.partition(",")[0] if "," in line else line[:8]).strip()
        width = 16 if "*" in name else 8
        fields = line.split(",")[1:] if "," in line else [line[at : at + width] for at in range(8, 72, width)]
        fields = [field.strip() for field in [*fields, *[""] * 8][: 64 // width]]
        if name and name[0] not in "+*":
            if card:
                yield card + [""] * 8
            card = [name.rstrip("*")]
        card += fields
    if card:
        yield card + [""] * 8


def _number(field: str) -> str:
    """Nastran may leave out the E of an exponent, or write it as D."""
    return re.sub(r"(?<=[\d.])([+-])", r"E\1", field.replace("D", "E")) or "0."
