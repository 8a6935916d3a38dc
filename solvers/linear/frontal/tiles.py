"""Arithmetic on tiles. One is named by its number in a flat array, and is held as its six columns."""

from llvmlite.binding import get_host_cpu_features

from solvers.kernels.compiling import kernel
from solvers.kernels.lanes import LANES, Lanes
from solvers.kernels.memory import load, spread, store
from solvers.linear.frontal.layout import BLOCK
from structures.arrays import Floats

Tile = tuple[Lanes, Lanes, Lanes, Lanes, Lanes, Lanes]

ZERO = (0.0, 0.0, 0.0, 0.0, 0.0, 0.0)
FLOATS = BLOCK * LANES
"""Of a tile."""
HAS_WIDE_REGISTERS = bool(get_host_cpu_features().get("avx512f"))
"""Whether two tiles fit in them at once."""


@kernel
def get(tiles: Floats, tile: int) -> Tile:
    at = BLOCK * tile
    return (
        load(tiles, at),
        load(tiles, at + 1),
        load(tiles, at + 2),
        load(tiles, at + 3),
        load(tiles, at + 4),
        load(tiles, at + 5),
    )


@kernel
def put(tiles: Floats, tile: int, columns: Tile) -> None:
    for column in range(BLOCK):
        store(tiles, BLOCK * tile + column, columns[column])


@kernel
def plus(a: Tile, b: Tile) -> Tile:
    return a[0] + b[0], a[1] + b[1], a[2] + b[2], a[3] + b[3], a[4] + b[4], a[5] + b[5]


@kernel
def six(floats: Floats, first: int) -> Tile:
    """So many floats, each in every lane."""
    return (
        spread(floats, first),
        spread(floats, first + 1),
        spread(floats, first + 2),
        spread(floats, first + 3),
        spread(floats, first + 4),
        spread(floats, first + 5),
    )


@kernel
def plus_outer(a: Tile, column: Lanes, b: Tile) -> Tile:
    return (
        a[0] + column * b[0],
        a[1] + column * b[1],
        a[2] + column * b[2],
        a[3] + column * b[3],
        a[4] + column * b[4],
        a[5] + column * b[5],
    )


@kernel
def scaled(a: Tile, b: Tile) -> Tile:
    return a[0] * b[0], a[1] * b[1], a[2] * b[2], a[3] * b[3], a[4] * b[4], a[5] * b[5]


@kernel
def product(total: Tile, left: Floats, row: int, right: Floats, other: int, depth: int) -> Tile:
    """Adds a row of `depth` tiles times the transpose of another."""
    for column in range(BLOCK * depth):
        total = plus_outer(
            total, load(left, BLOCK * row + column), six(right, FLOATS * other + LANES * column)
        )
    return total


@kernel
def two_products(
    totals: tuple[Tile, Tile], left: Floats, rows: tuple[int, int], right: Floats, other: int, depth: int
) -> tuple[Tile, Tile]:
    """The same for two rows. Twelve multiplications then share eight loads, and keep the processor busy."""
    if not HAS_WIDE_REGISTERS:
        return product(totals[0], left, rows[0], right, other, depth), product(
            totals[1], left, rows[1], right, other, depth
        )
    first, second = totals
    for column in range(BLOCK * depth):
        factors = six(right, FLOATS * other + LANES * column)
        first = plus_outer(first, load(left, BLOCK * rows[0] + column), factors)
        second = plus_outer(second, load(left, BLOCK * rows[1] + column), factors)
    return first, second


@kernel
def factorise_diagonal(tiles: Floats, tile: int, size: int, pivots: Floats, block: int) -> None:
    """Replaces the tile by the inverse of its L, and keeps D and 1 / D as the block's `pivots`."""
    own, kept = tiles[FLOATS * tile :], pivots[2 * LANES * block :]
    for column in range(BLOCK):
        # A node that lacks some unknowns has ones in their place.
        pivot = own[(LANES + 1) * column] if column < size else 1.0
        kept[column], kept[LANES + column] = pivot, 1 / pivot
        for later in range(column + 1, BLOCK):
            share = own[LANES * column + later] * kept[LANES + column]
            for row in range(later, BLOCK):
                own[LANES * later + row] -= share * own[LANES * column + row]
            own[LANES * column + later] = share
    for column in range(BLOCK):
        for row in range(column + 1):
            own[LANES * column + row] = row == column
        for row in range(column + 1, BLOCK):
            total = own[LANES * column + row]
            for between in range(column + 1, row):
                total += own[LANES * between + row] * own[LANES * column + between]
            own[LANES * column + row] = -total
