"""Where things lie in a run's folder, and reading its curves."""

import csv
from collections.abc import Mapping
from pathlib import Path
from typing import Any

SUMMARY = "summary.json"
REPORT = "report.html"
INTERACTION = "interaction.csv"
INTERACTION_PICTURE = "pictures/interaction.png"
CASE_MESH = "case_mesh"
"""With its own suffix, the copy of a case's mesh file."""

SHELL_METHODS = ("fe", "linear")
"""Those that solve a mesh, and save its fields."""

Curves = Mapping[tuple[str, str], Mapping[str, Any]]
"""Columns by name, by method and load."""


class DamagedRunError(ValueError):
    """A file of a saved run cannot be read."""


def curve_file(folder: Path, method: str, load: str) -> Path:
    return folder / "curves" / f"{method}_{load}.csv"


def fields_folder(folder: Path, method: str, load: str) -> Path:
    return folder / f"{method}_{load}"


def picture_file(folder: Path, load: str, name: str) -> Path:
    return folder / "pictures" / f"{load}_{name}.png"


def fe_rows(summary: Mapping[str, Any]) -> list[Mapping[str, Any]]:
    """The results that have a mesh and fields."""
    return [row for row in summary["results"] if row["method"] in SHELL_METHODS and row["status"] != "failed"]


def is_imported(summary: Mapping[str, Any]) -> bool:
    """Whether the mesh is the user's own, whose units and axes we do not know."""
    return bool(summary.get("kind") == "mesh")


def read_curves(folder: Path, summary: Mapping[str, Any]) -> Curves:
    keys = [(row["method"], row["load"]) for row in summary["results"] if row.get("curve")]
    return {key: _read_curve(curve_file(folder, *key)) for key in keys}


def _read_curve(path: Path) -> dict[str, list[Any]]:
    try:
        with path.open(newline="", encoding="utf-8-sig") as file:
            columns = list(zip(*(row for row in csv.reader(file) if row), strict=True))
        readers = {"step": int, "failure_mode": str}
        curve = {name: [readers.get(name, float)(cell) for cell in cells] for name, *cells in columns}
        if len(curve) < 2:
            raise ValueError("too few columns")
    except (OSError, ValueError, csv.Error) as error:
        raise DamagedRunError(
            f"{path}: is missing or was changed. Restore it, or run the case again."
        ) from error
    return curve
