"""Where the pins of one linkage stand, and where the load moves them."""

import numpy as np

from mechlib.checks import Array
from mechlib.parallelogram.model import DoubleParallelogram

_MIDDLE = ("A", "B", "B1", "C")


def _unit(angle: float) -> Array:
    return np.array([np.cos(angle), np.sin(angle)])


def _numbers(linkage: DoubleParallelogram) -> dict[str, float]:
    return {name: float(np.asarray(value)) for name, value in linkage.inputs.items()}


def pins(linkage: DoubleParallelogram, psi: float, theta: float) -> dict[str, Array]:
    """The unloaded pins, with O1 at the origin. The crank pin's place on the holder only affects pictures."""
    a1, a2, b, gamma = (_numbers(linkage)[name] for name in ("a1", "a2", "b", "gamma"))
    at = {"O1": np.zeros(2), "O2": a1 * _unit(-gamma), "A": b * _unit(psi)}
    at["B"], at["B1"] = at["A"] + at["O2"], at["A"] + a1 * _unit(gamma)
    at["C"] = at["B1"] - a2 * _unit(gamma)
    at["D"], at["E"] = at["C"] + b * _unit(theta), at["B1"] + b * _unit(theta)
    at["O'"] = (at["D"] + at["E"]) / 2 + 0.25 * a2 * _unit(gamma + np.pi / 2)
    return at


def displacements(linkage: DoubleParallelogram, psi: float, theta: float, moment: float) -> dict[str, Array]:
    """Each pin's displacement, from fitting the stretched and bent members together again."""
    given, at = _numbers(linkage), pins(linkage, psi, theta)
    a1, a2, gamma, bar = (given[name] for name in ("a1", "a2", "gamma", "bar_compliance"))
    force = linkage.tensions(psi, theta, moment)
    # Each pin's displacement as a matrix over nine unknowns: the middle body's pins and the rotation.
    moves = {name: np.zeros((2, 9)) for name in at}
    for index, name in enumerate(_MIDDLE):
        moves[name][:, 2 * index : 2 * index + 2] = np.eye(2)
    for name in "DE":
        x, y = at[name] - at["O'"]
        moves[name][:, 8] = y, -x

    link = given["b"] * given.get("link_compliance", bar) + 2 * given["joint_compliance"]
    beam = bar * (force["AB1"] * min(a1, a2) + force["AC"] * max(a1 - a2, 0))
    brace = given.get("brace_compliance", bar) * np.linalg.norm(at["B1"] - at["B"])
    stretches = (
        ("O1", "A", psi, link * force["O1A"]),
        ("O2", "B", psi, link * force["O2B"]),
        ("C", "D", theta, link * force["CD"]),
        ("B1", "E", theta, link * force["B1E"]),
        ("A", "B1", gamma, beam),
        ("A", "B", -gamma, bar * a1 * force["AB"] if gamma else beam),
        ("B", "B1", np.pi / 2, brace * force["BB1"]),
        ("A", "C", gamma, bar * (a1 - a2) * force["AC"]),
    )
    rows = [_unit(angle) @ (moves[end] - moves[start]) for start, end, angle, _ in stretches]
    off_chord = moves["C"] - moves["B1"] - a2 / a1 * (moves["A"] - moves["B1"])
    sag = moment * a2 * linkage.rotation_parts(psi, theta)["bending"]
    unknowns = np.linalg.solve(
        np.array([*rows, _unit(gamma + np.pi / 2) @ off_chord]),
        np.array([*(row[3] for row in stretches), sag]),
    )
    return {name: move @ unknowns for name, move in moves.items()}
