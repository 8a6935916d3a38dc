"""From element forces and matrices to those of the unknowns, through maps that are built once."""

from typing import Any

import numpy as np
from scipy import sparse

from solvers.linear import Pattern
from solvers.shell.constraints import eliminate
from solvers.shell.layout import DOFS
from structures.arrays import Floats, Ints
from structures.model import Constraint, Mesh


class Assembly:
    def __init__(self, mesh: Mesh, constraints: tuple[Constraint, ...]) -> None:
        self._expansion, self.free_dofs = eliminate(len(mesh.nodes), constraints)
        by_element = self._expansion[(6 * mesh.quads[:, :, None] + np.arange(6)).ravel()]
        self._vector_map = by_element.T
        self.pattern, self._matrix_map = _map_matrices(by_element)

    def vector(self, element_forces: Floats) -> Floats:
        return np.asarray(self._vector_map @ element_forces.ravel())

    def matrix(self, element_triangles: Floats) -> Floats:
        """The values that belong to `pattern`."""
        return np.asarray(self._matrix_map @ element_triangles.ravel())

    def reduce(self, nodal_forces: Floats) -> Floats:
        return np.asarray(self._expansion.T @ nodal_forces.ravel())

    def reduce_matrix(self, nodal_matrix: Any) -> Any:
        return self._expansion.T @ nodal_matrix @ self._expansion

    def expand(self, unknowns: Floats) -> Floats:
        """(nodes, 6) motions."""
        return np.asarray(self._expansion @ unknowns).reshape(-1, 6)


def _map_matrices(by_element: Any) -> tuple[Pattern, Any]:
    """`by_element` gives the degrees of freedom of one element after another from the unknowns."""
    size = by_element.shape[1]
    local_rows, local_columns = np.triu_indices(DOFS)
    firsts = np.arange(0, by_element.shape[0], DOFS)[:, None]
    row_dofs, column_dofs = (firsts + local_rows).ravel(), (firsts + local_columns).ravel()

    # An element's entry goes to every pair of unknowns that its row and its column depend on.
    terms = np.diff(by_element.indptr)
    pairs = terms[row_dofs] * terms[column_dofs]
    ends = np.cumsum(pairs)
    row_dofs, column_dofs = np.repeat(row_dofs, pairs), np.repeat(column_dofs, pairs)
    row_term, column_term = np.divmod(
        np.arange(ends[-1]) - np.repeat(ends - pairs, pairs), terms[column_dofs]
    )
    row_term += by_element.indptr[row_dofs]
    column_term += by_element.indptr[column_dofs]
    rows, columns = by_element.indices[row_term], by_element.indices[column_term]
    weights = by_element.data[row_term] * by_element.data[column_term]
    # An entry stands for its mirror image too, except on the diagonal of either matrix.
    weights[(rows == columns) & (row_dofs != column_dofs)] *= 2
    weights[(rows != columns) & (row_dofs == column_dofs)] /= 2

    keys = np.minimum(rows, columns).astype(np.int64) * size + np.maximum(rows, columns)
    entries, slots = np.unique(keys, return_inverse=True)
    row_starts = np.searchsorted(entries, np.arange(size + 1) * size)
    pattern = Pattern(_compact(row_starts), _compact(entries % size))
    scatter = (weights, _compact(slots), _compact(np.append(0, ends)))
    return pattern, sparse.csc_array(scatter, shape=(len(entries), len(pairs)))


def _compact(indices: Ints) -> Ints:
    return indices.astype(np.int32)
