"""A cell problem in scikit-fem, with its Morley element and SciPy's sparse solver.

Lengths are in periods; the boundary is essential; ell is iota/epsilon.
Morley's element suits ell near 1 or above: it does not converge as ell goes to 0.
Prints the effective matrix. With SAMPLES, it solves that many more times, and adds their median time.
python3 cell.py layered|graded SQUARES PERIODS ELL [SAMPLES]
"""

import json
import sys
from collections.abc import Callable
from statistics import median
from timeit import repeat
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy.sparse.linalg import splu
from skfem import Basis, BilinearForm, ElementTriMorley, LinearForm, MeshTri
from skfem.helpers import dd, ddot, dot, grad, mul

Field = NDArray[np.float64]
# The material, the squares along a side, the side and ell.
Cell = tuple[Callable[[Field], Field], int, float, float]

pi, epsilon = np.pi, 2.0**-5


def layered(angle: Field) -> Field:
    """The paper's first example, at angle = 2 pi x / epsilon."""
    c, s = np.cos(angle[0]), np.sin(angle[0])
    numerators = [[50 + 4 * pi**2 * c, (4 * pi**2 + 25 / pi) * s], [0 * c, 4 * pi**2 - 1 + s]]
    return np.array(np.array(numerators) / (2 * pi - c))


def graded(angle: Field) -> Field:
    """Its second."""
    c, s, slow = np.cos(angle), np.sin(angle), epsilon * angle
    first = [(20 * pi + 4 * pi**2 * c[0]) / (2 * pi - c[0]), 2 + np.sin(slow[0]) + c[1]]
    second = [3 + np.cos(slow[1]) + s[0], (22 * pi + 4 * pi**2 * s[1]) / (2 * pi - s[1])]
    return np.array([first, second])


def system(cell: Cell) -> tuple[Any, Field, Callable[[Field], Field]]:
    """The matrix and the loads of the inner unknowns, and the function that gives A_H from their solutions."""
    material, n, size, ell = cell
    ticks = np.linspace(-size / 2, size / 2, n + 1)
    basis = Basis(MeshTri.init_tensor(ticks, ticks), ElementTriMorley())
    A = material(2 * pi * np.asarray(basis.global_coordinates()))

    K = BilinearForm(lambda u, v, _: dot(mul(A, grad(u)), grad(v)) + ell**2 * ddot(dd(u), dd(v))).assemble(basis)
    loads = np.array([LinearForm(lambda v, _, j=j: -dot(A[:, j], grad(v))).assemble(basis) for j in range(2)]).T
    fluxes = np.array([LinearForm(lambda v, _, i=i: dot(A[i], grad(v))).assemble(basis) for i in range(2)])
    inner = basis.complement_dofs(basis.get_dofs())
    integral = (A * basis.dx).sum((2, 3))
    return K[inner][:, inner], loads[inner], lambda solutions: (integral + fluxes[:, inner] @ solutions) / size**2


def effective(cell: Cell) -> Field:
    K, loads, finish = system(cell)
    factors = splu(K.tocsc(), permc_spec="MMD_AT_PLUS_A", diag_pivot_thresh=0, options={"SymmetricMode": True})
    return finish(factors.solve(loads))


def given_cell() -> Cell:
    name, squares, size, ell = sys.argv[1:5]
    return {"layered": layered, "graded": graded}[name], int(squares), float(size), float(ell)


if __name__ == "__main__":
    result = {"effective": effective(given_cell()).tolist()}
    if len(sys.argv) > 5:
        result["seconds"] = median(repeat(lambda: effective(given_cell()), number=1, repeat=int(sys.argv[5])))
    print(json.dumps(result))
