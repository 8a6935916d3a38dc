"""Abaqus and CalculiX decks. meshio reads nodes and elements, but misplaces sets, so we read those."""

import io
import re
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field

import meshio
import numpy as np

from meshing.imported.cells import Cells, from_meshio
from meshing.imported.records import MeshError
from structures.encodings import decode

# Meshers write plane elements for shells, and trusses to mark edges. Each goes to a type that meshio knows.
_KNOWN_TYPES = {
    r"S4\w*|CP[SE]4\w*|CAX4P|M3D4R?": "S4",
    r"S3\w*|STRI3|CP[SE]3|R3D3|M3D3": "S3",
    r"T[23]D2H?|B31H": "T3D2",
}
_MOVES_NODES = {"SYSTEM", "NGEN", "NFILL", "NCOPY", "NMAP", "ELGEN", "ELCOPY"}
_STRUCTURAL = {"HEADING", "PREPRINT", "PART", "ASSEMBLY", "INSTANCE", "NODE", "ELEMENT", "NSET", "ELSET"}
_FLATTEN = "Write the deck as plain nodes and elements, without parts and assemblies"


@dataclass
class _Block:
    keyword: str
    options: dict[str, str]
    rows: list[list[str]] = field(default_factory=list)


def read(raw: bytes) -> Cells:
    blocks = list(_mesh_blocks(_split(decode(raw, "replace"))))
    nodes = [row for block in blocks if block.keyword == "NODE" for row in block.rows]
    elements = [block for block in blocks if block.keyword == "ELEMENT" and block.rows]
    index = {int(row[0]): number for number, row in enumerate(nodes)}
    if len(index) < len(nodes):
        raise MeshError(f"node numbers are used twice. {_FLATTEN}")
    has_beams = any(block.keyword.startswith("BEAM") for block in blocks)
    types = [_meshio_type(block, has_beams) for block in elements]

    deck = ["*NODE", *(",".join([row[0], *(x or "0" for x in [*row, "", ""][1:4])]) for row in nodes)]
    for block, known in zip(elements, types, strict=True):
        deck += [f"*ELEMENT,TYPE={known}", *map(",".join, block.rows)] if known else []
    cells = from_meshio(meshio.abaqus.read(io.StringIO("\n".join(deck) + "\n")))
    for position, (block, known) in enumerate(zip(elements, types, strict=True)):
        if not known:
            # Its first node is enough to say where it is.
            firsts = np.array([[index[int(row[1])]] for row in block.rows])
            cells.blocks.insert(position, (block.options["TYPE"].upper(), firsts))

    for name, numbers in _sets(blocks, "NSET", "NODE").items():
        cells.node_sets[name] = np.array([index[number] for number in numbers & index.keys()], dtype=np.int64)
    labels = [np.array([int(row[0]) for row in block.rows]) for block in elements]
    for name, numbers in _sets(blocks, "ELSET", "ELEMENT").items():
        members = np.fromiter(numbers, dtype=np.int64)
        cells.cell_sets[name] = {
            block: np.flatnonzero(np.isin(own, members)) for block, own in enumerate(labels)
        }
    cells.note_lines()
    cells.note_unread({f"*{b.keyword}" for b in blocks if b.keyword.removeprefix("END ") not in _STRUCTURAL})
    return cells


def _split(text: str) -> list[_Block]:
    blocks, continued = [_Block("HEADING", {})], False
    for line in map(str.strip, text.split("\n")):
        if not line or line.startswith("**"):
            continue
        fields = [field.strip() for field in line.rstrip(",").split(",")]
        if line.startswith("*"):
            pairs = (field.partition("=") for field in fields[1:])
            options = {key.strip().upper(): value.strip().strip('"') for key, _, value in pairs}
            blocks.append(_Block(" ".join(fields[0][1:].upper().split()), options))
        # No element of ours needs a second line, and some programs end every line with a comma.
        elif continued and blocks[-1].keyword == "ELEMENT" and len(blocks[-1].rows[-1]) > 5:
            blocks[-1].rows[-1] += fields
        else:
            blocks[-1].rows.append(fields)
        continued = line.endswith(",") and not line.startswith("*")
    return blocks


def _mesh_blocks(blocks: list[_Block]) -> Iterator[_Block]:
    """Without an assembly's own reference points, which are numbered apart from the mesh."""
    instances = [block for block in blocks if block.keyword == "INSTANCE"]
    if len(instances) > 1 or any(float(x or 0) for block in instances for row in block.rows for x in row):
        raise MeshError(f"it has several instances, or one that is moved. {_FLATTEN}")
    in_assembly = False
    for block in blocks:
        if (block.keyword in _MOVES_NODES and block.rows) or block.options.get("SYSTEM", "R").upper() != "R":
            raise MeshError(f"*{block.keyword} generates or moves nodes, which is not supported. {_FLATTEN}")
        if block.keyword in ("NODE", "ELEMENT") and "INPUT" in block.options:
            raise MeshError(f"*{block.keyword} reads another file. Use *INCLUDE below it instead")
        in_assembly = {"END INSTANCE": True, "END ASSEMBLY": False}.get(block.keyword, in_assembly)
        if not (
            in_assembly and block.keyword in ("NODE", "NSET", "ELSET") and "INSTANCE" not in block.options
        ):
            yield block


def _meshio_type(block: _Block, has_beams: bool) -> str | None:
    given = block.options["TYPE"].upper()
    known = next((known for pattern, known in _KNOWN_TYPES.items() if re.fullmatch(pattern, given)), None)
    return None if known == "T3D2" and has_beams else known


def _sets(blocks: list[_Block], keyword: str, member: str) -> dict[str, set[int]]:
    """Sets may be added to, be named in any letter case, and hold other sets."""
    sets: defaultdict[str, set[int]] = defaultdict(set)
    spellings: dict[str, str] = {}
    for block in blocks:
        if block.keyword not in (keyword, member) or keyword not in block.options:
            continue
        numbers = sets[spellings.setdefault(block.options[keyword].upper(), block.options[keyword])]
        for row in block.rows:
            if block.keyword == member:
                numbers.add(int(row[0]))
            elif "GENERATE" in block.options:
                first, last, step = map(int, [*row, "1"][:3])
                if (last - first) // step > 10_000_000:
                    raise MeshError(
                        f"set {block.options[keyword]} generates too many numbers. Narrow its range"
                    )
                numbers.update(range(first, last + 1, step))
            else:
                for entry in filter(None, row):
                    name = entry.strip('"').upper()
                    last_word = name.rpartition(".")[2]
                    if last_word.isdecimal():
                        numbers.add(int(last_word))
                    else:
                        numbers.update(sets[spellings.get(name) or spellings[last_word]])
    return sets
