"""Letting an element that is bent in its plane contract sideways, as Poisson's ratio asks.

A bilinear element cannot, and so is too stiff by 1 / (1 - nu^2). The variation of each direct strain over the
element therefore adds -nu times itself to the other, as in Belytschko and Bindeman (1991).
"""

from solvers.shell.compiled import kernel
from solvers.shell.layout import PER_POINT, SHEAR, Scratch
from structures.arrays import Floats


@kernel
def free_contraction(areas: Floats, poisson_ratio: float, scratch: Scratch) -> None:
    _contract(areas, poisson_ratio, scratch.strains)
    for corner in range(4):
        for axis in range(3):
            _contract(areas, poisson_ratio, scratch.gradients[6 * corner + axis])


@kernel
def refer_to_plain_strains(areas: Floats, poisson_ratio: float, stresses: Floats) -> None:
    """Make the stresses conjugate to the strains as they were, whose second derivatives are known."""
    area, along, across = 0.0, 0.0, 0.0
    for point in range(4):
        area += areas[point]
        along += stresses[PER_POINT * point]
        across += stresses[PER_POINT * point + 1]
    for point in range(4):
        share = areas[point] / area
        _exchange(stresses, PER_POINT * point, share * along, share * across, poisson_ratio)


@kernel
def _contract(areas: Floats, poisson_ratio: float, strains: Floats) -> None:
    area, along, across = 0.0, 0.0, 0.0
    for point in range(4):
        area += areas[point]
        along += areas[point] * strains[PER_POINT * point]
        across += areas[point] * strains[PER_POINT * point + 1]
    for first in range(0, SHEAR, PER_POINT):
        _exchange(strains, first, along / area, across / area, poisson_ratio)


@kernel
def _exchange(values: Floats, first: int, mean_along: float, mean_across: float, ratio: float) -> None:
    along, across = values[first], values[first + 1]
    values[first] -= ratio * (across - mean_across)
    values[first + 1] -= ratio * (along - mean_along)
