"""The closed forms as methods of a case."""

import time
from collections.abc import Callable
from functools import partial
from typing import Any

from pipeline.case.pillar.case import PillarCase
from pipeline.case.pillar.detail_case import DetailCase
from pipeline.progress import Progress
from pipeline.stages import Results
from solvers.closed_form.column_buckling import (
    ayrton_perry,
    elastic_stresses,
    flexural_stress,
    johnson_ostenfeld,
)
from solvers.closed_form.pillar_connections import arms
from structures.pillar.parts import KN
from structures.results import Result

_COUPLING = 0.99
"""Bending and twist count as one mode once that is below this share of each by itself."""


def cfm(case: PillarCase, load: str, progress: Progress) -> Result:
    return _column_check(case, johnson_ostenfeld, {})


def cfm_eurocode(case: PillarCase, load: str, progress: Progress) -> Result:
    curve = case.check.curve
    return _column_check(case, partial(ayrton_perry, curve=curve), {"buckling_curve": curve})


def beam_webs(case: DetailCase, load: str, progress: Progress) -> Result:
    return _connection_check(case, is_upper=False)


def upper_connection(case: DetailCase, load: str, progress: Progress) -> Result:
    return _connection_check(case, is_upper=True)


def utilisation(case: PillarCase, results: Results, progress: Progress) -> dict[str, Any] | None:
    """Eq. 36, for every method."""
    if not case.check.load:
        return None
    demand = case.check.load / KN
    rows = [
        {"method": method, "load": load, "utilisation": result.value and demand / result.value}
        for (method, load), result in results.items()
    ]
    return {"force": demand, "results": rows}


def mass(case: PillarCase, results: Results, progress: Progress) -> float:
    return case.parts.mass


def _column_check(case: PillarCase, correct: Callable[[float, float], float], more: dict[str, Any]) -> Result:
    start = time.perf_counter()
    if column := case.column:
        area, yield_stress, stresses = column.area, column.yield_stress, elastic_stresses(column)
        more = more | {"effective_width": column.width}
    else:
        assert isinstance(case, DetailCase)
        line, is_fixed = case.detail.pillars, case.structure.ends == "fixed"
        area, yield_stress = line.tube.area, line.material.yield_stress
        stresses = {
            "flexural": flexural_stress(line.material, line.tube.inertia, area, case.setting.length, is_fixed)
        }
    elastic = min(stresses.values())
    mode = next(name for name, stress in stresses.items() if _COUPLING * stress <= elastic)
    critical = correct(elastic, yield_stress)
    details = {
        "failure_mode": f"column_{mode}",
        "area": area,
        "elastic_stresses": stresses,
        "critical_stress": critical,
    }
    return Result("ok", critical * area / KN, time.perf_counter() - start, details | more)


def _connection_check(case: DetailCase, is_upper: bool) -> Result:
    start, own = time.perf_counter(), arms(case.detail, is_upper)
    sheared = [one for one in own if one.strength < one.squash]
    mode = "shear_buckling" if any(one.buckles for one in sheared) else "shear_yield" if sheared else "squash"
    forces = ("shear", "bearing", "squash", "strength")
    rows = [{"arm": one.name} | {name: getattr(one, name) / KN for name in forces} for one in own]
    total = sum(one.strength for one in own) / KN
    return Result("ok", total, time.perf_counter() - start, {"failure_mode": mode, "arms": rows})
