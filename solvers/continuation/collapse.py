"""Following a path until it shows the ultimate load, and saying so when it does not."""

from collections.abc import Callable

from threadpoolctl import threadpool_limits

from solvers.continuation.arc_length import ArcLength
from solvers.continuation.records import LEAST_DROP, UNLOADED, Limits, Path, PathPoint, Stop, highest

Watch = Callable[[PathPoint], Stop | None]
"""Is called at each new point, while the problem is in that state. It may name a limit of its own."""

# A path that snaps back this far need not be followed until it comes forward again.
_DEEP_DROP = 0.4
# On a plateau the load changes this little, and this much of its work is plastic.
_LEVEL = 0.01
_PLASTIC_FLOW = 0.9
# A plateau this far below the highest load is only a pause.
_HARDENING = 0.06


def trace_collapse(driver: ArcLength, limits: Limits, watch: Watch) -> Path:
    peak = UNLOADED
    points = [peak]
    stop: Stop = "stalled"
    # The vectors are too short for BLAS threads, which would only spin beside the element kernels.
    with threadpool_limits(1, "blas"):
        for point in driver.points(limits):
            points.append(point)
            limit = watch(point) or point.reaches(limits)
            if point.load_factor > peak.load_factor:
                peak = point
            if reason := _reason_to_stop(point, peak, limit, limits):
                stop = reason
                break
            if len(points) > limits.steps:
                stop = "step_limit"
                break
    strength_step = None
    if stop == "past_peak":
        strength_step = highest(points)
    elif stop in ("displacement_limit", "plastic_strain_limit"):
        strength_step = _plateau(points, driver.load_length)
    return Path(points, stop, driver.iterations, strength_step)


def fall(point: PathPoint, peak: PathPoint, limits: Limits) -> float:
    """The share of the peak lost. Without plastic work it is a snap, after which the load can rise again."""
    counts = limits.elastic_peak or point.plastic_work > peak.plastic_work
    return 1 - point.load_factor / peak.load_factor if counts and peak.load_factor > 0 else 0.0


def _reason_to_stop(point: PathPoint, peak: PathPoint, limit: Stop | None, limits: Limits) -> Stop | None:
    drop = fall(point, peak, limits)
    if drop >= limits.drop and (point.displacement >= peak.displacement or drop >= _DEEP_DROP):
        return "past_peak"
    return "past_peak" if limit and drop >= LEAST_DROP else limit


def _plateau(points: list[PathPoint], load_length: float) -> int | None:
    """The top of the first stretch over which the displacement doubles plastically at a level load."""
    top = points[highest(points)].load_factor
    for first, start in enumerate(points):
        beyond = (step for step, point in enumerate(points) if point.displacement >= 2 * start.displacement)
        last = next(beyond, None)
        if last is None or start.displacement <= 0 or start.load_factor < (1 - _HARDENING) * top:
            continue
        loads, end = [point.load_factor for point in points[first : last + 1]], points[last]
        work = load_length * start.load_factor * (end.displacement - start.displacement)
        flows = end.plastic_work - start.plastic_work >= _PLASTIC_FLOW * work
        if flows and max(loads) - min(loads) <= _LEVEL * start.load_factor:
            return highest(points[: last + 1])
    return None
