"""The imperfection of an FE model, and the buckling modes to be shown."""

import time
from collections.abc import Sequence

import numpy as np

from pipeline.case.job import ModeSeed, ShellJob
from solvers.shell.buckling import buckling_modes
from solvers.shell.statics import LinearStatics
from structures.arrays import Floats
from structures.results import AnalysisError, BucklingMode


class Seeding:
    def __init__(self, job: ShellJob, statics: LinearStatics, shown: int) -> None:
        self.modes: Sequence[BucklingMode] = []
        self.notes: list[str] = []
        numbers = [seed.number for seed in job.seeds if isinstance(seed, ModeSeed) and _is_own(seed)]
        start = time.perf_counter()
        if numbers:
            self.modes = buckling_modes(statics, max(shown, *numbers))

        self.offsets: Floats = np.zeros_like(job.model.mesh.nodes)
        for seed in job.seeds:
            if isinstance(seed, ModeSeed):
                self.offsets = self.offsets + seed.amplitude * self._shape(seed, statics)
            else:
                self.offsets = self.offsets + seed.offsets
        self.seconds = time.perf_counter() - start

        # Modes that are only looked at neither count as solving time nor can fail the run.
        if shown and job.can_buckle and not numbers:
            try:
                self.modes = buckling_modes(statics, shown)
            except AnalysisError as error:
                self.notes.append(f"No buckling modes are shown. {error}")

    def _shape(self, seed: ModeSeed, statics: LinearStatics) -> Floats:
        if _is_own(seed):
            return self.modes[seed.number - 1].shape
        driven = statics.under(seed.loads) if seed.loads else statics
        return buckling_modes(driven, seed.number, seed.only)[-1].shape


def _is_own(seed: ModeSeed) -> bool:
    """Whether it is among the model's own lowest modes."""
    return not (seed.only or seed.loads)
