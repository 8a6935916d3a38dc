"""Decks for CalculiX. It has no arc-length method, so the load's own displacement is driven."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from meshing.export import keywords
from meshing.export.deck import Deck
from meshing.export.keywords import RAM, number
from structures.model import ShellModel

_OPENING = "*STEP, NLGEOM, INC=2000"
_BEYOND = 2.0
"""Times the expected strength, for a load that is raised until no equilibrium is found."""
_BELOW = 0.5
"""CalculiX finds the buckling factors nearest to 1, so the load is this share of the lowest."""


def calculix_deck(deck: Deck, fields: bool = True) -> str:
    ram, model = deck.ram, deck.model
    top = deck.max_load_factor or _BEYOND * deck.expected_strength
    reading = f"The load factor is the last step's time, times {number(top)} It cannot pass a peak."
    if ram:
        reading = f"The load factor is the total force fx of the set {RAM} in the dat file, over {number(ram.force)}"
    output = ["*NODE FILE", "U", "*EL FILE", "S" + ", PEEQ" * (not model.stays_elastic)] * fields
    lines = [*keywords.heading(deck, reading), *_model(deck), *_initial_stress(model)]
    if ram:
        lines += [*keywords.ram_head(deck, ram), *keywords.ram_spring(deck, ram)]
    if model.held_loads or model.residual_stress is not None:
        lines += keywords.static_step(_OPENING, 0.2, keywords.load_cards(deck, 0) + output)
    if ram:
        history = [f"*NODE PRINT, NSET={RAM}, TOTALS=ONLY", "RF", "*NODE PRINT, NSET=RAM_HEAD", "U"]
        lines += keywords.ram_steps(deck, ram, _OPENING, output + history)
    else:
        lines += keywords.static_step(_OPENING, 1 / deck.increments, keywords.load_cards(deck, top) + output)
    return "\n".join(lines) + "\n"


def buckling_scale(lowest: float) -> float:
    """The load factor that a buckling deck applies."""
    return float(f"{_BELOW * lowest:.2g}")


def calculix_buckling_deck(deck: Deck, perfect: ShellModel, scale: float) -> str:
    deck = replace(deck, model=perfect, notes=())
    lines = [
        *keywords.heading(deck, f"The perfect model. Multiply its buckling factors by {number(scale)}"),
        *_model(deck),
        *("*STEP", "*BUCKLE", "4, 1.e-4"),
        *keywords.load_cards(deck, scale, with_held=False),
        *("*NODE FILE", "U", "*END STEP"),
    ]
    return "\n".join(lines) + "\n"


def _model(deck: Deck) -> Iterator[str]:
    yield from keywords.structure(deck, None)
    yield from keywords.constraints(dict(deck.dependents))


def _initial_stress(model: ShellModel) -> Iterator[str]:
    """In global axes, at each point of the solid that CalculiX makes of a shell."""
    if model.residual_stress is None:
        return
    yield "*INITIAL CONDITIONS, TYPE=STRESS"
    stresses = model.residual_stress[:, [0, 1, 2, 0, 0, 1], [0, 1, 2, 1, 2, 2]].round(6)
    points = np.where(model.mesh.is_triangle, 2, 8)
    for element in np.flatnonzero(stresses.any(axis=1)).tolist():
        components = ", ".join(map(number, stresses[element]))
        yield from (f"{element + 1}, {point}, {components}" for point in range(1, points[element] + 1))
