"""A section against UR S11, and each ultimate moment against the design moment: ISSC 2000, chapter 7."""

from typing import TYPE_CHECKING, Any

from pipeline.methods.girder.properties import deck_height, section_properties
from pipeline.methods.girder.units import KNM
from postprocess.wording import figure
from solvers.closed_form.ur_s11 import Ship

if TYPE_CHECKING:
    from pipeline.case.girder.case import GirderCase
    from pipeline.stages import Results

_FLANGE = 0.05
"""The weakest plating within this share of the depth from the deck or the bottom sets its material factor."""


def ship_of(case: "GirderCase") -> Ship:
    assert case.ship
    listed = [end.real for one in case.built.strakes for end in (one.line.start, one.line.end)]
    # Damage may have taken a side off.
    breadth = max(case.girder.section.size.real, max(listed) - min(listed))
    if getattr(case.structure, "symmetric", True):
        breadth = max(breadth, 2 * max(listed))
    return Ship(case.ship.length, case.ship.breadth or breadth, case.ship.block_coefficient)


def rule_check(case: "GirderCase", results: "Results", *_: Any) -> dict[str, Any] | None:
    if not case.ship:
        return None
    moments, factors = _design_moments(case), []
    for (method, load), result in results.items():
        if load in case.stated_loads and case.load(load).is_vertical and not result.quantity:
            design = moments["hogging" if case.load(load).components["vertical"] > 0 else "sagging"]["total"]
            factors.append(
                {"method": method, "load": load, "safety_factor": result.value and result.value / design}
            )
    return {"moments": moments, "requirements": _requirements(case), "safety_factors": factors}


def describe_requirements(case: "GirderCase") -> dict[str, str]:
    if not case.ship:
        return {}
    moments = [
        f"{name} {figure(one['wave'], 'kNm')} in waves + {figure(one['still_water'], 'kNm')} in still water"
        + " (what the least modulus allows)" * (not one["is_stated"])
        for name, one in _design_moments(case).items()
    ]
    shares = [
        f"{name.replace('_', ' ')} {one['actual'] / one['required']:.3f}" + " (too little)" * (not one["met"])
        for name, one in _requirements(case).items()
    ]
    return {"UR S11 moments": "; ".join(moments), "UR S11, over required": ", ".join(shares)}


def _design_moments(case: "GirderCase") -> dict[str, dict[str, Any]]:
    ship, moments = ship_of(case), {}
    for name in ("sagging", "hogging"):
        wave, stated = ship.wave_moment(name == "hogging"), getattr(case.ship, f"still_water_{name}")
        still = ship.still_water_allowance(name == "hogging") if stated is None else stated
        moments[name] = {
            "wave": wave / KNM,
            "still_water": still / KNM,
            "is_stated": stated is not None,
            "total": (wave + still) / KNM,
        }
    return moments


def _requirements(case: "GirderCase") -> dict[str, dict[str, Any]]:
    ship, known, section = ship_of(case), section_properties(case), case.girder.section
    moment, band = (
        KNM * max(one["total"] for one in _design_moments(case).values()),
        _FLANGE * section.size.imag,
    )
    required = {}
    for name, height in (("deck_modulus", deck_height(case)), ("bottom_modulus", section.extent[0].imag)):
        distances = [
            (abs(one.line.middle.imag - height), one.strake.material.yield_stress) for one in section.segments
        ]
        reach = max(band, min(distances)[0])
        required[name] = ship.required_modulus(
            moment, min(strength for away, strength in distances if away <= reach)
        )
    required["inertia"] = ship.least_inertia
    return {
        name: {"required": least, "actual": known[name], "met": known[name] >= least}
        for name, least in required.items()
    }
