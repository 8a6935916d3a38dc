"""From element forces and matrices to those of the unknowns, through maps that are built once."""

from typing import Any

import numpy as np

from solvers.scatter import map_entries
from solvers.shell.constraints import eliminate
from solvers.shell.layout import DOFS
from structures.arrays import Floats
from structures.model import Constraint, Mesh


class Assembly:
    def __init__(self, mesh: Mesh, constraints: tuple[Constraint, ...]) -> None:
        (self.expansion, *further), self.free_dofs = eliminate(len(mesh.nodes), constraints)
        element_dofs = (6 * mesh.quads[:, :, None] + np.arange(6)).ravel()
        rows, columns = (
            np.arange(0, len(element_dofs), DOFS)[:, None] + np.array(np.triu_indices(DOFS))[:, None]
        )
        self.pattern, scatter = map_entries(self.expansion[element_dofs], rows.ravel(), columns.ravel())
        self._matrix_maps = [scatter]
        for expansion in further:
            rows = np.repeat(np.arange(self.pattern.size), np.diff(self.pattern.row_starts))
            self.pattern, scatter = map_entries(expansion, rows, self.pattern.columns)
            self._matrix_maps.append(scatter)
            self.expansion = self.expansion @ expansion
        self._vector_map = self.expansion[element_dofs].T

    def vector(self, element_forces: Floats) -> Floats:
        return np.asarray(self._vector_map @ element_forces.ravel())

    def matrix(self, element_triangles: Floats) -> Floats:
        """The values that belong to `pattern`."""
        values = element_triangles.ravel()
        for scatter in self._matrix_maps:
            values = scatter @ values
        return np.asarray(values)

    def reduce(self, nodal_forces: Floats) -> Floats:
        return np.asarray(self.expansion.T @ nodal_forces.ravel())

    def reduce_matrix(self, nodal_matrix: Any) -> Any:
        return self.expansion.T @ nodal_matrix @ self.expansion

    def reduce_columns(self, nodal_matrix: Any) -> Any:
        return nodal_matrix @ self.expansion

    def expand(self, unknowns: Floats) -> Floats:
        """(nodes, 6) motions."""
        return np.asarray(self.expansion @ unknowns).reshape(-1, 6)
