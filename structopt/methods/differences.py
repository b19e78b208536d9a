"""Finite differences that step back at a bound, or where an analysis fails."""

from collections.abc import Callable, Iterator

from structopt.core import Array

Probes = list[list[tuple[float, Array]]]  # for each variable: a step and its point, on each side


def differences(
    here: Array,
    probes: Probes,
    respond: Callable[[Array], Array | None],
    fallback: Array,
    central: bool = False,
) -> Array:
    """Return the derivatives of the responses, shape (n_responses, n_variables).

    `here` holds the responses at the centre. ``respond(point)`` gives those at a probe, or None
    if its analysis fails. Unless the differences are `central`, a variable's second probe is only
    a reserve. A variable with no sound probe keeps its column of `fallback`.
    """
    jacobian = fallback.copy()
    for k, sides in enumerate(probes):
        ends = [(0.0, here)]
        for step, point in sides:
            if (there := respond(point)) is not None:
                ends.append((step, there))
                if not central:
                    break
        if len(ends) > 1:
            (p, at_p), (q, at_q) = ends[-2:]
            jacobian[:, k] = (at_p - at_q) / (p - q)
    return jacobian


def planned(probes: Probes, central: bool = False) -> Iterator[Array | None]:
    """Yield the points that `differences` will ask for, as `Run.announce` takes them."""
    for sides in probes:
        for reserve, (_, point) in enumerate(sides):
            yield None if reserve and not central else point
