"""How much the results depend on the drilling penalty, which has no physical meaning."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from validation import belytschko1985, issc2000, macneal1985, sze2004
from validation.linear_shells import first_reading
from validation.suite import Benchmark, Comparison, Findings, Outcome, Series, Suite

_PENALTIES = (1e-4, 1e-2)
_TOLERANCE = 0.01


def _benchmarks(quick: bool) -> dict[str, Benchmark]:
    problems = macneal1985.PROBLEMS | belytschko1985.PROBLEMS
    cases = {name: problem.benchmark(4) for name, problem in problems.items()}
    if not quick:
        cases["hemisphere_non_linear"] = sze2004.hemisphere()
        cases |= {name: Benchmark(issc2000.panel_case(name)) for name in ("F31315n", "A31015y", "T31325n")}
    return cases | {
        _label(name, penalty): replace(
            case,
            tables={**case.tables, "solver": case.tables.get("solver", {}) | {"drilling_penalty": penalty}},
        )
        for name, case in cases.items()
        for penalty in _PENALTIES
    }


def _label(name: str, penalty: float) -> str:
    return f"{name}, penalty {penalty:g}"


def _result(outcome: Outcome) -> float | None:
    if "linear" in outcome.results:
        return first_reading(outcome)
    row = outcome.results["fe"]
    value: float | None = next(iter(row["readings"].values())) if "readings" in row else row["value"]
    return value if row["status"] == "ok" else None


def _judge(outcomes: Mapping[str, Outcome]) -> Findings:
    comparisons = [
        Comparison(
            name,
            f"penalty {penalty:g}",
            _result(outcomes[name]),
            _result(outcomes[_label(name, penalty)]),
            _TOLERANCE,
            "our own, at the default",
        )
        for name in outcomes
        for penalty in _PENALTIES
        if _label(name, penalty) in outcomes
    ]
    values = np.array([(one.reference, one.result) for one in comparisons], dtype=float)
    parity = [
        Series(f"Penalty {penalty:g}", *values[at :: len(_PENALTIES)].T)
        for at, penalty in enumerate(_PENALTIES)
    ]
    return Findings(comparisons, parity, "displacement or strength")


SUITE = Suite(
    title="Drilling penalty",
    source="Our own results at the default penalty of 0.001. This is a sensitivity study, not a validation.",
    method=(
        "Cases of the other suites with a tenth of the penalty, and with ten times it. The linear ones have "
        "quadrilaterals, four times as fine as their coarsest mesh."
    ),
    benchmarks=_benchmarks,
    judge=_judge,
)
