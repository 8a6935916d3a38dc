"""Reading a mesh file of any supported format."""

import re
from collections.abc import Callable
from pathlib import Path

from meshing.imported import abaqus_files, gmsh_files, nastran_files, vtu_files
from meshing.imported.cells import Cells
from meshing.imported.records import MeshError
from structures.encodings import decode

LARGEST_FILE = 200_000_000  # bytes

_FORMATS: dict[str, tuple[str, Callable[[bytes], Cells]]] = {
    ".msh": ("gmsh", gmsh_files.read),
    ".inp": ("Abaqus", abaqus_files.read),
    ".vtu": ("VTU", vtu_files.read),
    **dict.fromkeys((".bdf", ".nas", ".dat", ".fem"), ("Nastran", nastran_files.read)),
}
_INCLUDES = {
    "Abaqus": re.compile(r'^[ \t]*\*INCLUDE\s*,\s*INPUT\s*=\s*"?([^"\n]+?)"?[ \t]*$', re.I | re.M),
    "Nastran": re.compile(r"""^[ \t]*INCLUDE\s+['"]?([^'"\n]+?)['"]?[ \t]*$""", re.I | re.M),
}
_MOST_FILES = 200


def file_contents(path: Path) -> bytes:
    """With the files that a deck includes written into it, so that it stands alone."""
    if path.suffix.lower() not in _FORMATS:
        raise MeshError(f"its name does not tell its format. End it in one of: {', '.join(_FORMATS)}")
    include = _INCLUDES.get(_FORMATS[path.suffix.lower()][0])
    raw = _read(path)
    if not include:
        return raw
    text = decode(raw, "replace")
    for _ in range(_MOST_FILES):
        found = include.search(text)
        if not found:
            return text.encode()
        included = decode(_read(path.parent / found[1].replace("\\", "/")), "replace")
        text = text[: found.start()] + included + text[found.end() :]
        if len(text) > LARGEST_FILE:
            break
    raise MeshError("its included files are too large or too many, or include each other. Write one deck")


def read_cells(raw: bytes, suffix: str) -> Cells:
    name, reader = _FORMATS[suffix.lower()]
    try:
        return reader(raw)
    except MeshError:
        raise
    # meshio raises whatever its parsing happens to meet.
    except Exception as error:
        cause = (
            f"it refers to {error.args[0]}, which is not there" if isinstance(error, KeyError) else str(error)
        )
        raise MeshError(
            f"it cannot be read as {name} ({cause[:150] or 'it is damaged'}). Export the mesh again"
        ) from error


def _read(path: Path) -> bytes:
    try:
        if path.stat().st_size > LARGEST_FILE or not path.is_file():
            raise MeshError(f"{path} is not a file of at most {LARGEST_FILE:,} bytes. Is it the right one?")
        return path.read_bytes()
    except OSError as error:
        raise MeshError(
            f"{path.absolute()} cannot be read ({error.strerror}). Give its path from the case file's folder"
        ) from error
