"""All the elements of a model, evaluated in chunks on every core."""

import hashlib
from concurrent.futures import ThreadPoolExecutor
from itertools import pairwise
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
from numba import config, njit

from solvers.shell.compiled import OPTIONS
from solvers.shell.formulation import STANDARD, Formulation
from solvers.shell.geometry import CENTRE, Geometry, measure
from solvers.shell.layout import DOFS, PER_POINT, STRAINS, TRIANGLE, Scratch, new_scratch
from solvers.shell.membrane import free_contraction, refer_to_plain_strains
from solvers.shell.section import (
    Sections,
    describe_sections,
    elastic_stresses,
    integrate_stresses,
    poisson_ratio,
)
from solvers.shell.stiffness import (
    add_geometric_stiffness,
    clear_stiffness,
    inner,
    nodal_forces,
    pack,
    set_material_stiffness,
)
from solvers.shell.strains import measure_strains
from structures.arrays import Floats
from structures.materials import BUILT_IN
from structures.model import Loads, Mesh, Plating, ShellModel
from structures.results import Snapshot

# What to evaluate.
FORCES, TANGENT, INITIAL_STRESS, PRESTRAIN = range(4)

# Waking a thread for fewer elements than this costs more than it saves.
_SMALLEST_CHUNK = 100


class State(NamedTuple):
    displacements: Floats
    """(nodes, 3)"""
    rotations: Floats
    """(nodes, 3, 3)"""
    plastic_strains: Floats
    """(elements, Gauss points, levels, 4) at the last converged point."""


class Output(NamedTuple):
    """By element. The next evaluation overwrites it."""

    forces: Floats
    relaxations: Floats
    """The nodal forces that this step's plastic flow has taken away."""
    stiffness: Floats
    plastic_strains: Floats
    plastic_work: Floats
    von_mises: Floats
    membrane_forces: Floats
    """(elements, 3) integral of the membrane stress over the volume, in local axes."""


def _cached_kernel(source_hash: str) -> Any:
    """numba checks only this file for changes, but keys its cache on a closure's values too."""

    def evaluate_chunk(
        task: int,
        start: int,
        stop: int,
        geometry: Geometry,
        sections: Sections,
        state: State,
        motion: Floats,
        output: Output,
        scratch: Scratch,
    ) -> int:
        for element in range(start, stop):
            measure_strains(geometry, element, state.displacements, state.rotations, scratch)
            areas, contraction = geometry.areas[element], poisson_ratio(sections, element)
            free_contraction(areas, contraction, scratch)
            if task == PRESTRAIN:
                for strain in range(STRAINS):
                    sections.prestrain[element, strain] += inner(
                        scratch.gradients[:, strain], motion[element]
                    )
                continue
            if task == INITIAL_STRESS:
                for strain in range(STRAINS):
                    scratch.strains[strain] = inner(scratch.gradients[:, strain], motion[element])
                output.von_mises[element] = elastic_stresses(sections, element, areas, scratch)
                clear_stiffness(scratch.stiffness)
            else:
                for strain in range(STRAINS if len(sections.prestrain) else 0):
                    scratch.strains[strain] += sections.prestrain[element, strain]
                before, after = state.plastic_strains[element], output.plastic_strains[element]
                work, highest = integrate_stresses(sections, element, areas, before, after, scratch)
                output.plastic_work[element], output.von_mises[element] = work, highest
                nodal_forces(scratch.gradients, scratch.stresses, output.forces[element])
                nodal_forces(scratch.gradients, scratch.relaxations, output.relaxations[element])
            for component in range(3):
                total = 0.0
                for point in range(4):
                    total += scratch.stresses[PER_POINT * point + component]
                output.membrane_forces[element, component] = total
            if task == TANGENT:
                set_material_stiffness(sections.springs[element], scratch)
            if task != FORCES:
                refer_to_plain_strains(areas, contraction, scratch.stresses)
                add_geometric_stiffness(geometry.slopes[element], scratch)
                pack(scratch.stiffness, output.stiffness[element])
        return len(source_hash)

    return njit(cache=True, nogil=True, **OPTIONS)(evaluate_chunk)


def _source_hash() -> str:
    text = b"".join(path.read_bytes() for path in sorted(Path(__file__).parent.glob("*.py")))
    return hashlib.sha256(text).hexdigest()


_evaluate_chunk = _cached_kernel(_source_hash())


class Elements:
    def __init__(self, model: ShellModel, formulation: Formulation = STANDARD) -> None:
        self.geometry = measure(model.mesh)
        self.sections = describe_sections(model, self.geometry, formulation)
        self._node_count = len(model.mesh.nodes)
        count = len(model.mesh.quads)
        self.output = Output(
            forces=np.zeros((count, DOFS)),
            relaxations=np.zeros((count, DOFS)),
            stiffness=np.zeros((count, TRIANGLE)),
            plastic_strains=np.zeros((count, 4, formulation.thickness_points, 4)),
            plastic_work=np.zeros(count),
            von_mises=np.zeros(count),
            membrane_forces=np.zeros((count, 3)),
        )
        threads = max(1, min(config.NUMBA_NUM_THREADS, count // _SMALLEST_CHUNK))
        bounds = [count * chunk // threads for chunk in range(threads + 1)]
        self._chunks = [(start, stop, new_scratch()) for start, stop in pairwise(bounds)]
        # Plain threads sleep between calls, where OpenMP's would spin against the factorisation's.
        self._pool = ThreadPoolExecutor(threads)

    def undeformed(self) -> State:
        rotations = np.tile(np.eye(3), (self._node_count, 1, 1))
        return State(np.zeros((self._node_count, 3)), rotations, np.zeros_like(self.output.plastic_strains))

    def evaluate(self, state: State, tangent: bool = True) -> Output:
        return self._run(TANGENT if tangent else FORCES, state, np.empty((0, DOFS)))

    def initial_stress_stiffness(self, motion: Floats) -> Output:
        """The geometric stiffness of the undeformed model under the stresses of a linear solution."""
        return self._run(INITIAL_STRESS, self.undeformed(), self._by_element(motion))

    def add_prestrain(self, motion: Floats) -> None:
        """Strain the undeformed model as a small motion would, without moving it."""
        self._run(PRESTRAIN, self.undeformed(), self._by_element(motion))

    def membrane_stress(self) -> Floats:
        """(elements, 3, 3) of the last evaluation: second Piola-Kirchhoff stress in global axes."""
        volumes = self.geometry.areas.sum(axis=1) * self.sections.thickness
        local = self.output.membrane_forces[:, [[0, 2], [2, 1]]] / volumes[:, None, None]
        axes = self.geometry.axes[:, CENTRE]
        return np.asarray(axes.swapaxes(1, 2) @ local @ axes)

    def snapshot(self, displacements: Floats) -> Snapshot:
        """The fields of the last evaluation, in single precision because a run keeps many."""
        stress = self.membrane_stress()
        return Snapshot(
            displacement=displacements.astype(np.float32),
            von_mises=self.output.von_mises.astype(np.float32),
            plastic_strain=self.output.plastic_strains[..., 3].max(axis=(1, 2)).astype(np.float32),
            membrane_stress=stress[:, [0, 1, 2, 0, 1, 0], [0, 1, 2, 1, 2, 2]].astype(np.float32),
        )

    def _by_element(self, motion: Floats) -> Floats:
        return np.ascontiguousarray(motion[self.geometry.quads].reshape(-1, DOFS))

    def _run(self, task: int, state: State, motion: Floats) -> Output:
        def work(start: int, stop: int, scratch: Scratch) -> None:
            shared = (self.geometry, self.sections, state, motion, self.output)
            _evaluate_chunk(task, start, stop, *shared, scratch)

        others = [self._pool.submit(work, *chunk) for chunk in self._chunks[1:]]
        work(*self._chunks[0])
        for other in others:
            other.result()
        return self.output


def load_kernels() -> bool:
    """Have the kernels ready, so that no solve is timed with them. Returns whether that took compiling."""
    square = np.array([(0.0, 0, 0), (1, 0, 0), (1, 1, 0), (0, 1, 0)])
    mesh = Mesh(square, np.array([[0, 1, 2, 3]]), {"plate": np.array([0])}, {})
    misses = _evaluate_chunk.stats.cache_misses.total()
    plating = {"plate": Plating(1, BUILT_IN["S235"])}
    elements = Elements(ShellModel(mesh, plating, (), Loads(np.zeros((4, 6)))))
    elements.evaluate(elements.undeformed())
    return bool(_evaluate_chunk.stats.cache_misses.total() > misses)
