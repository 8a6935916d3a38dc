"""Three-vectors as tuples, which stay in registers."""

from solvers.kernels.compiling import kernel
from solvers.kernels.lanes import Lanes
from solvers.kernels.memory import LaneArray

Vector = tuple[Lanes, Lanes, Lanes]


@kernel
def row(array: LaneArray, index: int) -> Vector:
    return array[index, 0], array[index, 1], array[index, 2]


@kernel
def put(array: LaneArray, index: int, vector: Vector) -> None:
    array[index, 0], array[index, 1], array[index, 2] = vector


@kernel
def dot(a: Vector, b: Vector) -> Lanes:
    return a[0] * b[0] + a[1] * b[1] + a[2] * b[2]


@kernel
def cross(a: Vector, b: Vector) -> Vector:
    return a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]


@kernel
def add(a: Vector, b: Vector) -> Vector:
    return a[0] + b[0], a[1] + b[1], a[2] + b[2]


@kernel
def subtract(a: Vector, b: Vector) -> Vector:
    return a[0] - b[0], a[1] - b[1], a[2] - b[2]


@kernel
def times(factor: Lanes, a: Vector) -> Vector:
    return factor * a[0], factor * a[1], factor * a[2]


@kernel
def blend(first: Lanes, a: Vector, second: Lanes, b: Vector) -> Vector:
    return add(times(first, a), times(second, b))


@kernel
def over_corners(weights: LaneArray, vectors: LaneArray) -> Vector:
    """The weighted sum of an element's four corner vectors."""
    total = (0.0, 0.0, 0.0)
    for corner in range(4):
        total = add(total, times(weights[corner], row(vectors, corner)))
    return total


@kernel
def rotated(rotation: LaneArray, vector: Vector) -> Vector:
    return dot(row(rotation, 0), vector), dot(row(rotation, 1), vector), dot(row(rotation, 2), vector)
