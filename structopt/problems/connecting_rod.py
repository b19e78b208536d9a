"""The connecting rod of Papadrakakis et al. (1998), as a half model in N and mm.

Our copy of the paper lacks its drawings, so the shape is a reconstruction. The material, the
stress limit, the peak load and the numbers of key points are printed. The radius of the hole is
calibrated to the printed 333 mm³ of the first case, and the stations of the upper edge to the
ratio of the two cases. The layout, supports, bounds and start are assumed.
"""

import numpy as np

from structopt.core import Array, Real
from structopt.mechanics.meshes import Mesh, ruled_patch
from structopt.mechanics.plane_stress import side_loads
from structopt.problems.shapes import ShapeProblem, narrowed, polar, spline

HOLE = 6.4  # radius; the hole is centred on the origin
LENGTH = 8 * HOLE  # of the shank, which runs towards -x
PEAK_LOAD, LIMIT = 500.0, 1200.0  # N/mm and N/mm²
ARC = np.array([0.0, 45.0, 90.0])  # the angles of key points 7, 8 and 9
STATIONS = {4: np.array([0.2, 0.4, 1]), 9: np.array([0.2, 0.4, 0.55, 0.7, 0.85, 1])}  # -x / LENGTH
OPTIMA = {  # by SQP, rounded; they only centre the narrow bounds
    4: (13.59, 8.88, 3.89, 2.11),
    9: (14.71, 13.55, 10.87, 10.06, 2.80, 1.80, 1.72, 1.70, 1.70),
}


def connecting_rod_4(
    refine: int = 1, pointwise: bool = False, narrow: float | None = None
) -> ShapeProblem:
    """Minimize the volume of a connecting rod with a round head (Papadrakakis 1998, 6.1.1).

    The variables are the radius of the head and the heights of three key points of the shank.
    The von Mises stress is limited to 1200 N/mm², everywhere and at six key points. The shape
    is reconstructed, and its size is calibrated to the printed volume.

    Parameters
    ----------
    refine : int
        Divide each cell of the mesh this many times each way.
    pointwise : bool
        Constrain each boundary node apart. The feasible set is the same, and gradients see it
        better than through one largest stress.
    narrow : float, optional
        Keep only this share of each range, centred on the known optimum. The paper supposes an
        optimum near the middle of the bounds; its chapter here uses 0.25.
    """
    bounds = {"R7": (12, 17), "y10": (6, 12), "y11": (2, 6), "y12": (1.5, 3)}
    return _rod(bounds, [17, 11, 5, 3], refine, pointwise, narrow)


def connecting_rod_9(
    refine: int = 1, pointwise: bool = False, narrow: float | None = None
) -> ShapeProblem:
    """Minimize the volume of a connecting rod with a free head (Papadrakakis 1998, 6.1.1).

    The variables are three radii of the head and six heights of the shank. The limits, the
    provenance and the options are those of `connecting_rod_4`.
    """
    head = {"R7": (12, 17), "R8": (11, 17), "R9": (9, 17)}
    shank = {"y10": (6, 12), "y11": (2, 6)} | {f"y{k}": (1.5, 3) for k in range(12, 16)}
    return _rod(head | shank, [17, 17, 17, 11, 5, 3, 3, 3, 3], refine, pointwise, narrow)


def rod_key_points(x: Array) -> Array:
    """Return key points 1, 2, ... of a design, shape (n_points, 2)."""
    radii, stations, heights = _parts(x)
    hole = polar(HOLE, np.linspace(180, 0, 5))
    return np.vstack([(-LENGTH, 0), hole, polar(radii, ARC), np.column_stack([-stations, heights])])


def _rod(
    bounds: dict, start: list[float], refine: int, pointwise: bool, narrow: float | None
) -> ShapeProblem:
    variables = [Real(low, high, name, "mm") for name, (low, high) in bounds.items()]
    variables = narrowed(variables, OPTIMA[len(start)], narrow)

    def watched(mesh: Mesh) -> dict[int, int]:
        points = rod_key_points(np.array(start, dtype=float))
        nearest = np.linalg.norm(mesh.nodes - points[:, None], axis=2).argmin(axis=1)
        return {k: nearest[k - 1] for k in (2, 3, 4, 5, 6, len(points))}

    name = f"connecting_rod_{len(start)}"
    return ShapeProblem(
        name, variables, start, _patches, _conditions, watched, LIMIT, refine, pointwise
    )


def _parts(x: Array) -> tuple[Array, Array, Array]:
    """Return the three radii of the head, and the stations and heights of the shank."""
    stations = LENGTH * STATIONS[len(x)]
    return np.broadcast_to(x[: -len(stations)], 3), stations, x[-len(stations) :]


def _patches(x: Array, refine: int) -> list[Array]:
    """Mesh a ring round the hole, out to the outline and to a cut, and the shank behind that."""
    radii, stations, heights = _parts(x)

    def steps(first: float, last: float, cells: int) -> Array:
        return np.linspace(first, last, 2 * cells * refine + 1)

    def upper_edge(at: Array) -> Array:
        y = spline(np.append(0, stations), np.append(radii[2], heights), at)
        return np.column_stack([-at, y])

    edge = upper_edge(steps(2 * HOLE, LENGTH, 24))
    shank = ruled_patch(edge * [1, 0], edge, 5 * refine)
    head = polar(spline(ARC, radii, steps(0, 90, 12)), steps(0, 90, 12))
    outline = np.vstack([head, upper_edge(steps(0, 2 * HOLE, 6))[1:], shank[-2::-1, 0]])
    angles = np.concatenate([steps(0, 90, 12), steps(90, 150, 6)[1:], steps(150, 180, 5)[1:]])
    return [ruled_patch(polar(HOLE, angles), outline, 5 * refine), shank]


def _conditions(mesh: Mesh) -> tuple[Array, Array]:
    """Hold the far end along x and the axis along y; press on a quarter of the hole."""

    def pin(points: Array, normals: Array) -> Array:
        angle = np.arctan2(points[..., 1:], points[..., :1])
        return -PEAK_LOAD * np.maximum(1 - angle / (np.pi / 2), 0) * normals

    held = np.isclose(mesh.nodes, [-LENGTH, 0])
    return held, side_loads(mesh.nodes, mesh.sides_along(mesh.grids[0][0]), pin)
