"""The load-shortening curve of each Smith element, from the source that the case names."""

from dataclasses import dataclass, field
from typing import Any

import numpy as np

from pipeline.case.girder.case import GirderCase
from pipeline.progress import Progress
from solvers.closed_form.bv2003 import BY_EDGE_FUNCTION
from solvers.closed_form.iacs import IACS
from solvers.smith.curves import (
    Curve,
    CurveSet,
    Member,
    from_points,
    idealised,
    member_of,
    rule_curve,
    tabulate,
)
from structures.girder import Girder


@dataclass(frozen=True)
class AboutCurves:
    details: dict[str, Any] = field(default_factory=dict)
    notes: tuple[str, ...] = ()


def element_curves(
    case: GirderCase, progress: Progress, girder: Girder | None = None
) -> tuple[CurveSet, AboutCurves]:
    """Of the case's girder, or of another section of its ship."""
    table, elements = case.smith, (girder or case.girder).elements
    rules = BY_EDGE_FUNCTION[case.analysis.edge_function] if table.curves == "bv2003" else IACS
    # Of several tables that name a plate, the last holds.
    tabled = {
        plate: number for number, one in enumerate(table.tables) for plate in case.built.named(one.plates)
    }
    panels = None
    if table.curves == "fe":
        from pipeline.methods.girder.panel_curves import PanelCurves

        panels = PanelCurves(case, progress)

    def source(member: Member, plate: str) -> tuple[Member, str] | int:
        """A table's number, or a member with the plate whose imperfections it has."""
        return tabled[plate] if member and plate in tabled else (member, plate if panels else "")

    def curve_of(key: tuple[Member, str] | int) -> Curve:
        if isinstance(key, int):
            strains, stresses = np.array([(0, 0), *(table.tables[key].points or [])]).T
            return from_points(strains, stresses, "table")
        curve = (panels and panels.curve(*key)) or rule_curve(key[0], rules)
        if table.curves == "idealised":
            return idealised(curve, table.plateau or 0.0, table.shedding or 0.0, table.residual or 0.0)
        return curve

    corners_buckle = table.hard_corners == "effective_width"
    curves = tabulate([source(member_of(one, corners_buckle), one.plate) for one in elements], curve_of)
    if not panels:
        return curves, AboutCurves({"curves": table.curves})
    details = {"curves": table.curves, "panels_computed": panels.computed, "panels_cached": panels.cached}
    return curves, AboutCurves(details, tuple(dict.fromkeys(panels.notes)))
