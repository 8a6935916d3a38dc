"""A section's elastic and plastic properties, as the summary holds them."""

import cmath
import math
from contextlib import suppress
from typing import TYPE_CHECKING, Any

from pipeline.methods.girder.units import KNM, PER_METRE
from solvers.closed_form.girder_moments import initial_buckling
from structures.girder_load import HOGGING, SAGGING
from structures.results import AnalysisError

if TYPE_CHECKING:
    from pipeline.case.girder.case import GirderCase


def section_properties(case: "GirderCase", *_: Any) -> dict[str, Any]:
    """In vertical bending. Moments are in kNm, curvature in 1/m, the angle in degrees, the rest in mm."""
    girder, up = case.girder, SAGGING.direction
    elastic, plastic = girder.elastic, girder.plastic_in_sagging
    centroid, rise = elastic.centroid, plastic.gradient.real / plastic.gradient.imag
    buckling: dict[str, float | None] = {"sagging": None, "hogging": None}
    for name, load in (("sagging", SAGGING), ("hogging", HOGGING)):
        with suppress(AnalysisError):
            buckling[name] = initial_buckling(girder, load.direction).moment / KNM
    return {
        "area": elastic.area,
        "centroid_y": centroid.real,
        "neutral_axis": centroid.imag,
        "neutral_axis_angle": math.degrees(cmath.phase(elastic.curvature(up) / up)),
        "inertia": elastic.vertical_inertia,
        "horizontal_inertia": elastic.horizontal_inertia,
        "product_of_inertia": elastic.product_of_inertia,
        "deck_modulus": elastic.vertical_inertia / (deck_height(case) - centroid.imag),
        "bottom_modulus": elastic.vertical_inertia / (centroid.imag - girder.section.extent[0].imag),
        "first_yield_moment": girder.first_yield(up).moment / KNM,
        "yield_curvature": girder.yield_curvature(up) / PER_METRE,
        "initial_buckling_moment": buckling,
        "plastic_moment": plastic.moment / KNM,
        "plastic_neutral_axis": plastic.axis_point.imag + rise * (plastic.axis_point - centroid).real,
        "smith_elements": len(girder.elements),
    }


def deck_height(case: "GirderCase") -> float:
    """At side: the top of the outermost plating, or of all if that lies well below."""
    if case.ship and case.ship.deck_height is not None:
        return case.ship.deck_height
    section = case.girder.section
    (low, high), points = section.extent, [section.nodes[node] for node in section.leaving]
    at_side = max(
        (
            point.imag
            for point in points
            if min(point.real - low.real, high.real - point.real) < section.size.real / 200
        ),
        default=low.imag,
    )
    is_deck = at_side > max(high.imag - section.size.imag / 5, case.girder.elastic.centroid.imag)
    return at_side if is_deck else high.imag
