"""The transverse frames as plane frames in bending. They carry vertical force across a deck from beam to beam."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass

import numpy as np

from structures.arrays import Floats
from structures.section.strakes import FrameWeb, Strake
from structures.ship.ship import Ship
from structures.ship.skeleton import Link, Skeleton
from structures.ship.tiers import deck_heights

_ATTACHED = 0.5
"""Of the frame spacing: the plating that bends with a frame."""
_RIGID = 100.0
"""A deck without frames is this many times as stiff across as its plating is in shear."""


@dataclass(frozen=True)
class PlaneFrame:
    """The section does not sway, and its junctions turn freely."""

    stiffness: Floats
    """On the junctions' lifts."""
    usage: Floats
    """Gives each link's two end moments from those lifts, as shares of its frame's plastic moment."""


def plane_frame(ship: Ship, skeleton: Skeleton, links: Collection[Link], frame: int, bulkheads: bool = True) -> PlaneFrame:
    """Of these links, as far as they are whole at this frame."""
    numbers, plating = {node: number for number, node in enumerate(skeleton.junctions)}, ship.at_frame(frame)
    count = len(numbers)
    stiffness, usage = np.zeros((2 * count, 2 * count)), np.zeros((len(skeleton.links), 2, 2 * count))
    for number, link in enumerate(skeleton.links):
        if link not in links or any(strip not in plating for strip in link.strips):
            continue
        start, end = numbers[link.chain.start], numbers[link.chain.end]
        strake, width = plating[link.strips[len(link.strips) // 2]].strake, link.chain.width
        spring = _in_bulkheads(ship, link, frame) if bulkheads and not link.is_wall else 0.0
        if web := ship.frame_of(strake):
            # Each end's turn against the chord's.
            turns = np.zeros((2, 2 * count))
            turns[:, start], turns[:, end] = (side * link.chord.real / abs(link.chord) ** 2 for side in (1, -1))
            turns[[0, 1], [count + start, count + end]] += 1
            moments = _end_moments(web, strake, width, ship.frame_spacing) @ turns
            stiffness += turns.T @ moments
            usage[number] = moments / _plastic_moment(web)
        elif not link.is_wall:
            spring += _RIGID * strake.material.shear_modulus * strake.thickness * ship.frame_spacing / width
        np.add.at(stiffness, np.ix_([start, end], [start, end]), spring * np.array([[1, -1], [-1, 1]]))
    lifts, turning = slice(count), slice(count, None)
    turned = np.vstack([np.eye(count), -np.linalg.lstsq(stiffness[turning, turning], stiffness[turning, lifts])[0]])
    return PlaneFrame(stiffness[lifts] @ turned, usage @ turned)


def _end_moments(web: FrameWeb, strake: Strake, length: float, spacing: float) -> Floats:
    """Of a Timoshenko beam, per unit of each end's turn."""
    areas = np.array([_ATTACHED * spacing * strake.thickness, web.depth * web.thickness, _flange_area(web)])
    levers = web.depth * (np.array([0, 0.5, 1]) - areas @ (0, 0.5, 1) / areas.sum())
    rigidity = web.material.youngs_modulus * (areas @ levers**2 + areas[1] * web.depth**2 / 12)
    shear = 12 * rigidity / (web.material.shear_modulus * areas[1] * length**2)
    return np.asarray(rigidity / (length * (1 + shear)) * np.array([[4 + shear, 2 - shear], [2 - shear, 4 + shear]]))


def _plastic_moment(web: FrameWeb) -> float:
    """With the neutral axis in the plating."""
    return web.material.yield_stress * web.depth * (web.depth * web.thickness / 2 + _flange_area(web))


def _flange_area(web: FrameWeb) -> float:
    return web.flange_breadth * web.flange_thickness


def _in_bulkheads(ship: Ship, link: Link, frame: int) -> float:
    """The decks that a bulkhead joins share its stiffness in shear."""
    spring = 0.0
    for wall in (one for one in ship.bulkheads if one.frame == frame and one.box.holds(link.middle, margin=1.0)):
        decks: Sequence[float] = [z for z in deck_heights(ship.envelope) if wall.box.low.imag - 1 <= z <= wall.box.high.imag + 1]
        if len(decks) > 1:
            depth = (decks[-1] - decks[0]) / len(decks)
            spring += wall.material.shear_modulus * wall.thickness * depth / link.chain.width
    return spring
