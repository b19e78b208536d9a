"""A shape problem in scikit-fem, for a test and a benchmark."""

import numpy as np
import skfem
from skfem.models.elasticity import linear_elasticity

from structopt.problems.shapes import MODULUS, POISSON


def solve_with_scikit_fem(problem, x):
    """Prepare a function that assembles and solves design `x` on our mesh and our nodal loads.

    The function returns the nodal displacements, and σxx at the Gauss points.
    """
    shear, lame = MODULUS / (2 + 2 * POISSON), MODULUS * POISSON / (1 - POISSON**2)
    nodes, elements = problem.nodes(x), problem.mesh.elements
    mesh = skfem.MeshTri2(nodes.T.copy(), elements.T.copy())
    theirs = np.empty(len(nodes), dtype=int)
    theirs[elements.T] = mesh.dofs.element_dofs
    unknowns = 2 * theirs[:, None] + [0, 1]
    loads = np.zeros(nodes.size)
    loads[unknowns] = problem.loads
    held = np.delete(unknowns.ravel(), problem.model.system.free)

    def solve():
        basis = skfem.Basis(mesh, skfem.ElementVector(skfem.ElementTriP2()), intorder=2)
        stiffness = linear_elasticity(lame, shear).assemble(basis)
        u = skfem.solve(*skfem.condense(stiffness, loads, D=held))
        slope = basis.interpolate(u).grad
        return u[unknowns], (lame + 2 * shear) * slope[0, 0] + lame * slope[1, 1]

    return solve
