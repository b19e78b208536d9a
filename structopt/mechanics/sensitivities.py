"""Derivatives of a solved truss or frame, by the direct method.

Differentiating K u = F gives K u' = F' - K' u. The right side is a *pseudo-load*, so each
variable costs one more load case on the factorization that the analysis has already made.
"""

import math
from collections.abc import Mapping
from typing import TYPE_CHECKING, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from structopt.core import Array, check_option

if TYPE_CHECKING:
    from structopt.mechanics.frame_solution import FrameSolution
    from structopt.mechanics.truss import Truss, TrussSolution

By = str | Mapping[str, ArrayLike]


class TrussDerivative(NamedTuple):
    """The arrays of a `TrussSolution`, each with a last axis for the variables."""

    displacement: Array
    axial_force: Array
    stress: Array


class FrameDerivative(NamedTuple):
    """The arrays of a `FrameSolution`, each with a last axis for the variables.

    `stress` is None unless the sections have the moduli for it.
    """

    displacement: Array
    end_forces: Array
    stress: Array | None


def of_truss(
    solution: "TrussSolution", truss: "Truss", places: Array, area: Array, factor: Array, by: By
) -> TrussDerivative:
    """Differentiate a truss. Inside, the axes are the variable, the combination and the member."""
    shapes = {"A": (len(truss.group_names),), "nodes": truss.nodes.shape}
    rates = _read_rates(by, shapes)
    d_area = rates["A"][:, None, truss.group]
    lengths, stretch = truss._geometry(places)
    d_span = np.diff(rates["nodes"][:, truss.members], axis=2)[:, None, :, 0]
    direction = stretch[:, truss.dimension :]
    d_length = (d_span * direction).sum(axis=-1)
    turn = (d_span - direction * d_length[..., None]) / lengths[:, None]
    d_stretch = np.concatenate([-turn, turn], axis=-1)

    # First the change of each bar's force while its ends are held where they are.
    moved = solution.displacement.reshape(-1, truss.nodes.size)
    force, stiffness = np.atleast_2d(solution.axial_force), truss.modulus * area / lengths
    held = force * (d_area / area - d_length / lengths)
    held += stiffness * (d_stretch * moved[:, truss._ends]).sum(axis=-1)
    on_ends = -held[..., None] * stretch - force[..., None] * d_stretch
    along = truss._line * d_length[..., None]  # the loads on a bar, half of them at each end
    along[..., -1] -= truss._weight[:, None] * (d_area * lengths + area * d_length)
    on_ends += np.tile(along / 2, 2)
    pseudo = np.zeros((truss.nodes.size, *held.shape[:2]))
    np.add.at(pseudo, truss._ends, on_ends.transpose(2, 3, 0, 1))

    # Then the ends are let go.
    d_moved = truss._system.displace(factor, pseudo.reshape(truss.nodes.size, -1)).T
    d_force = held + stiffness * (d_moved[:, truss._ends] * stretch).sum(-1).reshape(held.shape)
    d_stress = (d_force - force / area * d_area) / area
    parts = solution.displacement, solution.axial_force, solution.stress
    return TrussDerivative(*map(_like, parts, (d_moved, d_force, d_stress)))


def of_frame(
    solution: "FrameSolution", factor: Array, springs: Array, unknowns: Array, by: By
) -> FrameDerivative:
    """Differentiate a frame, whose stiffness is that of six springs in each member."""
    frame, keys = solution.frame, ("A", "Ix", "Iy", "J", "Sx", "Sy")
    rates = _read_rates(by, dict.fromkeys(keys, (len(frame.group_names),)))
    stretch, columns = frame._system.stretch, []
    strains = stretch @ unknowns
    for d_properties in np.stack([rates[key] for key in keys[:4]], axis=1):
        held = frame._springs(d_properties)[:, None] * strains
        d_loads = frame._weight(d_properties[0])
        d_unknowns = frame._system.solve(factor, frame._to_unknowns @ d_loads - stretch.T @ held)
        d_springs = held + springs[:, None] * (stretch @ d_unknowns)
        d_ends = frame._to_ends @ np.concatenate([d_springs, d_loads])
        columns.append(frame._combined(frame._spread @ d_unknowns, d_ends))
    d_moved, d_forces = (np.stack(part, axis=-1) for part in zip(*columns, strict=True))
    return FrameDerivative(d_moved, d_forces, _frame_stress(solution, d_forces, rates))


def _frame_stress(
    solution: "FrameSolution", d_forces: Array, rates: dict[str, Array]
) -> Array | None:
    """Differentiate each term of the stress, a force's size over a property, as a quotient."""
    group, total = solution.frame.group, 0.0
    for key, k in solution._resisted().items():
        if key not in solution.sections:
            return None
        force, resistance = solution.end_forces[..., k, None], solution._property(key)[..., None]
        d_size = np.sign(force) * d_forces[..., k, :]
        total += (d_size - np.abs(force) / resistance * rates[key].T[group, None]) / resistance
    return np.asarray(total)


def _read_rates(by: By, shapes: dict[str, tuple[int, ...]]) -> dict[str, Array]:
    """Return the derivative of every input by each variable, with the variable as first axis."""
    if isinstance(by, str):
        check_option("property", by, shapes)
        by = {by: np.eye(math.prod(shapes[by])).reshape(*shapes[by], -1)}
    if not isinstance(by, Mapping) or not by:
        raise TypeError(f"by must be one of {', '.join(shapes)}, or a dict of their derivatives.")
    given = {key: np.asarray(rate, dtype=float) for key, rate in by.items()}
    count = next(iter(given.values())).shape[-1:]
    for key, rate in given.items():
        check_option("property", key, shapes)
        if rate.shape != shapes[key] + count or not count:
            wanted = ", ".join(map(str, [*shapes[key], "n_variables"]))
            raise ValueError(f"by[{key!r}] must have shape ({wanted}), not {rate.shape}.")
    zeros = {key: np.zeros(shape + count) for key, shape in shapes.items()}
    return {key: np.moveaxis(rate, -1, 0) for key, rate in (zeros | given).items()}


def _like(response: Array, rates: Array) -> Array:
    return np.moveaxis(rates.reshape(-1, *response.shape), 0, -1)
