"""Meshes written for other programs."""

from structures.model import Mesh


def abaqus_mesh(mesh: Mesh) -> str:
    """Nodes, shells, and the edges as node sets. Their names must need no quoting."""
    lines = [
        "*NODE",
        *(f"{n}, {x:.13g}, {y:.13g}, {z:.13g}" for n, (x, y, z) in enumerate(mesh.nodes, start=1)),
    ]
    for kind, chosen, corners in (("S4", ~mesh.is_triangle, 4), ("S3", mesh.is_triangle, 3)):
        lines += [f"*ELEMENT, TYPE={kind}"] if chosen.any() else []
        lines += [_row([int(element), *mesh.quads[element, :corners]]) for element in chosen.nonzero()[0]]
    for name, nodes in mesh.edges.items():
        lines += [
            f"*NSET, NSET={name}",
            *(_row(list(nodes[at : at + 16])) for at in range(0, len(nodes), 16)),
        ]
    return "\n".join(lines) + "\n"


def _row(numbers: list[int]) -> str:
    return ", ".join(str(number + 1) for number in numbers)
