"""Linear benchmarks, each run on a sequence of meshes of quadrilaterals and of triangles."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from validation.statistics import extrapolate
from validation.suite import Benchmark, Comparison, Findings, Outcome, Series, Suite
from validation.surfaces import Shape, grid

TOLERANCE = 0.02
_KINDS = ("quadrilaterals", "triangles")
_REFINEMENTS = (1, 2, 4, 8)


@dataclass(frozen=True)
class LinearProblem:
    shape: Shape
    coarsest: tuple[int, int]
    tables: Mapping[str, Any]
    """Its first record is the displacement to compare."""
    reference: float
    judges_triangles: bool = True

    def benchmark(self, refinement: int, kind: str = _KINDS[0]) -> Benchmark:
        along, across = (refinement * count for count in self.coarsest)
        tables = {**self.tables, "analysis": {"methods": ["linear"]}}
        return Benchmark(tables, grid(self.shape, along, across, triangles=kind == "triangles"))


def first_reading(outcome: Outcome) -> float | None:
    return next(iter(outcome.results["linear"].get("readings", {}).values()), None)


def linear_suite(
    title: str, source: str, citation: str, method: str, problems: Mapping[str, LinearProblem]
) -> Suite:
    def benchmarks(quick: bool) -> dict[str, Benchmark]:
        return {
            _label(name, kind, refinement): problem.benchmark(refinement, kind)
            for name, problem in problems.items()
            for kind in (_KINDS[:1] if quick else _KINDS)
            for refinement in _REFINEMENTS
        }

    def judge(outcomes: Mapping[str, Outcome]) -> Findings:
        comparisons, parity, table = [], [], []
        for name, problem in problems.items():
            for kind in (kind for kind in _KINDS if _label(name, kind, 1) in outcomes):
                values = [first_reading(outcomes[_label(name, kind, one)]) for one in _REFINEMENTS]
                ratios = np.array(values, dtype=float) / problem.reference
                finest = f"{_divisions(problem, _REFINEMENTS[-1])} {kind}"
                if kind == _KINDS[0] or problem.judges_triangles:
                    comparisons.append(
                        Comparison(name, finest, problem.reference, values[-1], TOLERANCE, citation)
                    )
                table.append(
                    {"Case": name.replace("_", " "), "Elements": kind, "Coarsest": _divisions(problem, 1)}
                    | _trend(ratios)
                )
            finest_values = np.array([one.result for one in comparisons if one.case == name], dtype=float)
            parity.append(Series(name, np.full(len(finest_values), problem.reference), finest_values))
        return Findings(comparisons, parity, "displacement", tables={"Convergence, as ratios": table})

    return Suite(title, source, method, benchmarks, judge)


def _label(name: str, kind: str, refinement: int) -> str:
    return f"{name}, {kind} × {refinement}"


def _divisions(problem: LinearProblem, refinement: int) -> str:
    return " × ".join(str(refinement * count) for count in problem.coarsest)


def _trend(ratios: Any) -> dict[str, str]:
    limit = extrapolate([1 / one for one in _REFINEMENTS], ratios) if np.isfinite(ratios).all() else None
    columns = {
        f"× {refinement}": f"{ratio:.3f}" for refinement, ratio in zip(_REFINEMENTS, ratios, strict=True)
    }
    return columns | {
        "Order": f"{limit.order:.1f}" if limit else "-",
        "Limit": f"{limit.value:.3f}" if limit else "-",
    }
