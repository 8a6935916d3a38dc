"""Lanes in memory. Nothing here checks an index."""

import math
from collections.abc import Callable
from typing import Any, TypeAlias

import numpy as np
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic
from numba.np.arrayobj import populate_array

from solvers.kernels.compiling import kernel
from solvers.kernels.lanes import LANES, LANES_TYPE, VECTOR, in_every_lane
from structures.arrays import Floats, Ints

LaneArray: TypeAlias = Any

_BYTES = 8 * LANES


def aligned_zeros(vectors: int) -> Floats:
    """Flat floats for so many vectors. One that straddled two cache lines would cost two loads."""
    room = np.zeros((vectors + 1) * LANES)
    start = -room.ctypes.data % _BYTES // 8
    return room[start : start + vectors * LANES]


def _intrinsic(function: Callable[..., Any]) -> Any:
    """The function returns a signature and what emits its code. Its callers leave out the first argument."""
    return intrinsic(prefer_literal=True)(function)


def _address(context: Any, builder: Any, kinds: Any, values: Any, stride: int) -> Any:
    data = context.make_array(kinds[0])(context, builder, values[0]).data
    index = context.cast(builder, values[1], kinds[1], types.intp)
    return builder.gep(data, [builder.mul(index, index.type(stride))], inbounds=True)


@_intrinsic
def load(_: Any, floats: Any, vector: Any) -> Any:
    """That vector of a flat array."""

    def emit(context: Any, builder: Any, own: Any, values: Any) -> Any:
        address = _address(context, builder, own.args, values, LANES)
        return builder.load(builder.bitcast(address, VECTOR.as_pointer()), align=8)

    return LANES_TYPE(floats, vector), emit


@_intrinsic
def store(_: Any, floats: Any, vector: Any, lanes: Any) -> Any:
    def emit(context: Any, builder: Any, own: Any, values: Any) -> Any:
        address = _address(context, builder, own.args, values, LANES)
        builder.store(values[2], builder.bitcast(address, VECTOR.as_pointer()), align=8)

    return types.void(floats, vector, LANES_TYPE), emit


@_intrinsic
def spread(_: Any, floats: Any, index: Any) -> Any:
    """That float, in every lane."""

    def emit(context: Any, builder: Any, own: Any, values: Any) -> Any:
        return in_every_lane(builder, builder.load(_address(context, builder, own.args, values, 1)))

    return LANES_TYPE(floats, index), emit


def _view(context: Any, builder: Any, kind: Any, data: Any, shape: list[Any], strides: list[int]) -> Any:
    array = context.make_array(kind)(context, builder)
    steps = [context.get_constant(types.intp, stride) for stride in strides]
    populate_array(array, builder.bitcast(data, array.data.type), shape, steps, strides[-1], meminfo=None)
    return array._getvalue()


@_intrinsic
def lane_array(_: Any, sizes: Any) -> Any:
    """Zeros on the stack. The shape is constant, so that every address is known when compiling."""
    shape = [size.literal_value for size in sizes]
    kind = types.Array(LANES_TYPE, len(shape), "C")

    def emit(context: Any, builder: Any, own: Any, values: Any) -> Any:
        data = cgutils.alloca_once(builder, VECTOR, size=math.prod(shape))
        data.align = _BYTES
        cgutils.memset(builder, data, context.get_constant(types.intp, _BYTES * math.prod(shape)), 0)
        strides = [_BYTES * math.prod(shape[axis + 1 :]) for axis in range(len(shape))]
        return _view(
            context, builder, kind, data, [context.get_constant(types.intp, one) for one in shape], strides
        )

    return kind(sizes), emit


@_intrinsic
def flat(_: Any, array: Any) -> Any:
    """All the floats of a contiguous array, of floats or of lanes."""
    kind = types.Array(types.float64, 1, "C")

    def emit(context: Any, builder: Any, own: Any, values: Any) -> Any:
        whole = context.make_array(array)(context, builder, values[0])
        count = builder.mul(whole.nitems, whole.nitems.type(LANES if array.dtype == LANES_TYPE else 1))
        return _view(context, builder, kind, whole.data, [count], [8])

    return (kind(array), emit) if array.layout == "C" else None


@kernel
def take_rows(rows: Floats, members: Ints, target: LaneArray) -> None:
    """One row into each lane."""
    _take(flat(rows), rows.size // len(rows), members, flat(target))


@kernel
def put_rows(rows: Floats, members: Ints, source: LaneArray) -> None:
    _put(flat(rows), rows.size // len(rows), members, flat(source))


@kernel
def _take(rows: Floats, width: int, members: Ints, lanes: Floats) -> None:
    for at in range(width):
        for lane in range(LANES):
            lanes[np.uintp(LANES * at + lane)] = rows[np.uintp(width * members[lane] + at)]


@kernel
def _put(rows: Floats, width: int, members: Ints, lanes: Floats) -> None:
    for lane in range(LANES):
        start = width * members[lane]
        for at in range(width):
            rows[np.uintp(start + at)] = lanes[np.uintp(LANES * at + lane)]


@kernel
def first_not_below(rising: Ints, low: int, high: int, wanted: int) -> int:
    """Between these places."""
    while low < high:
        middle = (low + high) // 2
        low, high = (middle + 1, high) if rising[middle] < wanted else (low, middle)
    return low
