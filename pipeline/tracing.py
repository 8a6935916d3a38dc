"""Taking an imperfect shell model along its path, within a case's limits."""

import math
from dataclasses import dataclass, replace

import numpy as np

from pipeline.case.base import Case
from pipeline.case.job import ShellJob
from pipeline.progress import Progress
from postprocess.wording import figure
from solvers.continuation.arc_length import ArcLength
from solvers.continuation.collapse import trace_collapse
from solvers.continuation.records import Limits, Path, PathPoint, StepControls, Stop
from solvers.continuation.reversal import trace_reversals
from solvers.linear import Factoriser
from solvers.shell.assembly import Assembly
from solvers.shell.buckling import buckling_bound
from solvers.shell.preload import preload
from solvers.shell.problem import ShellProblem
from solvers.shell.statics import LinearStatics
from structures.arrays import Floats
from structures.model import ShellModel
from structures.results import Snapshot

# Both are shares of the expected strength.
_LEAST_PEAK = 0.15
_WELDS_YIELD = 0.6
# For a whole ship, as shares of the load.
_ROUGH_PEAK = 5e-3
_ROUGH_BALANCE = 1e-3


@dataclass(frozen=True)
class Trace:
    path: Path
    deformations: Floats
    snapshots: list[Snapshot]
    readings: dict[str, list[float]]
    """By gauge, at each point."""
    factorisations: int
    notes: list[str]


@dataclass(frozen=True)
class Groundwork:
    """All that the path needs of the linear analysis, so that its elements and factors can be freed."""

    assembly: Assembly
    backend: str
    expected_strength: float
    compliance: float
    """The load's displacement per unit of load factor."""
    elastic_work: float
    """Of a unit of load factor over that displacement."""


def lay_groundwork(job: ShellJob, statics: LinearStatics) -> Groundwork:
    expected = job.expected_strength or _expected_strength(job, statics)
    work = float(statics.load @ statics.unknowns)
    compliance = work / float(np.linalg.norm(statics.load))
    return Groundwork(statics.assembly, statics.factoriser.backend, expected, compliance, work)


def trace(case: Case, job: ShellJob, model: ShellModel, groundwork: Groundwork, progress: Progress) -> Trace:
    """`model` is the job's with its imperfection."""
    solver, course, expected = case.solver, job.course, groundwork.expected_strength
    problem = ShellProblem(model, solver.formulation, groundwork.assembly)
    factoriser = Factoriser(problem.pattern, groundwork.backend)
    load_step, is_preloaded = solver.step * expected, model.held_loads or model.residual_stress is not None
    controls = StepControls(
        load_step,
        load_step * groundwork.compliance,
        solver.control,
        load_growth=solver.step,
        yielding_from=0.0 if model.residual_stress is None else _WELDS_YIELD * expected,
    )
    if course.has_many_snaps:
        nudge = float(np.median(model.thickness)) / 2
        controls = replace(controls, peak_tolerance=_ROUGH_PEAK, tolerance=_ROUGH_BALANCE, nudge=nudge)
    if is_preloaded:
        progress("applying the residual stress and the held loads")
    notes = preload(problem, factoriser, controls)

    # A pressure's length has changed with the shape.
    per_deformation = job.unit_work / float(np.linalg.norm(problem.respond(0.0, tangent=False).load))
    snapshots: list[Snapshot] = []
    readings: dict[str, list[float]] = {name: [] for name in job.gauges}

    def record() -> None:
        snapshots.append(problem.snapshot())
        for name, gauge in job.gauges.items():
            readings[name].append(gauge.read(problem.motion))

    def watch(point: PathPoint) -> Stop | None:
        where = f"a {case.curve_columns[0]} of {point.displacement / per_deformation:.3g}"
        progress(f"step {len(snapshots)}: {figure(point.load_factor, case.unit)} at {where}")
        record()
        if snapshots[-1].plastic_strain.max() >= (solver.max_plastic_strain or math.inf):
            return "plastic_strain_limit"
        furthest = np.linalg.norm(problem.motion[:, :3], axis=1).max()
        return "displacement_limit" if furthest >= course.max_displacement else None

    record()
    limits = Limits(
        drop=solver.drop,
        steps=solver.max_steps,
        displacement=course.max_deformation * per_deformation,
        load_factor=course.max_load_factor,
        elastic_peak=model.stays_elastic and course.max_load_factor == math.inf,
        least_peak=_LEAST_PEAK * expected if is_preloaded else 0.0,
    )
    if course.turns:
        turns = [turn * per_deformation for turn in course.turns]
        path = trace_reversals(problem, factoriser, controls, turns, limits, watch)
    else:
        path = trace_collapse(ArcLength(problem, factoriser, controls), limits, watch)
    deformations = np.array([point.displacement for point in path.points]) / per_deformation
    return Trace(path, deformations, snapshots, readings, factoriser.factorisations, notes)


def _expected_strength(job: ShellJob, statics: LinearStatics) -> float:
    """The load factor at which a linear analysis first yields, buckles or moves a long way."""
    model, linear = job.model, statics.snapshot()
    strengths = model.mesh.per_element(
        {name: one.material.yield_stress for name, one in model.plating.items()}
    )
    furthest = min(job.course.max_displacement, model.mesh.size / 2)
    demand = max(
        (linear.von_mises / strengths).max(),
        np.linalg.norm(linear.displacement, axis=1).max() / furthest,
        np.abs(statics.motion[:, 3:]).max(),
        1 / job.course.max_load_factor,
    )
    return buckling_bound(statics, 1 / float(demand))
