"""Isotropic metals with von Mises plasticity, in MPa."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from structures.arrays import Floats

# Published curves are rounded, so their first point lies only nearly on the elastic line.
_ELASTIC_LINE_TOLERANCE = 0.05


@dataclass(frozen=True)
class Material:
    """A metal. Without `hardening` it is elastic-perfectly plastic."""

    youngs_modulus: float
    poisson_ratio: float
    yield_stress: float
    """The nominal value, which the rule formulas use. Infinite for a material that stays elastic."""
    hardening: tuple[tuple[float, float], ...] = ()
    """(plastic strain, stress) points from zero plastic strain. The stress is level after the last."""

    @property
    def shear_modulus(self) -> float:
        return self.youngs_modulus / (2 * (1 + self.poisson_ratio))

    def plate_buckling_stress(self, thickness: float, width: float, factor: float = 1) -> float:
        """Elastic, by Bryan's formula. With a factor of 1, that of a wide column as long as `width`."""
        rigidity = np.pi**2 * self.youngs_modulus / (12 * (1 - self.poisson_ratio**2))
        return factor * rigidity * (thickness / width) ** 2

    @property
    def flow_curve(self) -> tuple[tuple[float, float], ...]:
        return self.hardening or ((0.0, self.yield_stress),)

    def plastic_strain_at(self, stress: Floats) -> Floats:
        """The least that hardens it to this stress, or to its highest."""
        strains, stresses = np.array(self.flow_curve).T
        after = np.minimum(np.searchsorted(stresses, stress * (1 - 1e-9)), len(stresses) - 1)
        return np.asarray(np.minimum(np.interp(stress, stresses, strains), strains[after]))


def bilinear(
    youngs_modulus: float, poisson_ratio: float, yield_stress: float, tangent_modulus: float
) -> Material:
    """A metal whose stress rises with total strain at `tangent_modulus` after yield."""
    if not 0 <= tangent_modulus < youngs_modulus:
        raise ValueError("the slope after yield must be at least 0 and less than youngs_modulus")
    plastic_modulus = youngs_modulus * tangent_modulus / (youngs_modulus - tangent_modulus)
    hardening = ((0.0, yield_stress), (1.0, yield_stress + plastic_modulus))
    return Material(youngs_modulus, poisson_ratio, yield_stress, hardening)


def multilinear(
    youngs_modulus: float, poisson_ratio: float, yield_stress: float, curve: Sequence[Sequence[float]]
) -> Material:
    """A metal that follows (total strain, stress) points, the first being the end of the elastic line."""
    points = [(strain, stress) for strain, stress in curve if (strain, stress) != (0, 0)]
    if not points or points[0][1] <= 0:
        raise ValueError("start with the point where the elastic line ends, as [strain, stress]")
    first_strain, first_stress = points[0]
    elastic_strain = first_stress / youngs_modulus
    if abs(first_strain / elastic_strain - 1) > _ELASTIC_LINE_TOLERANCE:
        raise ValueError(
            f"the first point must end the elastic line: a stress of {first_stress:g} belongs to a strain of "
            f"{elastic_strain:.4g}, not {first_strain:g}. Give [total strain, stress], with strain as a "
            "ratio and not in percent"
        )
    hardening = [(0.0, first_stress)]
    hardening += [(strain - stress / youngs_modulus, stress) for strain, stress in points[1:]]
    for number, (before, after) in enumerate(pairwise(hardening), start=1):
        if after[0] <= before[0] or after[1] < before[1]:
            raise ValueError(
                f"at {list(points[number])} the curve must go on to a larger strain, no steeper than "
                "youngs_modulus and without falling. Sort the points and leave out any falling part"
            )
    return Material(youngs_modulus, poisson_ratio, yield_stress, tuple(hardening))


# Hudik (2021), Table 4, after DNVGL-RP-C208: engineering strain and stress.
BUILT_IN = {
    "S235": multilinear(210_000, 0.3, 235, [(0.001007, 211.5), (0.004, 235), (0.02, 238.4), (0.2, 360)]),
    "S355": multilinear(210_000, 0.3, 355, [(0.00152, 319.5), (0.004, 355), (0.02, 358.4), (0.15, 470)]),
}
