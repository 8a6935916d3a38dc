"""A run's charts: the methods' curves under each load, and the interaction curve."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from itertools import cycle
from pathlib import Path
from typing import Any

import numpy as np
from matplotlib.figure import Figure

from postprocess.folder import Curves, is_imported
from postprocess.wording import METHOD_NAMES, figure

# Okabe and Ito's colours, which readers with colour blindness can tell apart.
COLOURS = ("#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9")
_LINES = ("-", "--", "-.", ":")
# Runs that were saved without words for their load are panels in compression.
_THRUST = {"deformation": "Mean shortening (%)", "load": "Mean compressive stress (MPa)", "description": ""}


@contextmanager
def chart(path: Path, size: tuple[float, float] = (9, 5)) -> Iterator[Any]:
    """Axes in the house style, saved on leaving."""
    canvas = Figure(figsize=size, layout="constrained")
    axes = canvas.add_subplot()
    yield axes
    axes.grid(color="0.9")
    axes.set_axisbelow(True)
    axes.spines[["top", "right"]].set_visible(False)
    if axes.get_legend_handles_labels()[0] and not axes.get_legend():
        axes.legend()
    canvas.savefig(path, dpi=130)


def draw_curves(path: Path, summary: Mapping[str, Any], curves: Curves, load: str) -> str:
    """Returns the caption."""
    words = summary.get("loads", {}).get(load, _THRUST)
    rows = [row for row in summary["results"] if row["load"] == load and row["status"] != "failed"]
    with chart(path) as axes:
        axes.set(xlabel=words["deformation"], ylabel=words["load"])
        if is_imported(summary):
            _draw_records(axes, [row for row in rows if row["method"] == "fe"], curves)
        else:
            _draw_methods(axes, rows, curves)
        for check in summary["checks"]:
            if check["against"] == "reference" and check["load"] == load:
                expected = figure(check["expected"], summary["results"][0]["unit"])
                label = f"Reference for {check['method']}: {expected}"
                axes.axhline(check["expected"], color="grey", linewidth=1, linestyle=":", label=label)
    about = f"{load}: {words['description']}" if words["description"] else "Load against end shortening"
    marks = ["Rings mark the ultimate strengths."] * any(
        "strain" in row or "peak_step" in row for row in rows
    )
    marks += ["Dots mark the FE steps."] * any(row["method"] == "fe" for row in rows)
    return " ".join([f"{about}.", *marks])


def draw_interaction(path: Path, summary: Mapping[str, Any]) -> str:
    """Returns the caption."""
    interaction = summary["interaction"]
    # A point without a strength leaves a gap in the line.
    points = np.array([(point["first"], point["second"]) for point in interaction["points"]], dtype=float)
    with chart(path, (9, 5.5)) as axes:
        axes.plot(
            *points.T, "o-", color="black", markerfacecolor="white", clip_on=False, label="Non-linear FE"
        )
        colours = dict(zip(METHOD_NAMES, cycle(COLOURS[-2:] + COLOURS), strict=False))
        for row in summary["results"]:
            if row["method"] != "fe" and row["load"] in interaction["between"] and row["value"]:
                place = [row["value"] * (row["load"] == name) for name in interaction["between"]]
                label = METHOD_NAMES[row["method"]]
                shown = label in axes.get_legend_handles_labels()[1]
                axes.plot(
                    *place, "s", color=colours[row["method"]], clip_on=False, label=None if shown else label
                )
        first, second = (summary["loads"][name]["load"] for name in interaction["between"])
        axes.set(xlabel=first, ylabel=second, xlim=(0, None), ylim=(0, None))
    return f"The strength under mixes of {' and '.join(interaction['between'])}, each grown in proportion."


def _draw_methods(axes: Any, rows: list[Mapping[str, Any]], curves: Curves) -> None:
    styles, widths, reverses = zip(cycle(COLOURS), cycle(_LINES), strict=False), [], False
    for row in rows:
        is_fe, curve = row["method"] == "fe", curves.get((row["method"], row["load"]))
        colour, line = ("black", "-") if is_fe else next(styles)
        outcome = row["status"] if row["value"] is None else figure(row["value"], row["unit"])
        label = f"{METHOD_NAMES.get(row['method'], row['method'])}: {outcome}"
        style: dict[str, Any] = {"color": colour, "linestyle": line, "label": label}
        if curve is None:
            axes.axhline(row["value"], linewidth=1.2, **style)
            continue
        percent = [100 * strain for strain in curve["strain"]]
        axes.plot(percent, curve["stress"], marker="." if is_fe else "", zorder=3 if is_fe else 2, **style)
        if row["value"] is not None:
            _ring(axes, 100 * row["strain"], row["value"], colour)
        widths.append(1.05 * max(percent) if is_fe else min(200 * row["strain"], max(percent)))
        reverses |= min(*curve["stress"], *percent) < 0
    if not reverses:
        axes.set_xlim(0, max(widths, default=0) or 1)
        axes.set_ylim(0, 1.03 * axes.get_ylim()[1])


def _draw_records(axes: Any, rows: list[Mapping[str, Any]], curves: Curves) -> None:
    """The load factor against each displacement that the user records, or else against the load's own."""
    for row in rows:
        curve, records = curves[row["method"], row["load"]], list(row.get("readings", {}))
        if records:
            axes.set_xlabel("Recorded displacement")
        for name, colour in zip(records or ["displacement"], cycle(COLOURS), strict=False):
            axes.plot(curve[name], curve["load_factor"], ".-", color=colour, label=name if records else None)
            if "peak_step" in row:
                _ring(axes, curve[name][row["peak_step"]], row["value"], colour)


def _ring(axes: Any, deformation: float, load: float, colour: str) -> None:
    axes.plot(deformation, load, "o", color=colour, markerfacecolor="white", zorder=4)
