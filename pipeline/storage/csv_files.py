"""CSV files in which users' text stays text."""

import csv
from collections.abc import Mapping
from pathlib import Path
from typing import Any


def write_columns(path: Path, columns: Mapping[str, Any]) -> None:
    path.parent.mkdir(exist_ok=True)
    with path.open("w", newline="", encoding="utf-8") as file:
        rows = zip(*columns.values(), strict=True)
        csv.writer(file).writerows([columns, *([inert(cell) for cell in row] for row in rows)])


def inert(cell: Any) -> Any:
    """A spreadsheet would take some names for formulas."""
    return f"'{cell}" if isinstance(cell, str) and cell.lstrip().startswith(("=", "+", "-", "@")) else cell
