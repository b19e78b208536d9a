"""Linear plane stress, with curved six-node triangles whose nodes may move between solutions."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy.sparse import csr_matrix

from structopt.core import AnalysisError, Array, check_number, check_positive
from structopt.mechanics.banded import BandedSystem
from structopt.mechanics.meshes import Mesh

# Points of the unit triangle. Each Gauss point has the weight 1/6.
GAUSS_POINTS = np.array([(1, 1), (4, 1), (1, 4)]) / 6
NODE_POINTS = np.array([(0, 0), (2, 0), (0, 2), (1, 0), (1, 1), (0, 1)]) / 2


@dataclass(frozen=True, eq=False)
class PlaneSolution:
    """The response of one shape. A stress is (σxx, σyy, σxy), with tension positive.

    Attributes
    ----------
    nodes, displacement : ndarray, shape (n_nodes, 2)
    gauss_stress : ndarray, shape (3 n_elements, 3)
    boundary_stress : ndarray, shape (n_boundary_nodes, 3)
        At the model's `boundary_nodes`, averaged over the elements that meet there.
    volume : float
    factor : ndarray
        The Cholesky factor of the stiffness.
    """

    nodes: Array
    displacement: Array
    gauss_stress: Array
    boundary_stress: Array
    volume: float
    factor: Array


class PlaneStress:
    """A sheet of one isotropic material. Whatever does not depend on its shape is set up once.

    Parameters
    ----------
    mesh : Mesh
    held : ndarray of bool, shape (n_nodes, 2)
        True where a node cannot move along x or y.
    modulus, poisson, thickness : float
    """

    def __init__(
        self, mesh: Mesh, held: Array, modulus: float, poisson: float, thickness: float = 1.0
    ) -> None:
        check_positive("modulus", modulus)
        check_number("poisson", poisson, -0.99, 0.5)
        check_positive("thickness", thickness)
        self.mesh, self.thickness = mesh, thickness
        law = np.array([[1, poisson, 0], [poisson, 1, 0], [0, 0, (1 - poisson) / 2]])
        self.elasticity = modulus / (1 - poisson**2) * law
        self._rows = (2 * mesh.elements[:, None] + [[0], [1]]).reshape(-1, 12)  # six u, then six v
        self.system = BandedSystem(self._rows, self._per_node("held", held).astype(bool))
        self.boundary_nodes = np.unique(mesh.boundary)
        self._boundary = _NodalAverage(mesh, self.boundary_nodes)

    def solve(self, nodes: Array, loads: Array) -> PlaneSolution:
        """Analyse the shape with these `nodes` under nodal `loads`, both of shape (n_nodes, 2)."""
        nodes, loads = self._per_node("nodes", nodes), self._per_node("loads", loads)
        strain, weights = self._strain_matrices(nodes)
        weighted = self.elasticity @ strain * weights[..., None, None]
        stiffness = strain.reshape(-1, 9, 12).mT @ weighted.reshape(-1, 9, 12)  # Σ w BᵀDB
        factor = self.system.factor(stiffness)
        displacement = self.system.displace(factor, loads.ravel()).reshape(-1, 2)
        return self._solution(nodes, displacement, strain, weights, factor)

    def solve_nearby(self, base: PlaneSolution, nodes: Array, loads: Array) -> PlaneSolution:
        """Analyse a shape close to that of `base`, to first order and without a new factor.

        This is the semi-analytical method, K Δu = f' - K' u, where a prime marks the new shape.
        """
        nodes, loads = self._per_node("nodes", nodes), self._per_node("loads", loads)
        strain, weights = self._strain_matrices(nodes)
        stress = self._gauss_stress(strain, base.displacement) * weights.reshape(-1, 1)
        forces = stress.reshape(-1, 1, 9) @ strain.reshape(-1, 9, 12)  # K' u, element by element
        unbalanced = loads.ravel() - np.bincount(self._rows.ravel(), forces.ravel(), loads.size)
        change = self.system.displace(base.factor, unbalanced).reshape(-1, 2)
        return self._solution(nodes, base.displacement + change, strain, weights, base.factor)

    def volume(self, nodes: Array) -> float:
        """Return the volume of a shape without analysing it."""
        *_, determinant = self._gauss_jacobians(nodes)
        return float((self.thickness / 6 * determinant).sum())

    def nodal_stress(self, solution: PlaneSolution) -> Array:
        """Return the averaged stress at every node, shape (n_nodes, 3)."""
        everywhere = _NodalAverage(self.mesh, np.arange(len(self.mesh.nodes)))
        return everywhere.strain(solution.nodes, solution.displacement) @ self.elasticity

    def _gauss_jacobians(self, nodes: Array) -> tuple[Array, ...]:
        """Return x and y differentiated by ξ and η, and the determinant, each (n_elements, 3)."""
        x, y = (along[self.mesh.elements] @ _GAUSS_SLOPES.mT for along in nodes.T)
        return x[0], x[1], y[0], y[1], x[0] * y[1] - x[1] * y[0]

    def _strain_matrices(self, nodes: Array) -> tuple[Array, Array]:
        """Return B, shape (n_elements, 3, 3, 12), and the volume, at each Gauss point."""
        x_xi, x_eta, y_xi, y_eta, determinant = self._gauss_jacobians(nodes)
        _check_unfolded(determinant)
        inverse = np.array([y_eta, -y_xi, -x_eta, x_xi]) / determinant
        strain = inverse.transpose(1, 2, 0).reshape(-1, 12) @ _STRAIN_PATTERN
        return strain.reshape(-1, 3, 3, 12), self.thickness / 6 * determinant

    def _gauss_stress(self, strain: Array, displacement: Array) -> Array:
        strains = strain.reshape(-1, 9, 12) @ displacement.ravel()[self._rows, None]
        return strains.reshape(-1, 3) @ self.elasticity

    def _solution(
        self, nodes: Array, displacement: Array, strain: Array, weights: Array, factor: Array
    ) -> PlaneSolution:
        inside = self._gauss_stress(strain, displacement)
        outside = self._boundary.strain(nodes, displacement) @ self.elasticity
        return PlaneSolution(nodes, displacement, inside, outside, float(weights.sum()), factor)

    def _per_node(self, name: str, values: Array) -> Array:
        array = np.asarray(values, dtype=float)
        if array.shape != self.mesh.nodes.shape or not np.isfinite(array).all():
            raise ValueError(f"{name} must hold finite values in shape {self.mesh.nodes.shape}.")
        return array


def von_mises(stress: Array) -> Array:
    """Return the equivalent stress of plane stresses of shape (..., 3)."""
    xx, yy, xy = stress[..., 0], stress[..., 1], stress[..., 2]
    return np.sqrt(xx**2 - xx * yy + yy**2 + 3 * xy**2)


def side_loads(nodes: Array, sides: Array, traction: Callable[[Array, Array], Array]) -> Array:
    """Turn a force per length on some outer `sides` into nodal loads, shape (n_nodes, 2).

    ``traction(points, normals)`` takes and returns arrays of shape (..., 2); normals point out.
    """
    s, weights = np.polynomial.legendre.leggauss(3)
    shapes = np.column_stack([s * (s - 1) / 2, 1 - s**2, s * (s + 1) / 2])
    tangents = np.column_stack([s - 0.5, -2 * s, s + 0.5]) @ nodes[sides]
    lengths = np.linalg.norm(tangents, axis=2, keepdims=True)
    forces = traction(shapes @ nodes[sides], tangents[..., ::-1] * [1, -1] / lengths) * lengths
    loads = np.zeros(nodes.shape)
    np.add.at(loads, sides, shapes.T * weights @ forces)
    return loads


class _NodalAverage:
    """The strain at some nodes, taken in each element that meets there and then averaged."""

    def __init__(self, mesh: Mesh, chosen: Array) -> None:
        element, corner = np.nonzero(np.isin(mesh.elements, chosen))
        count, at = len(element), np.searchsorted(chosen, mesh.elements[element, corner])
        self.average = csr_matrix((1 / np.bincount(at)[at], (at, np.arange(count))))
        places = np.repeat(np.arange(2 * count), 6), np.tile(mesh.elements[element].ravel(), 2)
        slopes = _shape_slopes(NODE_POINTS)[:, corner].ravel()
        self.slopes = csr_matrix((slopes, places), shape=(2 * count, len(mesh.nodes)))

    def strain(self, nodes: Array, displacement: Array) -> Array:
        by_xi, by_eta = (self.slopes @ np.hstack([nodes, displacement])).reshape(2, -1, 4).mT
        determinant = by_xi[0] * by_eta[1] - by_eta[0] * by_xi[1]
        _check_unfolded(determinant)
        u_x, v_x = (by_eta[1] * by_xi[2:] - by_xi[1] * by_eta[2:]) / determinant
        u_y, v_y = (by_xi[0] * by_eta[2:] - by_eta[0] * by_xi[2:]) / determinant
        return self.average @ np.column_stack([u_x, v_y, u_y + v_x])


def _check_unfolded(determinant: Array) -> None:
    if determinant.min() <= 0:
        raise AnalysisError("The mesh folds: an element is turned inside out.")


def _shape_slopes(points: Array) -> Array:
    """Return the six shape functions differentiated by ξ and η, shape (2, n_points, 6)."""
    xi, eta = points.T
    rest, zero = 1 - xi - eta, 0 * xi
    by_xi = [1 - 4 * rest, 4 * xi - 1, zero, 4 * (rest - xi), 4 * eta, -4 * eta]
    by_eta = [1 - 4 * rest, zero, 4 * eta - 1, -4 * xi, 4 * xi, 4 * (rest - eta)]
    return np.array([by_xi, by_eta]).mT


def _strain_pattern() -> Array:
    """Return the matrix that turns an element's three inverse Jacobians into its three B."""
    pattern = np.zeros((3, 2, 2, 3, 3, 2, 6))  # (point, x or y, ξ or η) by (point, strain, u or v)
    for point in range(3):
        for strain, displacement, by in [(0, 0, 0), (1, 1, 1), (2, 0, 1), (2, 1, 0)]:
            pattern[point, by, :, point, strain, displacement] = _GAUSS_SLOPES[:, point]
    return pattern.reshape(12, -1)


_GAUSS_SLOPES = _shape_slopes(GAUSS_POINTS)
_STRAIN_PATTERN = _strain_pattern()
