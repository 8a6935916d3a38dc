"""A table of measured deflections, as spreadsheets and instruments write it."""

import csv
import math
import re
from pathlib import Path

from pipeline.case.text import read_text

_COLUMNS = {"x": 0, "y": 1, "w": 2, "z": 2, "dz": 2, "deflection": 2}
_HEADING = re.compile(r"([a-z]+)[\s_]*[(\[/]?\s*([a-zµ]*)\s*[)\]]?")
_THOUSANDS_SPACE = re.compile(r"(?<=\d)\s(?=\d{3}\b)")
_HEADER = "Head the columns x, y and w"


def read_survey(path: Path) -> list[tuple[float, float, float]]:
    """(x, y, deflection) rows. Raises ValueError with the remedy."""
    lines = [
        (number, line) for number, line in enumerate(read_text(path).split("\n"), start=1) if line.strip()
    ]
    lines = [(number, line) for number, line in lines if not line.lstrip().startswith(("#", "sep="))]
    delimiter = next(
        (mark for mark in ";\t|," if sum(mark in line for _, line in lines) > len(lines) / 2), " "
    )
    rows = [(number, cells) for number, line in lines if any(cells := _cells(line, delimiter))]

    columns = [0, 1, 2]
    header = next((row for row in rows if {"x", "y"} <= {_heading(cell)[0] for cell in row[1]}), None)
    if header:
        columns, rows = _columns(path, header[1]), rows[rows.index(header) + 1 :]
        rows = [
            row for row in rows if row[1] != header[1] and {cell.strip("()[]") for cell in row[1]} != {"mm"}
        ]
        # Decimal commas between commas would shift the columns.
        if long := next((number for number, cells in rows if any(cells[len(header[1]) :])), None):
            raise ValueError(f"{path}, line {long}: has more cells than the header. Use decimal points")
    elif any(len(list(filter(None, cells))) != 3 for _, cells in rows):
        raise ValueError(f"{path} has no header, and not just three columns. {_HEADER}")
    picked = [(number, [[*cells, *[""] * max(columns)][at] for at in columns]) for number, cells in rows]
    if all(any(mark in cell for _, cells in picked for cell in cells) for mark in ".,"):
        raise ValueError(f"{path} has both points and commas in its numbers. Leave out thousands separators")
    points = [[_number(path, number, cell) for cell in cells] for number, cells in picked]
    return [(x, y, deflection) for x, y, deflection in points]


def _cells(line: str, delimiter: str) -> list[str]:
    try:
        cells = next(csv.reader([line], delimiter=delimiter, skipinitialspace=True))
    except csv.Error:
        cells = [line]
    return [cell.strip() for cell in cells if delimiter != " " or cell]


def _heading(cell: str) -> tuple[str, str]:
    """Its name and its unit."""
    found = _HEADING.fullmatch(cell.lower())
    return (found[1], found[2]) if found else ("", "")


def _columns(path: Path, cells: list[str]) -> list[int]:
    columns: dict[int, int] = {}
    for position, (name, unit) in enumerate(map(_heading, cells)):
        if name in _COLUMNS:
            if unit not in ("", "mm"):
                raise ValueError(f'{path} has a column "{cells[position]}". Give all three in mm')
            if columns.setdefault(_COLUMNS[name], position) != position:
                raise ValueError(f'{path} has a second column like "{cells[position]}". Rename one of them')
    if len(columns) < 3:
        raise ValueError(f"{path} has no column of deflections. {_HEADER}")
    return [columns[axis] for axis in range(3)]


def _number(path: Path, line: int, cell: str) -> float:
    try:
        value = float(_THOUSANDS_SPACE.sub("", cell).replace(",", ".").replace("\u2212", "-"))
    except ValueError:
        value = math.nan
    if not math.isfinite(value):
        raise ValueError(
            f'{path}, line {line}: "{cell[:40]}" is not a number. {_HEADER}, and fill every cell'
        )
    return value
