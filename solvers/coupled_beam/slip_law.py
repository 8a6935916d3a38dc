"""How shear members answer to slip, either way and back: eq. 77 to 80 and 87 to 90."""

from dataclasses import dataclass

import numpy as np

from structures.arrays import Floats

_ITERATIONS = 30
_STEEPEST = 0.5
"""A member sheds force no faster than this share of its stiffness, so that its answer is unique."""


@dataclass(frozen=True)
class SlipState:
    slips: Floats
    forces: Floats
    worn: Floats
    """The inelastic slip, summed over both directions."""


class SlipLaw:
    """Elastic within a strength that falls with the inelastic slip.

    A reversal takes up the rest of the curve.
    """

    def __init__(self, stiffnesses: Floats, strengths: Floats, residuals: Floats, decays: Floats) -> None:
        """`decays` are lengths of slip."""
        self.stiffnesses, self.strengths = stiffnesses, strengths
        self._kept, self._lost = strengths * residuals, strengths * (1 - residuals)
        self._decays = np.maximum(decays, self._lost / (_STEEPEST * stiffnesses))

    def unloaded(self) -> SlipState:
        return SlipState(*np.zeros((3, len(self.strengths))))

    def respond(self, before: SlipState, slips: Floats) -> tuple[SlipState, Floats]:
        """The new state, and the tangents."""
        forces, worn = before.forces + self.stiffnesses * (slips - before.slips), before.worn.copy()
        tangents = self.stiffnesses.copy()
        at = np.flatnonzero(np.abs(forces) > self._kept + self._lost * np.exp(-worn / self._decays))
        stiffnesses, decays, trial, flow = (
            self.stiffnesses[at],
            self._decays[at],
            np.abs(forces[at]),
            np.zeros(len(at)),
        )
        for _ in range(_ITERATIONS):
            left = self._lost[at] * np.exp(-(worn[at] + flow) / decays)
            excess = trial - stiffnesses * flow - self._kept[at] - left
            if (np.abs(excess) <= 1e-13 * trial).all():
                break
            flow += excess / (stiffnesses - left / decays)
        worn[at] += flow
        forces[at] = np.sign(forces[at]) * (self._kept[at] + left)
        tangents[at] = -stiffnesses * left / (stiffnesses * decays - left)
        return SlipState(slips, forces, worn), tangents
