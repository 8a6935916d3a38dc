"""How a stage tells what it is doing."""

from collections.abc import Callable

Progress = Callable[[str], None]


def silent(message: str) -> None:
    """Tell nobody."""


def prefixed(progress: Progress, start: str) -> Progress:
    return lambda message: progress(f"{start}, {message}")
