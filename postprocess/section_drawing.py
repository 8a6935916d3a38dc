"""Drawings of a girder's cross-section, from the record that a run saves of it."""

import math
from collections.abc import Mapping, Sequence
from pathlib import Path
from textwrap import fill
from typing import Any

import numpy as np
from matplotlib.collections import LineCollection
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from postprocess.charts import COLOURS

Drawing = Mapping[str, Any]

# Neighbours of one kind alternate between two shades.
_KINDS = {
    "stiffener": ("Stiffener element", COLOURS[0], COLOURS[5]),
    "hard_corner": ("Hard corner", COLOURS[1], COLOURS[1]),
    "plate": ("Bare plate", COLOURS[2], "#7fd6bb"),
    "outstand": ("Outstand", COLOURS[3], COLOURS[3]),
}
_MOST_LABELS = 45
_KEY_WIDTH = 52  # characters


def draw_section(path: Path, drawing: Drawing) -> str:
    """Returns the caption."""
    labels = drawing["labels"][:_MOST_LABELS]
    lines = [
        fill(f"{number:>2}  {label['text']}", _KEY_WIDTH, subsequent_indent="      ")
        for number, label in enumerate(labels, 1)
    ]
    lines += [f"and {more} more"] if (more := len(drawing["labels"]) - len(labels)) else []
    key = "\n".join(lines)
    width, depth = np.ptp(_points(drawing), axis=0)
    height = max(min(8.5 * depth / width, 8) + 1.6, 0.19 * key.count("\n") + 1.5)
    canvas = Figure(figsize=(12.5, height), layout="constrained")
    axes, side = canvas.subplots(1, 2, width_ratios=(8.5, 4))
    kinds = [element["kind"] for element in drawing["elements"]]
    draw_elements(axes, drawing, [_KINDS[kind][1 + number % 2] for number, kind in enumerate(kinds)])
    axes.plot(*np.array([one["centroid"] for one in drawing["elements"]]).T, ".", color="black", markersize=2)
    handles = [
        Line2D([], [], color=style[1], linewidth=2, label=style[0])
        for kind, style in _KINDS.items()
        if kind in kinds
    ]
    plastic = drawing["plastic_axis"]
    handles.append(draw_axis(axes, drawing["centroid"], drawing["axis_angle"], "-.", "Elastic neutral axis"))
    handles.append(draw_axis(axes, plastic["through"], plastic["angle"], ":", "Plastic neutral axis"))
    for outline in drawing["damage"]:
        patches = axes.fill(
            *np.array(outline).T,
            facecolor="#fbe3e0",
            edgecolor="#c0392b",
            linestyle="--",
            zorder=0,
            label="Damage",
        )
    handles += patches if drawing["damage"] else []
    for part, name, style in (("openings", "Opening", ":"), ("pillars", "Pillar", "--")):
        for ends in drawing.get("ship", {}).get(part, []):
            marks = axes.plot(*np.transpose(ends), style, color="0.45", linewidth=1.2, label=name)
        handles += marks if drawing.get("ship", {}).get(part) else []
    ring = {"boxstyle": "circle,pad=0.15", "facecolor": "white", "edgecolor": "0.4", "linewidth": 0.6}
    for number, label in enumerate(labels, start=1):
        # Plates of one description that follow each other need only one mark.
        places = label["at"] if len(label["at"]) < 5 else [label["at"][len(label["at"]) // 2]]
        for place in places:
            axes.text(*place, str(number), fontsize=8, ha="center", va="center", bbox=ring)
    side.axis("off")
    side.text(0, 1, key, va="top", fontsize=9.5, linespacing=1.35, parse_math=False, transform=side.transAxes)
    canvas.legend(handles=handles, loc="outside lower center", ncols=len(handles), frameon=False)
    canvas.savefig(path, dpi=120)
    return (
        "The section from forward, with its scantlings after any corrosion, its neutral axes in "
        "vertical bending, and its Smith elements with their centroids. A bulb is drawn as an angle."
    )


def draw_elements(axes: Any, drawing: Drawing, colours: Sequence[Any], width: float = 1.8) -> None:
    """With one colour for each element."""
    lines = [
        (line, colour)
        for one, colour in zip(drawing["elements"], colours, strict=True)
        for line in one["lines"]
    ]
    axes.add_collection(
        LineCollection([line for line, _ in lines], colors=[colour for _, colour in lines], linewidths=width)
    )
    points = _points(drawing)
    low, high, margin = points.min(axis=0), points.max(axis=0), 0.04 * np.hypot(*np.ptp(points, axis=0))
    axes.set(
        xlim=(low[0] - margin, high[0] + margin), ylim=(low[1] - margin, high[1] + margin), aspect="equal"
    )
    axes.set(xlabel="y, to port (mm)", ylabel="z (mm)")
    axes.spines[["top", "right"]].set_visible(False)


def draw_axis(axes: Any, through: Sequence[float], degrees: float, style: str, label: str) -> Any:
    onward = through[0] + math.cos(math.radians(degrees)), through[1] + math.sin(math.radians(degrees))
    return axes.axline(through, onward, color="0.25", linestyle=style, linewidth=1, label=label)


def _points(drawing: Drawing) -> Any:
    return np.array([point for element in drawing["elements"] for line in element["lines"] for point in line])
