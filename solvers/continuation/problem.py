"""What path following needs to know of a discretised structure."""

from dataclasses import dataclass
from typing import Protocol

from solvers.linear.pattern import Pattern
from solvers.linear.skew import Skew
from structures.arrays import Floats


@dataclass(frozen=True)
class Response:
    """The structure's answer to its trial motion since the last commit."""

    load: Floats
    """On the unknowns, at a load factor of 1. A pressure changes with the shape."""
    force: Floats
    """Internal force, less any held load."""
    tangent: Floats | None
    """The derivative of `force - load factor * load`, as values on the problem's pattern, if asked for."""
    plastic_work: float
    flow: Floats
    """Elastic trial force less `force`. A motion with a positive product continues the plastic flow."""
    skew: Skew | None = None
    """What the tangent has beyond its symmetric part."""


class Problem(Protocol):
    """Equilibrium is `load factor * load = force`."""

    pattern: Pattern
    lengths: Floats
    """Turns each unknown into a length: 1 for a translation, a lever arm for a rotation."""

    def move(self, change: Floats) -> None:
        """Add to the trial motion. Moving by the opposite amount next must undo it."""

    def respond(self, load_factor: float, tangent: bool) -> Response: ...

    def commit(self) -> None:
        """Make the state of the last response permanent."""

    def revert(self) -> None:
        """Drop the trial motion."""
