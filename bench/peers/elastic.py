"""A periodic elastic cell in scikit-fem, in plane strain, with SciPy's sparse solver. Prints its stiffness.

python3 elastic.py p2 SQUARES            a smooth material, in quadratic triangles
python3 elastic.py p1|q1 SIDE FILE       an image, in linear triangles or bilinear squares on its pixels

FILE has one byte a pixel, by rows from the top. The phases are those of bench/elastic.mjs.
"""

import json
import sys

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import coo_matrix
from scipy.sparse.linalg import splu
from skfem import Basis, BilinearForm, ElementQuad1, ElementTriP1, ElementTriP2, ElementVector, MeshQuad, MeshTri
from skfem.helpers import ddot, div, sym_grad

Field = NDArray[np.float64]


def smooth(basis: Basis) -> tuple[Field, Field]:
    """Young's modulus and Poisson's ratio at the quadrature points."""
    angle = 2 * np.pi * np.asarray(basis.global_coordinates())
    return 3 + 2 * np.cos(angle[0]) * np.sin(angle[1]), 0.25 + 0.1 * np.cos(angle[1])


def of_image(basis: Basis, side: int, file: str) -> tuple[Field, Field]:
    """The same for each element."""
    pixels = np.fromfile(file, np.uint8).reshape(side, side)[::-1]
    column, row = ((basis.mesh.p[:, basis.mesh.t].mean(1) + 0.5) * side).astype(int)
    is_fibre = pixels[row, column][:, None] > 0
    return np.where(is_fibre, 20.0, 1.0), np.where(is_fibre, 0.2, 0.35)


def stiffness(basis: Basis, young: Field, poisson: Field, nodes_a_side: int) -> Field:
    mu = young / (2 * (1 + poisson))
    lam = mu * poisson / (0.5 - poisson)
    form = BilinearForm(lambda u, v, _: 2 * mu * ddot(sym_grad(u), sym_grad(v)) + lam * div(u) * div(v))
    matrix = form.assemble(basis)

    component = np.zeros(basis.N, int)
    component[basis.split_indices()[1]] = 1
    column, row = np.rint((basis.doflocs + 0.5) * nodes_a_side).astype(int) % nodes_a_side
    stands_for = 2 * (row * nodes_a_side + column) + component
    # The first node is pinned.
    tied = coo_matrix((np.ones(basis.N), (np.arange(basis.N), stands_for))).tocsc()[:, 2:]
    x, y = basis.doflocs
    uniform = np.array([x * (component == 0), y * (component == 1), np.where(component == 0, y, x) / 2]).T
    reduced = (tied.T @ matrix @ tied).tocsc()
    factors = splu(reduced, permc_spec="MMD_AT_PLUS_A", diag_pivot_thresh=0, options={"SymmetricMode": True})
    solutions = uniform - tied @ factors.solve(tied.T @ (matrix @ uniform))
    return np.asarray(solutions.T @ (matrix @ solutions))


def main() -> None:
    element, side = sys.argv[1], int(sys.argv[2])
    ticks = np.linspace(-0.5, 0.5, side + 1)
    if element == "p2":
        basis = Basis(MeshTri.init_tensor(ticks, ticks), ElementVector(ElementTriP2()), intorder=6)
        result = stiffness(basis, *smooth(basis), 2 * side)
    else:
        mesh, scalar, order = (MeshTri, ElementTriP1, 1) if element == "p1" else (MeshQuad, ElementQuad1, 2)
        basis = Basis(mesh.init_tensor(ticks, ticks), ElementVector(scalar()), intorder=order)
        result = stiffness(basis, *of_image(basis, side, sys.argv[3]), side)
    print(json.dumps({"effective": result.tolist()}))


main()
