"""What a validation suite is: cases to run, and a judgement of their results."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, Literal

from structures.arrays import Floats
from structures.model import Mesh

Verdict = Literal["pass", "fail", "outside", "not run"]


@dataclass(frozen=True)
class Benchmark:
    tables: Mapping[str, Any]
    """Of a case file."""
    mesh: Mesh | None = None
    """To be written as the case's mesh file, with its edges as sets."""
    example: str | None = None
    """A shipped case, whose own tables `tables` replace. Its studies are left out."""
    function: str | None = None
    """As "module:function", if it is no case. It is given `tables`, and returns the outcome."""


@dataclass(frozen=True)
class Outcome:
    results: Mapping[str, Mapping[str, Any]]
    """The summary's row of each method."""
    curve: Mapping[str, Any]
    """That of FE."""
    summary: Mapping[str, Any] = field(default_factory=dict)
    tables: Mapping[tuple[str, str], Mapping[str, Any]] = field(default_factory=dict)
    """By method and load, those of its result."""

    def row(self, method: str, load: str) -> Mapping[str, Any]:
        rows: list[Mapping[str, Any]] = self.summary["results"]
        return next(row for row in rows if (row["method"], row["load"]) == (method, load))


@dataclass(frozen=True)
class Comparison:
    case: str
    quantity: str
    reference: float | None
    result: float | None
    tolerance: float
    citation: str
    error: float | None = None
    """As a share of something other than the reference, if it is so measured."""
    binding: bool = True
    """Whether a miss here fails the suite by itself."""

    @property
    def ratio(self) -> float | None:
        return None if self.result is None or not self.reference else self.result / self.reference

    @property
    def difference(self) -> float | None:
        if self.error is not None:
            return self.error
        return None if self.ratio is None else abs(self.ratio - 1)

    @property
    def verdict(self) -> Verdict:
        if self.difference is None:
            return "not run"
        return "pass" if self.difference <= self.tolerance else "fail" if self.binding else "outside"


@dataclass(frozen=True)
class Criterion:
    """A demand on a suite's results as a whole."""

    demand: str
    measured: str
    met: bool


@dataclass(frozen=True)
class Series:
    """A result against its reference, or for a chart against the load."""

    label: str
    reference: Floats
    result: Floats


@dataclass(frozen=True)
class Findings:
    comparisons: Sequence[Comparison]
    parity: Sequence[Series]
    """Values, pair by pair."""
    parity_of: str
    criteria: Sequence[Criterion] = ()
    tables: Mapping[str, Sequence[Mapping[str, str]]] = field(default_factory=dict)
    """Further figures by title, which are reported and not judged."""
    curves: Mapping[str, Sequence[Series]] = field(default_factory=dict)
    """By title, (displacement, load factor) rows."""
    curve_words: tuple[str, str, str] = (
        "Displacement",
        "Load factor",
        "Lines are ours, and rings the published points.",
    )
    """The labels of their two axes, and their caption."""

    @property
    def passed(self) -> bool:
        verdicts = {comparison.verdict for comparison in self.comparisons}
        return verdicts <= {"pass", "outside"} and all(criterion.met for criterion in self.criteria)


@dataclass(frozen=True)
class Suite:
    title: str
    source: str
    method: str
    """How the cases are modelled and judged."""
    benchmarks: Callable[[bool], Mapping[str, Benchmark]]
    """By name: all of them, or if asked a quick few."""
    judge: Callable[[Mapping[str, Outcome]], Findings]
