"""How messages spell places and lists."""

from collections.abc import Iterable, Sequence


def place(point: Iterable[float]) -> str:
    coordinates = [float(value) for value in point]
    noise = 1e-9 * max(map(abs, coordinates))
    return f"({', '.join(f'{value if abs(value) > noise else 0:.6g}' for value in coordinates)})"


def listed(words: Sequence[str], total: int | None = None, longest: int = 6, last: str = " and ") -> str:
    """Such as "a, b and c". `total` is the length of the list that `words` begins."""
    shown = list(words[:longest])
    if more := (total or len(words)) - len(shown):
        shown.append(f"{more:,} more")
    return last.join(filter(None, [", ".join(shown[:-1]), *shown[-1:]]))
