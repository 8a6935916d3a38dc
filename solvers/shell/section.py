"""From an element's strains to its stress resultants, integrated through the thickness."""

from typing import NamedTuple

import numpy as np
from numpy.polynomial.legendre import Legendre

from solvers.shell.compiled import Vector, add, blend, kernel, subtract, times
from solvers.shell.formulation import Formulation
from solvers.shell.geometry import CENTRE, Geometry
from solvers.shell.layout import PER_POINT, SHEAR, STRAINS, Scratch
from solvers.shell.plasticity import Tangent, apply, flow_stress, isotropic, return_to_yield, von_mises
from structures.arrays import Floats, Ints
from structures.materials import Material
from structures.model import ShellModel

_SHEAR_CORRECTION = 5 / 6
_STABILISATION = 0.1
# A point that was left on the yield surface is elastic until it is strained again, whatever round-off says.
_YIELD_MARGIN = 1 + 1e-9


class Sections(NamedTuple):
    thickness: Floats
    material: Ints
    """By element, its row in `moduli` and `curves`."""
    moduli: Floats
    """(materials, 2) in-plane bulk modulus and shear modulus."""
    curves: Floats
    """(materials, segments, 3) as `flow_stress` reads them."""
    springs: Floats
    """(elements, 2, 4, 4) stiffness against transverse shear and drilling, which stay elastic."""
    levels: Floats
    shares: Floats
    """The through-thickness rule, on a thickness of 1."""
    prestrain: Floats
    """(elements, strains) elastic strains of the undeformed model. It has no rows if that is stress-free."""


def lobatto(points: int) -> tuple[Floats, Floats]:
    """Gauss-Lobatto levels and weights from -1/2 to 1/2. The rule samples the surfaces, which yield first."""
    polynomial = Legendre.basis(points - 1)
    levels = np.concatenate([[-1.0], polynomial.deriv().roots().real, [1.0]])
    return levels / 2, 1 / (points * (points - 1) * polynomial(levels) ** 2)


def describe_sections(model: ShellModel, geometry: Geometry, formulation: Formulation) -> Sections:
    materials = list(dict.fromkeys(plating.material for plating in model.plating.values()))
    numbers = {name: materials.index(plating.material) for name, plating in model.plating.items()}
    material = model.mesh.per_element(numbers).astype(np.int64)
    moduli = np.array([(m.youngs_modulus / (2 - 2 * m.poisson_ratio), m.shear_modulus) for m in materials])
    thickness = model.thickness
    springs = _springs(geometry, thickness, moduli[material, 1], formulation.drilling_penalty)
    rule = lobatto(formulation.thickness_points)
    prestrain = np.zeros((0 if model.residual_stress is None else len(thickness), STRAINS))
    return Sections(thickness, material, moduli, _flow_curves(materials), springs, *rule, prestrain)


def _flow_curves(materials: list[Material]) -> Floats:
    # Shorter curves are padded with segments that no strain reaches.
    curves = np.full((len(materials), max(len(m.flow_curve) for m in materials), 3), np.inf)
    for curve, material in zip(curves, materials, strict=True):
        strains, stresses = np.array(material.flow_curve).T
        slopes = np.append(np.diff(stresses) / np.diff(strains), 0.0)
        curve[: len(strains)] = np.column_stack([strains, stresses, slopes])
    return curves


def _springs(geometry: Geometry, thickness: Floats, shear_modulus: Floats, drilling_penalty: float) -> Floats:
    # The mean drilling rotation is tied to the membrane's spin. Its gradient is held only at the scale of the
    # bending stiffness, or less in a small element: more would lock curved shells and stiffen stocky webs.
    shares, squared = geometry.shares, thickness[:, None, None] ** 2
    area, slopes = geometry.areas.sum(axis=1)[:, None, None], geometry.slopes[:, :CENTRE]
    gradient = np.einsum("ep,epai,epaj->eij", geometry.areas, slopes, slopes)
    drilling = area * shares[:, :, None] * shares[:, None, :] + gradient * squared * area / (squared + area)

    # Thin triangles would lock in shear without the softening of Lyly, Stenberg and Vihinen (1993).
    sides = np.roll(geometry.corners, -1, axis=1) - geometry.corners
    longest_squared = np.where(shares[:, 3] == 0, (sides**2).sum(axis=2).max(axis=1), 0.0)[:, None, None]
    shear = _SHEAR_CORRECTION * geometry.shear_form * squared / (squared + _STABILISATION * longest_squared)
    forms = np.stack([shear, drilling_penalty * drilling], axis=1)
    return np.asarray((shear_modulus * thickness)[:, None, None, None] * forms)


@kernel
def poisson_ratio(sections: Sections, element: int) -> float:
    bulk, shear = (
        sections.moduli[sections.material[element], 0],
        sections.moduli[sections.material[element], 1],
    )
    return float((bulk - shear) / (bulk + shear))


@kernel
def integrate_stresses(
    sections: Sections, element: int, areas: Floats, before: Floats, after: Floats, scratch: Scratch
) -> tuple[float, float]:
    """Fill the stresses, relaxations and moduli of `scratch`, and the plastic strains `after` this step.

    `before` and `after` are (Gauss points, levels, 4): three components and the equivalent plastic strain.
    Returns the step's plastic work and the largest von Mises stress.
    """
    _clear(sections, element, scratch)
    material, thickness = sections.material[element], sections.thickness[element]
    bulk, shear = sections.moduli[material, 0], sections.moduli[material, 1]
    curve, elasticity = sections.curves[material], isotropic(bulk, shear)
    work, highest = 0.0, 0.0
    for point in range(4):
        membrane = _triple(scratch.strains, PER_POINT * point)
        curvature = _triple(scratch.strains, PER_POINT * point + 3)
        for level in range(len(sections.levels)):
            height = thickness * sections.levels[level]
            volume = thickness * sections.shares[level] * areas[point]
            plastic, equivalent = _triple(before[point, level], 0), before[point, level, 3]
            trial = apply(elasticity, subtract(blend(1.0, membrane, height, curvature), plastic))
            stress, tangent, intensity = trial, elasticity, von_mises(trial)
            if intensity > _YIELD_MARGIN * flow_stress(curve, equivalent)[0]:
                stress, tangent, flow, growth = return_to_yield(trial, bulk, shear, curve, equivalent)
                plastic, equivalent, intensity = add(plastic, flow), equivalent + growth, von_mises(stress)
                work += volume * intensity * growth
                _add_layer(scratch.relaxations, point, height, times(volume, subtract(trial, stress)))
            state = after[point, level]
            state[0], state[1], state[2] = plastic
            state[3] = equivalent
            highest = max(highest, intensity)
            _add_layer(scratch.stresses, point, height, times(volume, stress))
            _add_layer_moduli(scratch.moduli[point], height, volume, tangent)
    return work, highest


@kernel
def elastic_stresses(sections: Sections, element: int, areas: Floats, scratch: Scratch) -> float:
    """Fill the stresses of `scratch` as if nothing yielded, and return the largest von Mises stress."""
    _clear(sections, element, scratch)
    material, thickness = sections.material[element], sections.thickness[element]
    elasticity = isotropic(sections.moduli[material, 0], sections.moduli[material, 1])
    highest = 0.0
    for point in range(4):
        first = PER_POINT * point
        membrane = apply(elasticity, _triple(scratch.strains, first))
        gradient = apply(elasticity, _triple(scratch.strains, first + 3))
        for component in range(3):
            scratch.stresses[first + component] = areas[point] * thickness * membrane[component]
            scratch.stresses[first + 3 + component] = areas[point] * thickness**3 / 12 * gradient[component]
        for face in (-thickness / 2, thickness / 2):
            highest = max(highest, von_mises(blend(1.0, membrane, face, gradient)))
    return highest


@kernel
def apply_springs(springs: Floats, strains: Floats, stresses: Floats) -> None:
    for group in range(2):
        first = SHEAR + 4 * group
        for i in range(4):
            total = 0.0
            for j in range(4):
                total += springs[group, i, j] * strains[first + j]
            stresses[first + i] = total


@kernel
def _clear(sections: Sections, element: int, scratch: Scratch) -> None:
    """Leave only the elastic resultants, ready for the layers to be added."""
    for strain in range(SHEAR):
        scratch.stresses[strain] = scratch.relaxations[strain] = 0.0
    for point in range(4):
        for i in range(PER_POINT):
            for j in range(PER_POINT):
                scratch.moduli[point, i, j] = 0.0
    apply_springs(sections.springs[element], scratch.strains, scratch.stresses)


@kernel
def _triple(values: Floats, first: int) -> Vector:
    return values[first], values[first + 1], values[first + 2]


@kernel
def _add_layer(resultants: Floats, point: int, height: float, force: Vector) -> None:
    for component in range(3):
        resultants[PER_POINT * point + component] += force[component]
        resultants[PER_POINT * point + 3 + component] += height * force[component]


@kernel
def _add_layer_moduli(moduli: Floats, height: float, volume: float, tangent: Tangent) -> None:
    for i in range(3):
        for j in range(3):
            modulus = volume * tangent[i][j]
            moduli[i, j] += modulus
            moduli[i, 3 + j] += height * modulus
            moduli[3 + i, j] += height * modulus
            moduli[3 + i, 3 + j] += height**2 * modulus
