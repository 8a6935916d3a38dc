"""Two superimposed boxes with windows, reconstructed after Ahmed (2017), sections 5.2.2 and 6.3."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from postprocess.wording import Rows, ratio
from validation.suite import Benchmark, Comparison, Findings, Outcome, Series, Suite

_HALF_BREADTH, _MAIN_DECK, _TOP, _SPACING, _SPACES = 8100, 4400, 7200, 3500, 18
_PUBLISHED = {0: 0.95, 6: 0.93, 8: 0.91, 10: 0.89, 18: 0.73}
"""Table 4, by the number of windows."""
_PROPERTIES = {"hull": (7398.8, 235.0, 1.90e8), "tier": (2128.3, 245.8, 1.03e7)}
"""Table 8: area, lever from the main deck, and inertia, in cm."""


def _deck(name: str, z: float, thickness: float, stiffener: str, side: str = "left") -> dict[str, Any]:
    ends = {"from": [_HALF_BREADTH, z], "to": [0, z]}
    return {
        "name": name,
        **ends,
        "thickness": thickness,
        "stiffener": stiffener,
        "spacing": 810,
        "first": 405,
        "side": side,
    }


def _side(name: str, low: float, high: float, thickness: float) -> dict[str, Any]:
    return {"name": name, "from": [_HALF_BREADTH, low], "to": [_HALF_BREADTH, high], "thickness": thickness}


def _boxes(windows: int) -> dict[str, Any]:
    plates = [
        _deck("bottom", 0, 7, "FB 150x14.3", "right"),
        _deck("lower deck", 1600, 14.8, "FB 200x23.3"),
        _deck("main deck", _MAIN_DECK, 8.75, "FB 200x13.75"),
        _deck("top deck", _TOP, 7.5, "T 400x5+60x8"),
        _side("hull side", 0, _MAIN_DECK, 6.1),
        _side("tier side", _MAIN_DECK, _TOP, 7.5),
    ]
    row = [_SPACING * (_SPACES + way * windows) / 2 for way in (-1, 1)]
    structure = {
        **{"kind": "hull_module", "material": "steel", "symmetric": True, "plates": plates},
        **{"frame_spacing": _SPACING, "length": _SPACES * _SPACING, "main_deck": _MAIN_DECK},
        "frames": {"profile": "T 400x8+150x10"},
        "pillars": [{"profile": "CHS 140x8", "y": [2835, 5265]}],
        "openings": [{"plates": "tier side", "z": [5050, 6550], "length": 2800, "x": row}] * bool(windows),
    }
    return {
        "materials": {"steel": {"youngs_modulus": 206_000, "yield_stress": 235}},
        "structure": structure,
        "loads": {"hogging": {"distribution": "constant"}},
        "analysis": {"methods": ["linear", "coupled_beam", "bending_efficiency"]},
    }


def _benchmarks(quick: bool) -> dict[str, Benchmark]:
    return {
        str(windows): Benchmark(_boxes(windows)) for windows in _PUBLISHED if not quick or windows in (0, 18)
    }


def _tier_stress(outcome: Outcome, method: str, column: str) -> float:
    """The mean, per unit of the moment."""
    table = outcome.tables[method, "hogging"]["stresses"]
    return float(np.average(table[column], weights=table["area"] * (table["z"] > _MAIN_DECK))) / float(
        outcome.results[method]["tables_moment"]
    )


def _judge(outcomes: Mapping[str, Outcome]) -> Findings:
    plane = _tier_stress(outcomes["0"], "linear", "beam_stress")
    found = {
        int(name): {
            method: _tier_stress(one, method, "elastic_stress") / plane
            for method in ("linear", "coupled_beam")
        }
        for name, one in outcomes.items()
    }
    comparisons = [
        Comparison(
            f"{windows} windows",
            "Efficiency by coupled beams",
            own["linear"],
            own["coupled_beam"],
            0.05,
            "Our own FE",
            binding=False,
        )
        for windows, own in found.items()
    ]
    rows = []
    for windows, own in found.items():
        tier = outcomes[str(windows)].results["bending_efficiency"]["tiers"][1]
        row = {
            "Windows": str(windows),
            "Open": f"{tier['open_share']:.2f}",
            "Table 4": f"{_PUBLISHED[windows]:.2f}",
        }
        row |= {"FE": ratio(own["linear"]), "Coupled beams": ratio(own["coupled_beam"])}
        formulas = {"NR 217": "nr217", "Proposal": "proposal", "Refitted": "refitted", "Schade": "schade"}
        rows.append(row | {heading: ratio(tier[key]) for heading, key in formulas.items()})
    parity = [Series("Coupled beams", *np.array([list(own.values()) for own in found.values()]).T)]
    tables = {
        "Bending efficiency, reconstructed": rows,
        "The reconstructed section": _property_rows(outcomes["0"]),
    }
    return Findings(comparisons, parity, "bending efficiency", (), tables)


def _property_rows(outcome: Outcome) -> Rows:
    table, rows = outcome.tables["linear", "hogging"]["stresses"], []
    for name, is_own in (("hull", table["z"] <= _MAIN_DECK), ("tier", table["z"] > _MAIN_DECK)):
        areas, heights = table["area"][is_own] / 100, table["z"][is_own] / 10
        centroid = np.average(heights, weights=areas)
        own = areas.sum(), abs(centroid - _MAIN_DECK / 10), areas @ (heights - centroid) ** 2
        for words, published, ours in zip(
            ("area (cm²)", "lever (cm)", "inertia (cm⁴)"), _PROPERTIES[name], own, strict=True
        ):
            rows.append(
                {
                    "Property": f"The {name}'s {words}",
                    "Table 8": f"{published:.5g}",
                    "Reconstructed": f"{ours:.4g}",
                }
            )
    return rows


SUITE = Suite(
    "Two boxes with windows, reconstructed",
    "After Ahmed (2017), Tables 4 and 8. His drawings are lost, so this is no validation against them.",
    "The boxes are 63 m long, under a constant moment on the lower one's ends, with the windows "
    "amidships. We assume the scantlings, to suit Table 8's properties, with its shear areas as those "
    "of one side; frames 3.5 m apart; and windows of 2.8 by 1.5 m, which have his area. The efficiency "
    "is the tier's mean stress amidships over that of beam theory without windows, "
    "so a few windows raise it by the area that they take. He reads it in the side plating. Only "
    "coupled beams against our FE are judged, and a difference over 5 % does not "
    "fail the suite.",
    _benchmarks,
    _judge,
)
